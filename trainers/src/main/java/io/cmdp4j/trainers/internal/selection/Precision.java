package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.trainers.internal.workers.SimulationSpec;

/**
 * How well the final choice and the final figures are measured.
 *
 * @param periods about how long each product is simulated
 * @param exact whether policies are evaluated exactly instead
 * @param costly whether steps are so dear that options are measured only once, and a choice only until it will do
 */
public record Precision(int periods, boolean exact, boolean costly) {
    /** That of a simulator whose steps are cheap. */
    public Precision(int periods, boolean exact) {
        this(periods, exact, false);
    }

    /** A simulation with errors, for a part of the periods. */
    SimulationSpec spec(String purpose, int parts) {
        return new SimulationSpec(
                purpose,
                periods / parts,
                exact
                        ? SimulationSpec.Kind.EXACT
                        : costly ? SimulationSpec.Kind.ROUGH_ERRORS : SimulationSpec.Kind.ERRORS);
    }

    /** The measurement by which a choice is put on its aim. */
    SimulationSpec landing() {
        return new SimulationSpec(
                "landing", periods, exact ? SimulationSpec.Kind.EXACT : SimulationSpec.Kind.BEST_KNOWN);
    }
}
