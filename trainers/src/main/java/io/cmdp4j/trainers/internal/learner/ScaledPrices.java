package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.Optional;

/**
 * A price step that needs no tuning to the units of cost or limit: each price changes by a share of itself, and the
 * share is the limit's excess relative to how much its measure varies. It has no momentum, which would make prices
 * swing.
 */
public final class ScaledPrices implements Prices {
    /** The largest share by which a price changes in one round. A policy takes several rounds to follow. */
    private static final double GAIN = 0.1;
    /** An excess of this share of the measure's spread gives half the largest change. */
    private static final double HALF_WAY = 0.12;
    /** In units of cost spread per measure spread: what lets a price leave 0, and where it stops rising. */
    private static final double FOOTHOLD = 0.1;

    private static final double CEILING = 1e4;
    private static final double MEMORY = 0.9;

    private final boolean guessed;
    private final double[] values;
    /** By limit, running means of the spread of its usage, and of its products' cost. */
    private final double[] usageSpreads;

    private final double[] costSpreads;
    /** A policy that does nothing has a cost that does not vary, which must not freeze the price. */
    private final double[] largestCostSpreads;

    /** Prices that start at the given values. Without any, each starts at its natural unit after the first round. */
    public ScaledPrices(int limits, Optional<double[]> start) {
        guessed = start.isEmpty();
        values = start.map(double[]::clone).orElse(new double[limits]);
        usageSpreads = new double[values.length];
        costSpreads = new double[values.length];
        largestCostSpreads = new double[values.length];
    }

    @Override
    public double[] values(Step step) {
        return values.clone();
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        double fresh = Math.max(1 - MEMORY, 1.0 / (step.index() + 1));
        for (int limit = 0; limit < values.length; limit++) {
            usageSpreads[limit] += fresh * (totals.usageSpread(limit) - usageSpreads[limit]);
            costSpreads[limit] += fresh * (totals.costSpread(limit) - costSpreads[limit]);
        }
        double gain = GAIN * Math.min(1, step.size()) * (1 - 0.8 * step.progress());
        for (int limit = 0; limit < values.length; limit++) {
            largestCostSpreads[limit] = Math.max(largestCostSpreads[limit], costSpreads[limit]);
            double costSpread = Math.max(costSpreads[limit], largestCostSpreads[limit] / 2);
            double size = Math.abs(excess[limit]);
            if (size > 0) {
                double unit = (costSpread > 0 ? costSpread : 1) / (usageSpreads[limit] + size);
                double share = gain * excess[limit] / (HALF_WAY * usageSpreads[limit] + size);
                double moved =
                        guessed && step.index() == 0 ? unit : values[limit] + share * (values[limit] + FOOTHOLD * unit);
                values[limit] = Math.max(0, Math.min(moved, Math.max(values[limit], CEILING * unit)));
            }
        }
    }

    @Override
    public void persist(CheckpointStore store) {
        store.keep("values", values);
        store.keep("usage_spreads", usageSpreads);
        store.keep("cost_spreads", costSpreads);
        store.keep("largest_cost_spreads", largestCostSpreads);
    }
}
