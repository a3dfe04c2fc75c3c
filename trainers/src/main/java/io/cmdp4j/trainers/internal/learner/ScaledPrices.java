package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.Arrays;
import java.util.Optional;

/**
 * A price step that needs no tuning to the units of cost or limit: each price changes by a share of itself, and the
 * share is the limit's excess relative to how much its measure varies.
 *
 * <p>A policy adds up its prices' errors, and the prices add up its excesses, so the two would swing around the optimum
 * for ever. Three things stop that. The step is linear in the excess, so that a few rounds far over a limit weigh as
 * much as many just under it. The policy is shown the price as it will be some rounds on, which damps the swing. And
 * the step shrinks as the excess jumps about, so that it suits a policy that follows its prices at any speed.
 */
public final class ScaledPrices implements Prices {
    /** The share by which a price changes in a round, for an excess that is large and stays. */
    private static final double GAIN = 0.1;

    /** An excess of this share of the measure's spread gives half that change. */
    private static final double HALF_WAY = 0.12;

    /** How many rounds ahead the price is that the policy is shown, and how far it may then differ, as a logarithm. */
    private static final double LOOKAHEAD = 5;

    private static final double FURTHEST_AHEAD = 0.7;

    /** In units of cost spread per measure spread: what lets a price leave 0, and where it stops rising. */
    private static final double FOOTHOLD = 0.1;

    private static final double CEILING = 1e4;
    private static final double MEMORY = 0.9;
    private static final double JUMP_MEMORY = 0.99;
    private static final double GAIN_DECAY = 0.6;

    private final boolean guessed;

    /** Whether the first step comes after some rounds without prices. */
    private final boolean late;

    private final double[] values;

    /** By limit, running means of the spread of its usage, and of its products' cost. */
    private final double[] usageSpreads;

    private final double[] costSpreads;

    /** A policy that does nothing has a cost that does not vary, which must not freeze the price. */
    private final double[] largestCostSpreads;

    /** By limit: the last excess, a running mean of its square, and a fading sum of the squares of its changes. */
    private final double[] excesses;

    private final double[] squares;
    private final double[] jumps;

    /** What the lookahead adds to each price. */
    private final double[] leads;

    /**
     * Prices that start at the given values. Without any, each takes its natural unit at the first step; if that comes
     * {@code late}, only where its limit is broken.
     */
    public ScaledPrices(int limits, Optional<double[]> start, boolean late) {
        this.late = late;
        guessed = start.isEmpty();
        values = start.map(double[]::clone).orElse(new double[limits]);
        usageSpreads = new double[limits];
        costSpreads = new double[limits];
        largestCostSpreads = new double[limits];
        excesses = new double[limits];
        squares = new double[limits];
        jumps = new double[limits];
        leads = new double[limits];
    }

    @Override
    public double[] values(Step step) {
        return Vectors.of(values.length, limit -> Math.max(0, values[limit] + leads[limit]));
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        boolean first = late ? Arrays.stream(squares).allMatch(square -> square == 0) : step.index() == 0;
        double fresh = first ? 1 : Math.max(1 - MEMORY, 1.0 / (step.index() + 1));
        double gain = GAIN * Math.min(1, step.size()) * (1 - GAIN_DECAY * step.progress());
        for (int limit = 0; limit < values.length; limit++) {
            usageSpreads[limit] += fresh * (totals.usageSpread(limit) - usageSpreads[limit]);
            costSpreads[limit] += fresh * (totals.costSpread(limit) - costSpreads[limit]);
            largestCostSpreads[limit] = Math.max(largestCostSpreads[limit], costSpreads[limit]);
            double jump = first ? 0 : excess[limit] - excesses[limit];
            jumps[limit] = JUMP_MEMORY * jumps[limit] + jump * jump;
            squares[limit] += fresh * (excess[limit] * excess[limit] - squares[limit]);
            excesses[limit] = excess[limit];
            double size = Math.sqrt(squares[limit]);
            if (size > 0) {
                double costSpread = Math.max(costSpreads[limit], largestCostSpreads[limit] / 2);
                double unit = (costSpread > 0 ? costSpread : 1) / (usageSpreads[limit] + size);
                double share =
                        gain * excess[limit] / (HALF_WAY * usageSpreads[limit] + size + Math.sqrt(jumps[limit]) / 2);
                double base = values[limit] + FOOTHOLD * unit;
                double moved = guessed && first && (!late || excess[limit] > 0)
                        ? unit
                        : values[limit] + base * Math.expm1(share);
                values[limit] = Math.max(0, Math.min(moved, Math.max(values[limit], CEILING * unit)));
                leads[limit] = base * Math.expm1(Vectors.clamp(LOOKAHEAD * share, -FURTHEST_AHEAD, FURTHEST_AHEAD));
            }
        }
    }

    @Override
    public void scale(double[] factors) {
        Arrays.setAll(values, limit -> values[limit] * factors[limit]);
    }

    @Override
    public void persist(CheckpointStore store) {
        store.keep("values", values);
        store.keep("usage_spreads", usageSpreads);
        store.keep("cost_spreads", costSpreads);
        store.keep("largest_cost_spreads", largestCostSpreads);
        store.keepOrZero("excesses", excesses);
        store.keepOrZero("squares", squares);
        store.keepOrZero("jumps", jumps);
        store.keepOrZero("leads", leads);
    }
}
