package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.io.Serializable;
import java.util.function.BiFunction;

/**
 * How candidates are measured. All that are measured by one spec face the same random numbers.
 *
 * @param purpose what names the random streams
 * @param periods about how long each product is simulated
 * @param kind what is needed of the figures
 */
public record SimulationSpec(String purpose, long periods, Kind kind) implements Serializable {
    /** Where the means are known, a simulation so many times shorter tells the errors. */
    private static final int SHORTENING = 8;

    /** What is needed of the figures. */
    public enum Kind {
        /** Means, by simulation. */
        MEANS,
        /** Means with their errors, by simulation. */
        ERRORS,
        /** The same from fewer replicates. */
        ROUGH_ERRORS,
        /**
         * The same, but with exact means where those are less work than a simulation. The errors then shrink by √2,
         * since of two simulations that are compared only the later one has any.
         */
        BEST_KNOWN,
        /** Exact values, from the listed outcomes. */
        EXACT
    }

    /** Makes the instrument, which is worth keeping for many measurements. */
    BiFunction<Environment, Policy, Sample> estimator(Criterion criterion, long seed) {
        return switch (kind) {
            case MEANS -> Simulation.forSearch(criterion, seed, purpose, periods)::run;
            case ERRORS -> Simulation.withIntervals(criterion, seed, purpose, periods)::run;
            case ROUGH_ERRORS -> Simulation.withRoughIntervals(criterion, seed, purpose, periods)::run;
            case BEST_KNOWN -> (environment, policy) -> bestKnown(environment, policy, criterion, seed);
            case EXACT -> (environment, policy) -> Sample.exact(ExactMeasures.of(environment, criterion, policy));
        };
    }

    private Sample bestKnown(Environment environment, Policy policy, Criterion criterion, long seed) {
        return ExactMeasures.within(periods / SHORTENING, environment, criterion, policy)
                .flatMap(exact -> Simulation.withIntervals(criterion, seed, purpose, periods / SHORTENING)
                        .run(environment, policy)
                        .centredOn(exact, 1 / Math.sqrt(2.0 * SHORTENING)))
                .orElseGet(() -> Simulation.withIntervals(criterion, seed, purpose, periods)
                        .run(environment, policy));
    }
}
