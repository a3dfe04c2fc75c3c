package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.Arrays;

/**
 * The {@link RuleKind#FORECAST_RULE} that the costs alone call for: a newsvendor's safety stock, and the economic order
 * interval. It serves a series that sells far more than it did when its rules were tuned, and the network's actions lie
 * around its order.
 */
public final class UntunedRule {
    /** The logistic with this scale stands in for the normal distribution. */
    public static final double SCALE = 0.55;
    /** A missing unit counts as no less and no more than so many spare ones. */
    public static final double LEAST_RATIO = 0.3;

    public static final double MOST_RATIO = 100;
    /** Keeps a divisor above 0. */
    public static final double TINY = 1e-30;

    private UntunedRule() {}

    /** The share of a spare unit that is taken to expire. It falls quickly with the shelf life. */
    public static double wastedShare(StockModel model) {
        return model.perishes() ? 1 / Math.pow(model.stockSlots() + 1, model.sellsOldestFirst() ? 2 : 1) : 0;
    }

    /** The error up to the end of the day of arrival, in that day's deviations. */
    public static double deviations(StockModel model) {
        return Math.sqrt(model.usualLead() + 1);
    }

    /** Its parameters in a state, given the cost of each of the {@link Quantities}. */
    public static double[] of(OrderState state, double[] costs) {
        StockModel model = state.model();
        double spare = Math.max(
                        0,
                        costs[Quantities.CARRIED]
                                + costs[Quantities.STORED]
                                + wastedShare(model) * (costs[Quantities.WASTED] + costs[Quantities.ORDERED]))
                + TINY;
        double missing = costs[Quantities.LOST] - costs[Quantities.ORDERED];
        double safety =
                deviations(model) * SCALE * Math.log(Math.max(LEAST_RATIO, Math.min(MOST_RATIO, missing / spare)));
        double days = Math.floor(Math.sqrt(2
                * Math.max(0, costs[Quantities.ORDERS])
                / (spare * state.outlook().level() + TINY)));
        double[] rule = new double[RuleKind.CREDIT + 1];
        Arrays.fill(rule, RuleKind.SAFETY, RuleKind.DAYS, safety);
        Arrays.fill(
                rule,
                RuleKind.DAYS,
                RuleKind.CREDIT,
                missing > 0 ? Math.max(1, Math.min(model.longestCover(), days)) : 0);
        rule[RuleKind.CREDIT] = 1;
        return rule;
    }
}
