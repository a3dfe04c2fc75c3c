package io.cmdp4j.planning.internal.export;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.policy.LevelRange;
import io.cmdp4j.planning.internal.policy.NetworkInputs;
import io.cmdp4j.planning.internal.policy.OrderGrid;
import io.cmdp4j.planning.internal.policy.OrderNetwork;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.policy.RuleKind;
import io.cmdp4j.planning.internal.policy.RuleOrder;
import io.cmdp4j.planning.internal.policy.StateLayout;
import io.cmdp4j.planning.internal.stock.Outlook;
import io.cmdp4j.planning.internal.stock.Quantities;
import io.cmdp4j.planning.internal.stock.StockModel;
import io.cmdp4j.trainers.internal.onnx.OnnxGraph;
import io.cmdp4j.trainers.internal.onnx.PolicyNodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * The orders of series whose states have one shape, as ONNX nodes. Each method mirrors the Java code that it names, and
 * a test holds the two to the same orders.
 */
final class OrderNodes {
    /** The places in a row of {@link #constants}. */
    private static final int PACK = 0;

    private static final int LARGEST_ORDER = 1;
    private static final int LOWEST_LEVEL = 2;
    private static final int HIGHEST_LEVEL = 3;
    private static final int TERMS = 4;
    private static final int COSTS = TERMS + NetworkInputs.TERMS;

    /** Keeps a divisor above 0. ONNX Runtime drops the addition of a number that is 0 in single precision. */
    private static final double TINY = 1e-30;

    private final StockModel model;
    private final int horizon;
    private final OnnxMatrix state;
    private final OnnxMatrix own;
    private final OnnxMatrix forecasts;
    private final OnnxMatrix level;
    private final OnnxMatrix spread;
    private final OnnxMatrix costs;
    private final OnnxMatrix left;
    private final OnnxMatrix leftTotal;
    private final OnnxMatrix covers;
    private final OnnxMatrix coverSpreads;

    /** The nodes for some states, given each one's row of {@link #constants}. */
    OrderNodes(StateLayout shape, OnnxMatrix state, OnnxMatrix own) {
        this.state = state;
        this.own = own;
        model = shape.model();
        horizon = Outlook.horizon(model);
        forecasts = state.slice(shape.weekdayAt() + 1, horizon);
        level = forecasts.sums(horizon, 1, (day, result) -> day < 7 ? 1 : 0).over(state.constant(7));
        spread = state.column(shape.spreadAt());
        OnnxMatrix stated = own.slice(COSTS, Quantities.COUNT);
        List<Integer> priced = shape.priced();
        costs = priced.isEmpty()
                ? stated
                : stated.plus(state.slice(shape.spreadAt() + 1, priced.size())
                        .sums(
                                priced.size(),
                                Quantities.COUNT,
                                (price, quantity) -> priced.get(price) == quantity ? 1 : 0));
        left = projected();
        leftTotal = left.total(model.stockSlots() + 1);
        IntBinaryOperator covered = (place, days) -> (int) IntStream.range(0, days)
                .filter(day -> Outlook.placeOf(model.usualLead() + day, horizon) == place)
                .count();
        OnnxMatrix ratios = forecasts.over(level.plus(TINY));
        covers = forecasts.sums(horizon, model.longestCover() + 1, covered);
        coverSpreads = ratios.times(ratios.root())
                .sums(horizon, model.longestCover() + 1, covered)
                .root()
                .times(spread);
    }

    /** What differs between series of one shape. */
    static double[] constants(StateLayout layout, LevelRange learned) {
        double[] row = new double[COSTS];
        row[PACK] = layout.model().pack();
        row[LARGEST_ORDER] = layout.model().largestOrder();
        row[LOWEST_LEVEL] = learned.lowest();
        row[HIGHEST_LEVEL] = learned.highest();
        NetworkInputs.writeTerms(layout.model(), row, TERMS);
        return Vectors.joined(row, Vectors.unboxed(layout.costs()));
    }

    /** All that the nodes depend on besides those. */
    static List<Object> shapeOf(StateLayout layout) {
        StockModel model = layout.model();
        return List.of(layout.names(), model.usualLead(), model.sellsOldestFirst());
    }

    OnnxMatrix costs() {
        return costs;
    }

    OnnxMatrix pack() {
        return own.column(PACK);
    }

    /** {@link OrderingPolicy#orderers}, in packs, given each state's cheapest rule. */
    OnnxMatrix packs(OnnxMatrix rule, Optional<OrderNetwork> network) {
        OnnxMatrix ofRule = ruleNeed(rule);
        OnnxMatrix need = network.map(learned -> {
                    OnnxMatrix within = level.above(own.column(LOWEST_LEVEL))
                            .times(own.column(HIGHEST_LEVEL).above(level));
                    return networkNeed(learned, rule, ofRule)
                            .times(within)
                            .plus(ofRule.times(within.times(-1).plus(1)));
                })
                .orElse(ofRule);
        return need.plus(-0.5)
                .over(pack())
                .apply("Ceil")
                .positivePart()
                .apply("Min", own.column(LARGEST_ORDER).over(pack()));
    }

    /** {@link StockModel#project}. */
    private OnnxMatrix projected() {
        int slots = model.stockSlots();
        int lead = model.usualLead();
        int firstDue = slots + Math.max(1, lead) - 1;
        OnnxMatrix due = state.slice(0, model.slots() + 1)
                .sums(model.slots() + 1, 1, (slot, result) -> slot >= firstDue && slot < model.slots() ? 1 : 0);
        OnnxMatrix stock = slots == 0 ? due : OnnxMatrix.joined(List.of(state.slice(0, slots), due));
        for (int day = 0; day < lead; day++) {
            OnnxMatrix demand = forecast(day);
            due = day + 1 < lead ? state.column(slots + lead - day - 2) : due.times(0);
            if (model.perishes()) {
                OnnxMatrix soldBefore = stock.sums(
                        slots + 1,
                        slots + 1,
                        (other, slot) -> (model.sellsOldestFirst() ? other < slot : other > slot) ? 1 : 0);
                OnnxMatrix kept =
                        stock.minus(demand.minus(soldBefore).positivePart()).positivePart();
                stock = OnnxMatrix.joined(List.of(kept, due)).slice(1, slots + 1);
            } else {
                stock = OnnxMatrix.joined(List.of(stock.total(2).minus(demand).positivePart(), due));
            }
        }
        return stock;
    }

    /** {@link RuleKind#FORECAST_RULE}. */
    private OnnxMatrix ruleNeed(OnnxMatrix rule) {
        OnnxMatrix weekday = state.column(model.slots());
        OnnxMatrix counted = rule.column(RuleKind.CREDIT).times(leftTotal);
        OnnxMatrix reorder = rule.at(weekday.plus(RuleKind.REORDER));
        OnnxMatrix days = rule.at(weekday.plus(RuleKind.DAYS));
        OnnxMatrix orders = covers.column(1)
                .plus(reorder.times(coverSpreads.column(1)))
                .above(counted)
                .apply("Max", reorder.above(state.constant(Math.nextDown(RuleKind.ALWAYS))));
        return covers.at(days)
                .plus(rule.at(weekday.plus(RuleKind.SAFETY)).times(coverSpreads.at(days)))
                .minus(counted)
                .times(orders);
    }

    /** {@link OrderNetwork#orderers}, with {@link RuleOrder} and {@link OrderGrid#need}. */
    private OnnxMatrix networkNeed(OrderNetwork network, OnnxMatrix rule, OnnxMatrix ofRule) {
        OnnxGraph graph = state.graph();
        OnnxMatrix unit = level.plus(spread).plus(NetworkInputs.LEAST_UNIT);
        OnnxMatrix weekday = state.column(model.slots());
        OnnxMatrix counted = rule.column(RuleKind.CREDIT).times(leftTotal);
        OnnxMatrix days = rule.at(weekday.plus(RuleKind.DAYS)).apply("Max", state.constant(1));
        OnnxMatrix centre = covers.at(days)
                .plus(rule.at(weekday.plus(RuleKind.SAFETY)).times(coverSpreads.at(days)))
                .minus(counted);
        OnnxMatrix shortfall = covers.column(1)
                .plus(rule.at(weekday.plus(RuleKind.REORDER)).times(coverSpreads.column(1)))
                .minus(counted);
        OnnxMatrix tomorrow = weekday.plus(1).times(state.constant(6).above(weekday));
        OnnxMatrix ruleOrder = OnnxMatrix.joined(List.of(
                saturated(OnnxMatrix.joined(List.of(
                        shortfall.over(spread.plus(NetworkInputs.LEAST_UNIT)),
                        days,
                        rule.at(tomorrow.plus(RuleKind.REORDER)),
                        rule.at(tomorrow.plus(RuleKind.DAYS))))),
                ofRule.above(state.constant(0.5))));
        OnnxMatrix needs = centre.plus(coverSpreads
                        .column(1)
                        .times(OrderGrid.STEP)
                        .times(state.constant(Vectors.of(OrderGrid.ACTIONS, OrderGrid::steps))))
                .plus(days.times(unit).times(state.constant(Vectors.of(OrderGrid.ACTIONS, OrderGrid::shareOfReach))));
        OnnxMatrix actions = state.constant(Vectors.of(OrderGrid.ACTIONS, action -> action));
        OnnxMatrix orders = needs.above(state.constant(0.5)).times(actions.above(state.constant(0)));
        OnnxMatrix allowed = orders.plus(state.constant(1).above(actions));
        OnnxMatrix logits = new OnnxMatrix(
                        graph,
                        graph.cast(
                                PolicyNodes.logits(
                                        graph,
                                        inputs(unit, centre, ruleOrder).name(),
                                        NetworkInputs.COUNT,
                                        network.policy()),
                                OnnxGraph.DOUBLE))
                .plus(allowed.plus(-1).times(1e30));
        OnnxMatrix best = logits.largest();
        OnnxMatrix near = state.constant(OrderNetwork.NEIGHBOURS + 0.5)
                .above(actions.minus(best).abs());
        OnnxMatrix weights =
                logits.minus(logits.at(best)).apply("Exp").times(near).times(orders);
        return weights.times(needs)
                .total(OrderGrid.ACTIONS)
                .over(weights.total(OrderGrid.ACTIONS).plus(TINY))
                .times(best.above(state.constant(0)));
    }

    /** {@link NetworkInputs#write}. */
    private OnnxMatrix inputs(OnnxMatrix unit, OnnxMatrix ruleNeed, OnnxMatrix ruleOrder) {
        List<OnnxMatrix> units = new ArrayList<>(List.of(
                state.slice(0, model.slots() + 1)
                        .sums(
                                model.slots() + 1,
                                NetworkInputs.LIVES + NetworkInputs.AGES,
                                (slot, input) ->
                                        slot < model.slots() && NetworkInputs.bucket(model, slot) == input ? 1 : 0),
                left.sums(
                        model.stockSlots() + 1,
                        NetworkInputs.LIVES,
                        (slot, input) -> NetworkInputs.lifeBucket(model, slot) == input ? 1 : 0),
                forecast(0)));
        IntStream.range(0, NetworkInputs.FORECAST_DAYS).forEach(day -> units.add(forecast(model.usualLead() + day)));
        units.addAll(List.of(spread, pack(), ruleNeed));
        OnnxMatrix perUnit = OnnxMatrix.joined(List.of(
                holding(),
                costs.column(Quantities.ORDERS).over(unit),
                costs.column(Quantities.ORDERED),
                costs.column(Quantities.WASTED),
                costs.column(Quantities.LOST)));
        OnnxMatrix costUnit = costs.abs()
                .sums(Quantities.COUNT, 1, (quantity, result) -> quantity == Quantities.ORDERS ? 0 : 1)
                .plus(costs.column(Quantities.ORDERS).abs().over(unit))
                .plus(TINY);
        OnnxMatrix shares = perUnit.over(costUnit).times(NetworkInputs.COST_RESOLUTION);
        OnnxMatrix root = shares.abs().plus(1).root();
        return OnnxMatrix.joined(List.of(
                saturated(OnnxMatrix.joined(units).over(unit)),
                saturated(leftTotal.minus(forecast(model.usualLead())).over(spread.plus(NetworkInputs.LEAST_UNIT))),
                ruleOrder,
                unit.apply("Log"),
                saturated(unit.over(own.column(LARGEST_ORDER).plus(1))),
                shares.over(root.times(root.root())),
                own.slice(TERMS, NetworkInputs.TERMS)));
    }

    private OnnxMatrix holding() {
        return costs.column(Quantities.CARRIED).plus(costs.column(Quantities.STORED));
    }

    private OnnxMatrix forecast(int ahead) {
        return forecasts.column(Outlook.placeOf(ahead, horizon));
    }

    private static OnnxMatrix saturated(OnnxMatrix values) {
        return values.over(values.abs().times(1 / NetworkInputs.SATURATION).plus(1));
    }
}
