package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.RecentSales;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.Arrays;

/**
 * What the network sees. Units count in the series' own level and costs in their sum, so that one network serves
 * products of every size and price, and a product whose sales double.
 */
public enum NetworkInputs {
    /**
     * The stock, the forecast, the costs, the terms and the tuned rule's advice. A policy that names none has these.
     */
    FORECAST_AND_RULE,
    /** Also the {@link RecentSales}, the weekday, and the days to the arrival and to the next. */
    SALES_AND_RULE,
    /**
     * The same with the {@link UntunedRule}'s advice. Among many series a tuned rule tells them apart, and the network
     * then learns their days by heart.
     */
    RECENT_SALES;

    /** How many inputs all have. */
    public static final int COMMON = 37;
    /** Keeps the unit of a slow seller near what one sale is. It counts in the {@link StockModel#resolution}. */
    public static final double SLOW_UNIT = 0.3;

    /** How many of those, the last, never change for a product. */
    public static final int TERMS = 4;

    /** Stock is told apart by so many days of life, and orders by so many ages. The last takes all beyond. */
    public static final int LIVES = 4;

    public static final int AGES = 3;
    public static final int FORECAST_DAYS = 5;

    /** Keeps the unit above 0 for a series that does not sell. It counts in the resolution too. */
    public static final double LEAST_UNIT = 0.05;

    /** Inputs level off toward this many units, so that a heap of stock is not far from what training saw. */
    public static final double SATURATION = 6;

    /** Costs are told apart down to about one part in so many. */
    public static final double COST_RESOLUTION = 50;

    /** Their name in a policy's file. */
    public String id() {
        return Words.lowerCase(this).replace('_', '-');
    }

    /** Whether the {@link RecentSales} are among them. */
    public boolean seeSales() {
        return this != FORECAST_AND_RULE;
    }

    /** The rule that advises the network in a state, and that its actions lie around. */
    public double[] advisor(RuleSet tuned, OrderState state, double[] costs) {
        return this == RECENT_SALES ? UntunedRule.of(state, costs) : tuned.ruleAt(costs, state);
    }

    /** How many there are under an outlook. */
    public int count(Outlook outlook) {
        return this == FORECAST_AND_RULE ? COMMON : COMMON + outlook.recent().length + 7 + 2;
    }

    /** The unit in which a series' quantities count. */
    public double unit(StockModel model, Outlook outlook) {
        if (this == FORECAST_AND_RULE) {
            return outlook.level() + outlook.spread() + LEAST_UNIT * model.resolution();
        }
        float[] recent = outlook.recent();
        return (outlook.level() + recent[RecentSales.SOLD_7] + recent[RecentSales.SOLD_28]) / 3
                + SLOW_UNIT * model.resolution();
    }

    /** The sum of the costs for one unit, with an order's cost spread over a day's units. */
    public static double costUnit(double[] costs, double unit) {
        double sum = Double.MIN_NORMAL;
        for (int place = 0; place < Quantities.DEMAND; place++) {
            sum += Math.abs(costs[place]) / (place == Quantities.ORDERS ? unit : 1);
        }
        return sum;
    }

    /** Writes them to the start of an array. */
    public void write(OrderState state, double[] costs, double[] rule, RuleOrder ruleOrder, double[] inputs) {
        StockModel model = state.model();
        Outlook outlook = state.outlook();
        double unit = unit(model, outlook);
        int leftAt = LIVES + AGES;
        int at = leftAt + LIVES;
        Arrays.fill(inputs, 0, at, 0);
        for (int slot = 0; slot < model.slots(); slot++) {
            inputs[bucket(model, slot)] += state.units()[slot];
        }
        for (int slot = 0; slot <= model.stockSlots(); slot++) {
            inputs[leftAt + lifeBucket(model, slot)] += state.left()[slot];
        }
        inputs[at++] = outlook.forecast(0);
        for (int day = 0; day < FORECAST_DAYS; day++) {
            inputs[at++] = outlook.fromArrival(day);
        }
        inputs[at++] = outlook.spread();
        inputs[at++] = Math.max(model.pack(), model.leastOrder());
        inputs[at++] = ruleOrder.need();
        for (int input = 0; input < at; input++) {
            inputs[input] = saturated(inputs[input] / unit);
        }
        double deviation = outlook.spread() + LEAST_UNIT * model.resolution();
        inputs[at++] = saturated((state.leftTotal() - outlook.fromArrival(0)) / deviation);
        inputs[at++] = saturated(ruleOrder.shortfall() / deviation);
        inputs[at++] = saturated(ruleOrder.days());
        int tomorrow = (outlook.weekday() + 1) % 7;
        inputs[at++] = saturated(rule[RuleKind.REORDER + tomorrow]);
        inputs[at++] = saturated(rule[RuleKind.DAYS + tomorrow]);
        inputs[at++] = ruleOrder.orders() ? 1 : 0;
        inputs[at++] = Math.log(unit / model.resolution());
        inputs[at++] = saturated(unit / (model.largestOrder() + model.resolution()));
        double perCost = COST_RESOLUTION / costUnit(costs, unit);
        inputs[at++] = compressed(perCost * (costs[Quantities.CARRIED] + costs[Quantities.STORED]));
        inputs[at++] = compressed(perCost * costs[Quantities.ORDERS] / unit);
        inputs[at++] = compressed(perCost * costs[Quantities.ORDERED]);
        inputs[at++] = compressed(perCost * costs[Quantities.WASTED]);
        inputs[at++] = compressed(perCost * costs[Quantities.LOST]);
        writeTerms(model, inputs, at);
        if (seeSales()) {
            writeRecent(outlook, unit, inputs);
        }
    }

    private static void writeRecent(Outlook outlook, double unit, double[] inputs) {
        float[] recent = outlook.recent();
        int at = COMMON;
        for (int figure = 0; figure < recent.length; figure++) {
            inputs[at++] = saturated(figure < RecentSales.IN_UNITS ? recent[figure] / unit : recent[figure]);
        }
        for (int weekday = 0; weekday < 7; weekday++) {
            inputs[at++] = weekday == outlook.weekday() ? 1 : 0;
        }
        inputs[at++] = saturated(outlook.lead());
        inputs[at] = saturated(outlook.gap());
    }

    /** The last inputs, which never change for a product. */
    public static void writeTerms(StockModel model, double[] inputs, int at) {
        inputs[at] = model.perishes() ? 1.0 / (model.stockSlots() + 1) : 0;
        inputs[at + 1] = saturated(model.schedule().slowest().mean());
        inputs[at + 2] = saturated(Math.sqrt(model.schedule().slowest().variance()));
        inputs[at + 3] = model.sellsOldestFirst() ? 0 : 1;
    }

    /** The input that a number of the units adds to. */
    private static int bucket(StockModel model, int slot) {
        return slot < model.stockSlots()
                ? lifeBucket(model, slot)
                : LIVES + Math.min(AGES - 1, slot - model.stockSlots());
    }

    public static int lifeBucket(StockModel model, int slot) {
        return model.perishes() ? Math.min(LIVES - 1, slot) : LIVES - 1;
    }

    private static double saturated(double value) {
        return value / (1 + Math.abs(value) / SATURATION);
    }

    /** Linear near 0, and like a root beyond 1. */
    private static double compressed(double value) {
        double root = Math.sqrt(1 + Math.abs(value));
        return value / (root * Math.sqrt(root));
    }
}
