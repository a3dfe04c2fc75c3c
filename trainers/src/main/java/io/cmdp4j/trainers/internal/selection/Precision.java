package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.trainers.internal.learner.Source;
import io.cmdp4j.trainers.internal.workers.SimulationSpec;

/**
 * How well the final choice and the final figures are measured.
 *
 * @param periods about how long each product is simulated
 * @param source where figures come from
 */
public record Precision(int periods, Source source) {
    /** That of a simulator whose steps are cheap, unless policies are evaluated exactly. */
    public Precision(int periods, boolean exact) {
        this(periods, exact ? Source.EXACT : Source.SIMULATION);
    }

    boolean exact() {
        return source == Source.EXACT;
    }

    boolean costly() {
        return source == Source.COSTLY_SIMULATION;
    }

    /** A simulation with errors, for a part of the periods. */
    SimulationSpec spec(String purpose, int parts) {
        return new SimulationSpec(
                purpose,
                periods / parts,
                exact()
                        ? SimulationSpec.Kind.EXACT
                        : costly() ? SimulationSpec.Kind.ROUGH_ERRORS : SimulationSpec.Kind.ERRORS);
    }

    /** The measurement by which a choice is put on its aim. */
    SimulationSpec landing() {
        return new SimulationSpec(
                "landing", periods, exact() ? SimulationSpec.Kind.EXACT : SimulationSpec.Kind.BEST_KNOWN);
    }
}
