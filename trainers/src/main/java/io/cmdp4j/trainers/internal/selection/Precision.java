package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.trainers.internal.learner.Source;
import io.cmdp4j.trainers.internal.workers.SimulationSpec;

/**
 * How well the final choice and the final figures are measured.
 *
 * @param periods about how long each product is simulated
 * @param source where figures come from
 */
public record Precision(int periods, Source source) {
    /** The chance that is accepted of any limit being missed in the final evaluation. */
    private static final double RISK = 0.01;

    /**
     * Training on a log goes on until it has options so far inside the limits, for {@link OrderedTests} to start with.
     */
    private static final double LOG_MARGIN = 4;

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

    /** The standard errors that a choice aims inside each of so many limits. */
    double margin(int limits) {
        return source == Source.LOG ? LOG_MARGIN : Sample.quantile(1 - RISK / limits) * Math.sqrt(2);
    }

    /**
     * The standard errors that are added to each option's own figures. On a log, some have far less evidence than
     * others.
     */
    double caution() {
        return source == Source.LOG ? 2 : 0;
    }

    /** Whether a second look at the best options would be too dear, or show nothing new. */
    boolean ranksOnce() {
        return costly() || source == Source.LOG;
    }

    /**
     * Within how many standard errors a choice counts as on that aim. A log's rows always give the same figures, so it
     * can be hit well.
     */
    double tolerance() {
        return source == Source.LOG ? 0.04 : 0.4;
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
