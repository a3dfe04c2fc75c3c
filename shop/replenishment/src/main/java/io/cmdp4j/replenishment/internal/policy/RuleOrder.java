package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;

/**
 * What a {@link RuleKind#FORECAST_RULE} makes of a state.
 *
 * @param need the units that it would order, if it ordered
 * @param shortfall how far what will be left lies below its reorder point
 * @param days the days that its order is for
 * @param orders whether it orders
 */
public record RuleOrder(double need, double shortfall, double days, boolean orders) {
    /** The advice of a rule in a state. */
    public static RuleOrder of(double[] rule, OrderState state) {
        Outlook outlook = state.outlook();
        int day = outlook.weekday();
        double left = rule[RuleKind.CREDIT] * state.leftTotal();
        int days = Math.max(outlook.gap(), (int) rule[RuleKind.DAYS + day]);
        return new RuleOrder(
                outlook.cover(days, rule[RuleKind.SAFETY + day]) - left,
                outlook.cover(1, rule[RuleKind.REORDER + day]) - left,
                days,
                RuleKind.FORECAST_RULE.order(rule, state) > 0);
    }
}
