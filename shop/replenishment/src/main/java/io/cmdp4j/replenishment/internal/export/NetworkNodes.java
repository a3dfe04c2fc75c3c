package io.cmdp4j.replenishment.internal.export;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.RecentSales;
import io.cmdp4j.replenishment.internal.policy.NetworkInputs;
import io.cmdp4j.replenishment.internal.policy.OrderGrid;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.trainers.internal.onnx.OnnxGraph;
import io.cmdp4j.trainers.internal.onnx.PolicyNodes;
import java.util.List;

/** What the network asks for, as ONNX nodes. Each method mirrors the Java code that it names. */
final class NetworkNodes {
    /** The optional input with the {@link RecentSales}, and what stands there for a figure that is not given. */
    static final String RECENT = "recent";

    private static final double NOT_GIVEN = -1e9;

    private final OrderNodes day;
    private final OrderNetwork network;
    private final boolean seesSales;
    private final OnnxMatrix state;
    private final OnnxMatrix weekday;
    private final OnnxMatrix recent;
    private final OnnxMatrix unit;

    NetworkNodes(OrderNodes day, OrderNetwork network) {
        this.day = day;
        this.network = network;
        seesSales = network.inputs().seeSales();
        state = day.state;
        weekday = state.column(day.layout.weekdayAt());
        recent = seesSales ? recent() : state;
        unit = seesSales
                ? day.level
                        .plus(recent.column(RecentSales.SOLD_7))
                        .plus(recent.column(RecentSales.SOLD_28))
                        .over(state.constant(3))
                        .plus(day.resolution(NetworkInputs.SLOW_UNIT))
                : day.level.plus(day.spread).plus(day.resolution(NetworkInputs.LEAST_UNIT));
    }

    /** {@link RecentSales#usual}, for the figures that are not given. */
    private OnnxMatrix recent() {
        OnnxGraph graph = state.graph();
        int count = network.recent().size();
        OnnxMatrix given = new OnnxMatrix(
                graph,
                graph.cast(
                        graph.optionalInput(
                                RECENT, OnnxGraph.FLOAT, Vectors.of(count, any -> NOT_GIVEN), "recent_rows"),
                        OnnxGraph.DOUBLE));
        OnnxMatrix usual = OnnxMatrix.joined(List.of(
                        day.level,
                        day.level.over(day.resolution(-1)).apply("Exp").complement()))
                .sums(
                        2,
                        count,
                        (part, figure) -> figure < RecentSales.IN_UNITS + RecentSales.SHARES
                                        && (figure < RecentSales.IN_UNITS) == (part == 0)
                                ? 1
                                : 0);
        return given.above(state.constant(NOT_GIVEN / 2)).choose(given, usual);
    }

    /** {@link OrderBatch}, with {@link RuleOrder} and {@link OrderGrid}, around a rule. */
    OnnxMatrix need(OnnxMatrix rule) {
        OnnxGraph graph = state.graph();
        OnnxMatrix counted = rule.column(RuleKind.CREDIT).times(day.leftTotal);
        OnnxMatrix days = rule.at(weekday.plus(RuleKind.DAYS)).apply("Max", day.gap);
        OnnxMatrix centre =
                day.cover(days, rule.at(weekday.plus(RuleKind.SAFETY))).minus(counted);
        OnnxMatrix shortfall =
                day.cover(day.gap, rule.at(weekday.plus(RuleKind.REORDER))).minus(counted);
        OnnxMatrix tomorrow = weekday.plus(1).times(state.constant(6).above(weekday));
        OnnxMatrix ruleOrder = OnnxMatrix.joined(List.of(
                saturated(OnnxMatrix.joined(List.of(
                        shortfall.over(day.spread.plus(day.resolution(NetworkInputs.LEAST_UNIT))),
                        days,
                        rule.at(tomorrow.plus(RuleKind.REORDER)),
                        rule.at(tomorrow.plus(RuleKind.DAYS))))),
                day.ruleNeed(rule).above(day.resolution(0.5))));
        OnnxMatrix step = day.coverSpreads
                .at(day.gap)
                .times(OrderGrid.STEP)
                .plus(unit.times(seesSales ? OrderGrid.UNIT_STEP : 0));
        OnnxMatrix reach = days.times(unit).times(seesSales ? OrderGrid.WIDE_REACH : 1);
        OnnxMatrix needs = centre.plus(step.times(state.constant(Vectors.of(OrderGrid.ACTIONS, OrderGrid::steps))))
                .plus(reach.times(state.constant(Vectors.of(OrderGrid.ACTIONS, OrderGrid::shareOfReach))));
        OnnxMatrix actions = state.counting(OrderGrid.ACTIONS);
        OnnxMatrix orders = needs.above(day.resolution(0.5)).times(actions.above(state.constant(0)));
        OnnxMatrix allowed = orders.plus(state.constant(1).above(actions));
        String outputs = PolicyNodes.logits(
                graph,
                inputs(centre, ruleOrder).name(),
                network.policy().encoder().size(),
                network.policy());
        OnnxMatrix logits = new OnnxMatrix(graph, graph.cast(outputs, OnnxGraph.DOUBLE))
                .plus(allowed.plus(-1).times(1e30));
        OnnxMatrix best = logits.largest();
        OnnxMatrix weights = logits.minus(logits.at(best)).apply("Exp");
        if (seesSales) {
            return mean(needs, weights.times(orders), weights.column(0));
        }
        OnnxMatrix near = weights.times(state.constant(OrderNetwork.NEIGHBOURS + 0.5)
                        .above(actions.minus(best).abs()))
                .times(orders);
        return near.times(needs)
                .total(OrderGrid.ACTIONS)
                .over(near.total(OrderGrid.ACTIONS).plus(OrderNodes.TINY))
                .times(best.above(state.constant(0)));
    }

    /** {@link OrderNetwork#meanNeed}, given the weights of the orders and that of none. */
    private OnnxMatrix mean(OnnxMatrix needs, OnnxMatrix weights, OnnxMatrix none) {
        OnnxMatrix allOrNothing = day.costs
                .column(Quantities.ORDERS)
                .above(state.constant(0))
                .apply("Max", day.own.column(OrderNodes.LEAST_ORDER).above(day.pack()));
        OnnxMatrix mass = weights.total(OrderGrid.ACTIONS);
        OnnxMatrix counted = none.times(allOrNothing.complement());
        return weights.times(needs)
                .total(OrderGrid.ACTIONS)
                .plus(counted.times(day.resolution(1).minus(day.pack()).times(0.5)))
                .over(mass.plus(counted).plus(OrderNodes.TINY))
                .times(mass.above(none).apply("Max", allOrNothing.complement()));
    }

    /** {@link NetworkInputs#write}. */
    private OnnxMatrix inputs(OnnxMatrix ruleNeed, OnnxMatrix ruleOrder) {
        OnnxMatrix costs = day.costs;
        List<OnnxMatrix> units = List.of(
                byLife(day.stock),
                day.ordered.sums(
                        day.layout.orderSlots() + 1,
                        NetworkInputs.AGES,
                        (age, input) -> Math.min(NetworkInputs.AGES - 1, age) == input ? 1 : 0),
                byLife(day.left),
                day.forecasts.column(0),
                day.fromArrival.slice(0, NetworkInputs.FORECAST_DAYS),
                day.spread,
                day.pack().apply("Max", day.own.column(OrderNodes.LEAST_ORDER)),
                ruleNeed);
        OnnxMatrix perUnit = OnnxMatrix.joined(List.of(
                day.holding(),
                costs.column(Quantities.ORDERS).over(unit),
                costs.column(Quantities.ORDERED),
                costs.column(Quantities.WASTED),
                costs.column(Quantities.LOST)));
        OnnxMatrix costUnit = costs.abs()
                .sums(
                        Quantities.COUNT,
                        1,
                        (quantity, result) -> quantity == Quantities.ORDERS || quantity == Quantities.DEMAND ? 0 : 1)
                .plus(costs.column(Quantities.ORDERS).abs().over(unit))
                .plus(OrderNodes.TINY);
        OnnxMatrix shares = perUnit.over(costUnit).times(NetworkInputs.COST_RESOLUTION);
        OnnxMatrix root = shares.abs().plus(1).root();
        OnnxMatrix common = OnnxMatrix.joined(List.of(
                saturated(OnnxMatrix.joined(units).over(unit)),
                saturated(day.leftTotal
                        .minus(day.fromArrival.column(0))
                        .over(day.spread.plus(day.resolution(NetworkInputs.LEAST_UNIT)))),
                ruleOrder,
                unit.over(day.resolution(1)).apply("Log"),
                saturated(unit.over(day.own.column(OrderNodes.LARGEST_ORDER).plus(day.resolution(1)))),
                shares.over(root.times(root.root())),
                day.own.slice(OrderNodes.NETWORK_TERMS, NetworkInputs.TERMS)));
        return !seesSales
                ? common
                : OnnxMatrix.joined(List.of(
                        common,
                        saturated(recent.slice(0, RecentSales.IN_UNITS).over(unit)),
                        saturated(recent.slice(
                                RecentSales.IN_UNITS, network.recent().size() - RecentSales.IN_UNITS)),
                        state.constant(0.5)
                                .above(state.counting(7).minus(weekday).abs()),
                        saturated(OnnxMatrix.joined(List.of(day.lead, day.gap)))));
    }

    /** {@link NetworkInputs#lifeBucket}. */
    private OnnxMatrix byLife(OnnxMatrix units) {
        int last = NetworkInputs.LIVES - 1;
        return day.own
                .column(OrderNodes.PERISHES)
                .choose(
                        units.sums(
                                day.layout.stockSlots() + 1,
                                NetworkInputs.LIVES,
                                (slot, input) -> Math.min(last, slot) == input ? 1 : 0),
                        units.sums(
                                day.layout.stockSlots() + 1,
                                NetworkInputs.LIVES,
                                (slot, input) -> input == last ? 1 : 0));
    }

    private static OnnxMatrix saturated(OnnxMatrix values) {
        return values.over(values.abs().times(1 / NetworkInputs.SATURATION).plus(1));
    }
}
