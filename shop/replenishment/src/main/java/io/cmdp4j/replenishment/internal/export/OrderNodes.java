package io.cmdp4j.replenishment.internal.export;

import io.cmdp4j.replenishment.internal.policy.LevelRange;
import io.cmdp4j.replenishment.internal.policy.NetworkInputs;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.policy.UntunedRule;
import io.cmdp4j.replenishment.internal.steering.PricedSeries;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import io.cmdp4j.trainers.internal.onnx.OnnxGraph;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The order of any series, as ONNX nodes. All that differs between series comes in a row of {@link #terms}. Each method
 * mirrors the Java code that it names, and a test holds the two to the same orders.
 */
final class OrderNodes {
    /** The places in a row of terms. */
    private static final int PACK = 0;

    static final int LARGEST_ORDER = 1;
    private static final int LOWEST_LEVEL = 2;
    private static final int HIGHEST_LEVEL = 3;
    private static final int STOCK_SLOTS = 4;
    private static final int ORDER_SLOTS = 5;
    static final int LEAST_ORDER = 6;
    private static final int HORIZON = 7;
    static final int PERISHES = 8;
    private static final int OLDEST_FIRST = 9;
    private static final int LONGEST_COVER = 10;

    private static final int HIGHEST_TUNED = 11;
    private static final int WASTED_SHARE = 12;
    private static final int DEVIATIONS = 13;
    private static final int RESOLUTION = 14;
    /** Seven of each, by weekday. */
    private static final int USUAL_LEADS = 15;

    private static final int ORDER_DAYS = USUAL_LEADS + 7;
    static final int NETWORK_TERMS = ORDER_DAYS + 7;
    private static final int COSTS = NETWORK_TERMS + NetworkInputs.TERMS;

    /** From here on: each rule's quantities, and then each rule's parameters. */
    private static final int RULES = COSTS + Quantities.COUNT;

    private static final int PARAMETERS = RuleKind.CREDIT + 1;

    /** Keeps a divisor above 0. ONNX Runtime drops the addition of a number that is 0 in single precision. */
    static final double TINY = UntunedRule.TINY;

    final ExportLayout layout;
    final OnnxMatrix state;
    final OnnxMatrix own;

    /** The stock with one more column, which is 0, and the open orders with one more too. */
    final OnnxMatrix stock;

    final OnnxMatrix ordered;

    /** From today on, as far as any order is for; and from the arrival on. */
    final OnnxMatrix forecasts;

    final OnnxMatrix fromArrival;
    final OnnxMatrix lead;
    private final OnnxMatrix canOrder;
    final OnnxMatrix gap;
    final OnnxMatrix level;
    final OnnxMatrix spread;
    final OnnxMatrix costs;
    final OnnxMatrix left;
    final OnnxMatrix leftTotal;
    private final OnnxMatrix covers;
    final OnnxMatrix coverSpreads;

    /** The nodes for some states, given each one's row of terms. */
    OrderNodes(ExportLayout layout, OnnxMatrix state, OnnxMatrix own) {
        this.layout = layout;
        this.state = state;
        this.own = own;
        stock = state.slice(0, layout.stockSlots() + 1)
                .times(own.column(STOCK_SLOTS).above(state.counting(layout.stockSlots() + 1)));
        ordered = state.slice(layout.stockSlots(), layout.orderSlots() + 1)
                .times(own.column(ORDER_SLOTS).above(state.counting(layout.orderSlots() + 1)));
        OnnxMatrix ahead = state.counting(layout.usualLead() + StockModel.LONGEST_COVER);
        OnnxMatrix weeksBeyond = ahead.minus(own.column(HORIZON))
                .plus(1)
                .positivePart()
                .over(state.constant(7))
                .apply("Ceil");
        forecasts = state.slice(layout.weekdayAt() + 1, layout.horizon()).at(ahead.minus(weeksBeyond.times(7)));
        lead = onWeekdays(USUAL_LEADS, state.constant(0));
        fromArrival = forecasts.at(lead.plus(state.counting(StockModel.LONGEST_COVER)));
        canOrder = onWeekdays(ORDER_DAYS, state.constant(0))
                .times(fromArrival.column(0).above(state.constant(0)));
        gap = gapToNext();
        level = forecasts.slice(0, 7).total(7).over(state.constant(7));
        spread = state.column(layout.spreadAt());
        OnnxMatrix stated = own.slice(COSTS, Quantities.COUNT);
        List<Integer> priced = layout.priced();
        costs = priced.isEmpty()
                ? stated
                : stated.plus(state.slice(layout.spreadAt() + 1, priced.size())
                        .sums(
                                priced.size(),
                                Quantities.COUNT,
                                (price, quantity) -> priced.get(price) == quantity ? 1 : 0));
        left = projected();
        leftTotal = left.total(layout.stockSlots() + 1);
        OnnxMatrix ratios = fromArrival.over(level.plus(TINY));
        covers = cumulative(fromArrival);
        coverSpreads = cumulative(ratios.times(ratios.root())).root().times(spread);
    }

    /** All that differs between series. A rule set is filled up to the layout's length with its first rule. */
    static double[] terms(ExportLayout layout, PricedSeries series, RuleSet rules, LevelRange learned) {
        StockModel model = series.model();
        double[] row = new double[width(layout)];
        row[PACK] = model.pack();
        row[RESOLUTION] = model.resolution();
        row[LARGEST_ORDER] = model.largestOrder();
        row[LOWEST_LEVEL] = learned.lowest();
        row[HIGHEST_LEVEL] = learned.highest();
        row[STOCK_SLOTS] = model.stockSlots();
        row[ORDER_SLOTS] = model.schedule().longest();
        row[LEAST_ORDER] = model.leastOrder();
        row[LONGEST_COVER] = model.longestCover();
        for (int weekday = 0; weekday < 7; weekday++) {
            row[USUAL_LEADS + weekday] = model.schedule().usualLead(weekday);
            row[ORDER_DAYS + weekday] = model.schedule().allows(weekday) ? 1 : 0;
        }
        row[HIGHEST_TUNED] = rules.highestLevel();
        row[WASTED_SHARE] = UntunedRule.wastedShare(model);
        row[DEVIATIONS] = UntunedRule.deviations(model);
        row[HORIZON] = Outlook.horizon(model);
        row[PERISHES] = model.perishes() ? 1 : 0;
        row[OLDEST_FIRST] = model.sellsOldestFirst() ? 1 : 0;
        NetworkInputs.writeTerms(model, row, NETWORK_TERMS);
        System.arraycopy(series.costs(limit -> 0), 0, row, COSTS, Quantities.COUNT);
        for (int place = 0; place < layout.rules(); place++) {
            int rule = place < rules.rules().size() ? place : 0;
            System.arraycopy(rules.quantities().get(rule), 0, row, RULES + place * Quantities.COUNT, Quantities.COUNT);
            System.arraycopy(rules.rules().get(rule), 0, row, parametersAt(layout) + place * PARAMETERS, PARAMETERS);
        }
        return row;
    }

    /** The length of such a row. */
    static int width(ExportLayout layout) {
        return parametersAt(layout) + layout.rules() * PARAMETERS;
    }

    private static int parametersAt(ExportLayout layout) {
        return RULES + layout.rules() * Quantities.COUNT;
    }

    OnnxMatrix pack() {
        return own.column(PACK);
    }

    /** So many times the {@link StockModel#resolution}. */
    OnnxMatrix resolution(double times) {
        return own.column(RESOLUTION).times(times);
    }

    /** Of seven terms, those for the weekdays that are so many days from today. */
    private OnnxMatrix onWeekdays(int first, OnnxMatrix days) {
        OnnxMatrix day = state.column(layout.weekdayAt()).plus(days);
        return own.at(
                day.minus(day.plus(0.5).over(state.constant(7)).apply("Floor").times(7))
                        .plus(first));
    }

    /** {@link Outlook#gap}. */
    private OnnxMatrix gapToNext() {
        OnnxMatrix later = state.counting(Outlook.LATER_ORDERS).plus(1);
        OnnxMatrix arrivals = onWeekdays(USUAL_LEADS, later).plus(later);
        OnnxMatrix gaps = onWeekdays(ORDER_DAYS, later)
                .times(arrivals.above(lead))
                .times(forecasts.at(arrivals).above(state.constant(0)))
                .choose(arrivals.minus(lead), own.column(LONGEST_COVER));
        return gaps.at(gaps.times(-1).largest()).apply("Min", own.column(LONGEST_COVER));
    }

    /** {@link Outlook#cover}, for days that are the gap or more. */
    OnnxMatrix cover(OnnxMatrix days, OnnxMatrix deviations) {
        return covers.at(days).plus(deviations.times(coverSpreads.at(days)));
    }

    /** {@link RuleSet#cheapest}: that rule's parameters. */
    private OnnxMatrix cheapestRule() {
        OnnxGraph graph = state.graph();
        String last = graph.vector(OnnxGraph.INT64, 2);
        String quantities = graph.op(
                "Reshape",
                own.slice(RULES, layout.rules() * Quantities.COUNT).name(),
                graph.vector(OnnxGraph.INT64, -1, layout.rules(), Quantities.COUNT));
        OnnxMatrix ofRules = new OnnxMatrix(
                graph,
                graph.op("Squeeze", graph.op("MatMul", quantities, graph.op("Unsqueeze", costs.name(), last)), last));
        return own.at(ofRules.times(-1)
                .largest()
                .times(PARAMETERS)
                .plus(parametersAt(layout))
                .plus(state.counting(PARAMETERS)));
    }

    /** {@link UntunedRule#of}. */
    private OnnxMatrix untunedRule() {
        OnnxMatrix spare = holding()
                .plus(own.column(WASTED_SHARE)
                        .times(costs.column(Quantities.WASTED).plus(costs.column(Quantities.ORDERED))))
                .positivePart()
                .plus(TINY);
        OnnxMatrix missing = costs.column(Quantities.LOST).minus(costs.column(Quantities.ORDERED));
        OnnxMatrix safety = missing.over(spare)
                .apply("Min", state.constant(UntunedRule.MOST_RATIO))
                .apply("Max", state.constant(UntunedRule.LEAST_RATIO))
                .apply("Log")
                .times(own.column(DEVIATIONS).times(UntunedRule.SCALE));
        OnnxMatrix days = costs.column(Quantities.ORDERS)
                .positivePart()
                .times(2)
                .over(spare.times(level).plus(TINY))
                .root()
                .apply("Floor")
                .apply("Min", own.column(LONGEST_COVER))
                .apply("Max", state.constant(1))
                .times(missing.above(state.constant(0)));
        return OnnxMatrix.joined(List.of(safety, days))
                .sums(
                        2,
                        PARAMETERS,
                        (part, place) -> place < RuleKind.CREDIT && (place < RuleKind.DAYS) == (part == 0) ? 1 : 0)
                .plus(state.counting(PARAMETERS).above(state.constant(RuleKind.CREDIT - 1)));
    }

    /** The cost of keeping a unit for a day. */
    OnnxMatrix holding() {
        return costs.column(Quantities.CARRIED).plus(costs.column(Quantities.STORED));
    }

    /** For 0 up to the most days: the sum of so many columns. */
    private static OnnxMatrix cumulative(OnnxMatrix days) {
        return days.sums(StockModel.LONGEST_COVER, StockModel.LONGEST_COVER + 1, (day, count) -> day < count ? 1 : 0);
    }

    /** {@link OrderingPolicy#orderers}, in packs. */
    OnnxMatrix packs(Optional<OrderNetwork> network) {
        OnnxMatrix untuned = untunedRule();
        OnnxMatrix rule = level.above(own.column(HIGHEST_TUNED)).choose(untuned, cheapestRule());
        OnnxMatrix ofRule = ruleNeed(rule);
        OnnxMatrix need = network.map(learned -> {
                    OnnxMatrix within = level.above(own.column(LOWEST_LEVEL))
                            .times(own.column(HIGHEST_LEVEL).above(level));
                    return within.choose(
                            new NetworkNodes(this, learned)
                                    .need(learned.inputs() == NetworkInputs.RECENT_SALES ? untuned : rule),
                            ofRule);
                })
                .orElse(ofRule);
        // 0.3 / 0.1 is a little under 3.
        OnnxMatrix mostPacks = own.column(LARGEST_ORDER).over(pack()).plus(0.5).apply("Floor");
        return need.apply("Max", own.column(LEAST_ORDER))
                .minus(resolution(0.5))
                .over(pack())
                .apply("Ceil")
                .apply("Min", mostPacks)
                .times(need.above(resolution(0.5)))
                .times(canOrder);
    }

    /** {@link StockModel#project}. */
    private OnnxMatrix projected() {
        int width = layout.stockSlots() + 1;
        OnnxMatrix ages = state.counting(layout.orderSlots() + 1).plus(1);
        OnnxMatrix dueIn = onWeekdays(USUAL_LEADS, ages.times(-1))
                .minus(ages)
                .positivePart()
                .apply("Min", lead);
        IntFunction<OnnxMatrix> due = day ->
                ordered.times(state.constant(0.5).above(dueIn.plus(-day).abs())).total(layout.orderSlots() + 1);
        OnnxMatrix fresh = state.constant(0.5)
                .above(state.counting(width).minus(own.column(STOCK_SLOTS)).abs());
        OnnxMatrix units = stock.plus(fresh.times(due.apply(0)));
        for (int day = 0; day < layout.usualLead(); day++) {
            OnnxMatrix soldBefore = own.column(OLDEST_FIRST)
                    .choose(
                            units.sums(width, width, (other, slot) -> other < slot ? 1 : 0),
                            units.sums(width, width, (other, slot) -> other > slot ? 1 : 0));
            OnnxMatrix kept = units.minus(
                            forecasts.column(day).minus(soldBefore).positivePart())
                    .positivePart();
            OnnxMatrix aged = own.column(PERISHES)
                    .choose(
                            kept.sums(width, width, (before, slot) -> before == slot + 1 ? 1 : 0),
                            kept.sums(width, width, (before, slot) -> slot == 0 ? 1 : 0));
            units = lead.above(state.constant(day)).choose(aged.plus(fresh.times(due.apply(day + 1))), units);
        }
        return units;
    }

    /** {@link RuleKind#FORECAST_RULE}. */
    OnnxMatrix ruleNeed(OnnxMatrix rule) {
        OnnxMatrix weekday = state.column(layout.weekdayAt());
        OnnxMatrix counted = rule.column(RuleKind.CREDIT).times(leftTotal);
        OnnxMatrix reorder = rule.at(weekday.plus(RuleKind.REORDER));
        OnnxMatrix days = rule.at(weekday.plus(RuleKind.DAYS));
        OnnxMatrix orders = cover(gap, reorder)
                .above(counted)
                .apply("Max", reorder.above(state.constant(Math.nextDown(RuleKind.ALWAYS))))
                .times(days.above(state.constant(0)));
        return cover(days.apply("Max", gap), rule.at(weekday.plus(RuleKind.SAFETY)))
                .minus(counted)
                .times(orders);
    }
}
