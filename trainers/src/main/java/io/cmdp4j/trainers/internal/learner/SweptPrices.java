package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.Arrays;

/**
 * Prices that are swept up and down around their own values between the last snapshots. At a settled price all
 * snapshots are alike, and as often as not on one side of a limit; the mixture then needs a far worse policy to reach
 * it. Swept, they lie on both sides, and each is near the best for its own price.
 */
final class SweptPrices implements Prices {
    /** The logarithm of the factor before each snapshot, the last first. It narrows as the learning rate falls. */
    private static final double[] SWEEP = {0, 0.06, -0.06, 0.14, -0.14, 0.28, -0.28};

    /** Where an excess swings by more than this share of its measure's spread anyway, the sweep is narrower. */
    private static final double CALM = 0.04;

    private static final double MEMORY = 0.95;

    /** By limit, up to the sweep: a running mean of the square of that share. */
    private final double[] swings;

    private final boolean adapts;
    private final Prices centre;
    private final Lagrangian lagrangian;

    /** With many snapshots it {@code adapts}: a policy that follows its prices closely scatters them by itself. */
    SweptPrices(Prices centre, Lagrangian lagrangian, boolean adapts) {
        this.adapts = adapts;
        swings = new double[lagrangian.limits()];
        this.centre = centre;
        this.lagrangian = lagrangian;
    }

    @Override
    public double[] values(Step step) {
        double[] values = centre.values(step);
        double width =
                adapts ? Math.min(1, CALM * CALM / Arrays.stream(swings).max().orElse(0)) : 1;
        int stretch = step.roundsLeft() / step.snapshotSpacing();
        for (int limit = 0; limit < values.length && step.roundsLeft() >= 0 && stretch < Step.STRETCHES; limit++) {
            // The middle pair moves neighbouring limits against each other. Many products fill the gaps themselves.
            int sign = (stretch + 1) / 2 == 2 && limit % 2 == 1 ? -1 : 1;
            values[limit] *= Math.exp(width
                    * sign
                    * SWEEP[stretch]
                    / Math.sqrt(lagrangian.total(limit).size()));
        }
        return values;
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        centre.step(step, excess, totals);
        for (int limit = 0;
                limit < swings.length && step.roundsLeft() >= Step.STRETCHES * step.snapshotSpacing();
                limit++) {
            double share =
                    excess[limit] == 0 ? 0 : excess[limit] / (totals.usageSpread(limit) + Math.abs(excess[limit]));
            swings[limit] += (1 - MEMORY) * (share * share - swings[limit]);
        }
    }

    @Override
    public void scale(double[] factors) {
        centre.scale(factors);
    }

    @Override
    public void persist(CheckpointStore store) {
        centre.persist(store);
        store.keepOrZero("swings", swings);
    }
}
