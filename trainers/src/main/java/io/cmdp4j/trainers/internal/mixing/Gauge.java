package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Simulation;

/** Measures policies, all on the same random numbers if it needs any. */
@FunctionalInterface
public interface Gauge {

    /** A policy's measures. */
    Sample measure(Environment environment, Policy policy);

    /** Makes the gauge that takes the place of a simulation. */
    @FunctionalInterface
    interface Choice {
        /** The simulation itself. */
        Choice SIMULATED = simulation -> simulation::run;

        /** The gauge. */
        Gauge insteadOf(Simulation simulation);
    }
}
