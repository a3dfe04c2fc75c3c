package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;

/**
 * Prices that are swept up and down around their own values between the last snapshots. At a settled price all
 * snapshots are alike, and as often as not on one side of a limit; the mixture then needs a far worse policy to reach
 * it. Swept, they lie on both sides, and each is near the best for its own price.
 */
final class SweptPrices implements Prices {
    /** The logarithm of the factor before each snapshot, the last first. It narrows as the learning rate falls. */
    private static final double[] SWEEP = {0, 0.06, -0.06, 0.14, -0.14, 0.28, -0.28};

    private final Prices centre;
    private final Lagrangian lagrangian;

    SweptPrices(Prices centre, Lagrangian lagrangian) {
        this.centre = centre;
        this.lagrangian = lagrangian;
    }

    @Override
    public double[] values(Step step) {
        double[] values = centre.values(step);
        int stretch = step.roundsLeft() / step.snapshotSpacing();
        for (int limit = 0; limit < values.length && step.roundsLeft() >= 0 && stretch < Step.SNAPSHOTS; limit++) {
            // The middle pair moves neighbouring limits against each other. Many products fill the gaps themselves.
            int sign = (stretch + 1) / 2 == 2 && limit % 2 == 1 ? -1 : 1;
            values[limit] *= Math.exp(
                    sign * SWEEP[stretch] / Math.sqrt(lagrangian.total(limit).size()));
        }
        return values;
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        centre.step(step, excess, totals);
    }

    @Override
    public void persist(CheckpointStore store) {
        centre.persist(store);
    }
}
