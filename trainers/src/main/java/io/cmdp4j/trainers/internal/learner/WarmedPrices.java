package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The warm-up of the prices, for a policy that starts at random and must first find its reward.
 *
 * <p>Where it is gradual, a limit that the random policy breaks has no price at first, or the policy would learn to
 * keep it by doing nothing. One that it keeps is priced from the start, and quickly, since a policy that has gone far
 * beyond a limit may find no way back.
 */
final class WarmedPrices implements Prices {
    /** The share of the rounds without a price, and that by whose end the aim has come down to the limit. */
    private static final double UNPRICED_SHARE = 0.35;

    private static final double APPROACH_END = 0.8;
    private static final double SUDDEN_SHARE = 0.25;
    private static final int FIRST_PRICED_ROUNDS = 10;
    private static final double FIRST_PRICE_SHARE = 0.07;
    private static final double VANISHED_SPREAD = 0.25;
    private static final double FASTEST_RISE = 2;
    private static final double EXCESS_MEMORY = 0.8;

    private final Lagrangian form;
    private final Prices prices;
    private final boolean gradual;
    /** By limit: 1 if the first round kept it. */
    private final double[] keptAtFirst;
    /** How far the last rounds without a price were over it. */
    private final double[] unpricedExcess;
    /** And how far the latest rounds are. */
    private final double[] latestExcess;

    private final double[] firstCostSpreads;

    private final double[] firstObjective = new double[1];

    /** Unless it is gradual, the prices only rest at first. */
    WarmedPrices(Prices prices, Lagrangian form, boolean gradual) {
        this.gradual = gradual;
        this.form = form;
        this.prices = prices;
        keptAtFirst = new double[form.limits()];
        unpricedExcess = new double[form.limits()];
        latestExcess = new double[form.limits()];
        firstCostSpreads = new double[form.limits()];
    }

    @Override
    public double[] values(Step step) {
        return prices.values(step);
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        if (gradual) {
            stepGradually(step, excess, totals);
        } else if (step.index() >= SUDDEN_SHARE * step.planned()) {
            prices.step(step, excess, totals);
        }
    }

    private void stepGradually(Step step, double[] excess, RoundTotals totals) {
        if (step.index() == 0) {
            firstObjective[0] = form.objective(totals);
            Arrays.setAll(firstCostSpreads, totals::costSpread);
            Arrays.setAll(keptAtFirst, limit -> excess[limit] <= 0 ? 1 : 0);
        }
        if (IntStream.range(0, excess.length).anyMatch(limit -> isPriced(limit, step))) {
            double gained = Math.abs(form.objective(totals) - firstObjective[0]);
            double[] overAim = overAim(excess, step);
            prices.step(step, Vectors.of(excess.length, limit -> isPriced(limit, step) ? overAim[limit] : 0), totals);
            double[] now = prices.values(step);
            double[] least = Vectors.of(
                    now.length,
                    limit -> keptAtFirst[limit] > 0
                            ? Math.min(FASTEST_RISE * now[limit], leastWhenFarOver(limit, excess[limit], totals))
                            : leastAtFirst(limit, step, totals, gained));
            prices.scale(Vectors.of(now.length, limit -> now[limit] == 0 ? 1 : Math.max(1, least[limit] / now[limit])));
        }
        for (int limit = 0; limit < excess.length; limit++) {
            latestExcess[limit] += (1 - EXCESS_MEMORY) * (Math.max(0, excess[limit]) - latestExcess[limit]);
            if (!isPriced(limit, step)) {
                unpricedExcess[limit] = latestExcess[limit];
            }
        }
    }

    @Override
    public void scale(double[] factors) {
        prices.scale(factors);
    }

    private boolean isPriced(int limit, Step step) {
        return keptAtFirst[limit] > 0 || step.index() >= UNPRICED_SHARE * step.planned();
    }

    /**
     * The aim comes down by degrees from what the policy used without prices. A price that shot up would undo what it
     * has learned.
     */
    private double[] overAim(double[] excess, Step step) {
        double progress = step.index() / (double) step.planned();
        double left = Math.max(0, (APPROACH_END - progress) / (APPROACH_END - UNPRICED_SHARE));
        return Vectors.of(excess.length, limit -> excess[limit] - left * left * unpricedExcess[limit]);
    }

    /** Where a round has used twice what is allowed: the price at which the usage weighs as much as the cost. */
    private double leastWhenFarOver(int limit, double excess, RoundTotals totals) {
        return excess > Math.abs(form.bounds()[limit])
                ? totals.costSpread(limit) / (totals.usageSpread(limit) + excess)
                : 0;
    }

    /**
     * A price begins in the unit of the cost's spread, which a good policy may have brought to nearly 0. Then one that
     * is needed begins at least where its limit's excess is worth a share of all that training has gained.
     */
    private double leastAtFirst(int limit, Step step, RoundTotals totals, double gained) {
        return step.index() < UNPRICED_SHARE * step.planned() + FIRST_PRICED_ROUNDS
                        && unpricedExcess[limit] > 0
                        && totals.costSpread(limit) <= VANISHED_SPREAD * firstCostSpreads[limit]
                ? FIRST_PRICE_SHARE * gained / Math.max(unpricedExcess[limit], Math.abs(form.bounds()[limit]) / 4)
                : 0;
    }

    @Override
    public void persist(CheckpointStore store) {
        prices.persist(store);
        store.keepOrZero("first_objective", firstObjective);
        store.keepOrZero("kept_at_first", keptAtFirst);
        store.keepOrZero("unpriced_excess", unpricedExcess);
        store.keepOrZero("latest_excess", latestExcess);
        store.keepOrZero("first_cost_spreads", firstCostSpreads);
    }
}
