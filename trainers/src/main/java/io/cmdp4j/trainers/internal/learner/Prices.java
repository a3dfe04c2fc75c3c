package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.Optional;

/** The dual side of the loop: a price λ ≥ 0 for each limit. */
public interface Prices {
    /** The prices for a round, in a new array. */
    double[] values(Step step);

    /** Moves each price along its limit's excess, the paper's (18). */
    void step(Step step, double[] excess, RoundTotals totals);

    /** Multiplies each price by a factor. The steps go on from there. */
    void scale(double[] factors);

    /** Keeps all that later steps depend on in a checkpoint. */
    void persist(CheckpointStore store);

    /** How prices begin. A policy that must first find its reward would else keep the limits by doing nothing. */
    enum WarmUp {
        /** They move from the first round on. */
        NONE,
        /** They rest, and then take their natural unit at once, while a learning rate that falls can still follow. */
        SUDDEN,
        /** They rest, and then rise from 0 as the aim comes down to the limit. */
        GRADUAL
    }

    /** The prices of a learner that samples: scaled steps, or the paper's plain ones. */
    static Prices sampled(Lagrangian lagrangian, Settings settings, Optional<double[]> start, WarmUp warmUp) {
        int limits = lagrangian.limits();
        double[] first = start.orElse(new double[limits]);
        boolean gradual = warmUp == WarmUp.GRADUAL;
        Prices plain = settings.get(Training.SCALED_STEPS)
                ? new ScaledPrices(
                        limits,
                        gradual ? Optional.of(first) : start,
                        lagrangian.problem().criterion().isEpisodic() || gradual)
                : new ProjectedPrices(first, Vectors.of(limits, limit -> 1), Double.POSITIVE_INFINITY);
        Prices centre = warmUp == WarmUp.NONE ? plain : new WarmedPrices(plain, lagrangian, gradual);
        return settings.get(Training.OUTPUT) == Training.Output.BEST && settings.get(Training.SCALED_STEPS)
                ? new SweptPrices(centre, lagrangian, settings.get(Training.SNAPSHOTS) > 1)
                : centre;
    }
}
