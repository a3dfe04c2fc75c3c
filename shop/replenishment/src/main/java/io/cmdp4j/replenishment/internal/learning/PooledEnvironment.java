package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.internal.ActionChances;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.SparsePolicy;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.NetworkInputs;
import io.cmdp4j.replenishment.internal.policy.OrderGrid;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleOrder;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * All series at all prices as one environment, so that one network learns them together. A path follows a series
 * through its days at fixed prices, and now and then jumps to another series, day and prices.
 *
 * <p>Its one measure is the day's priced cost above the tuned rule's, as a share of the rule's, which puts every series
 * and price on one scale. A state is the {@link NetworkInputs}, the {@link OrderGrid}, the rule's action and its place
 * in the rule set, the series and the day, the costs, the rule's cost and its scale, and the units.
 */
final class PooledEnvironment implements Environment, Trusted {
    static final String MEASURE = "cost_above_rule";

    private static final double JUMP_CHANCE = 0.02;

    /** Series are drawn by their cost, but for this share that is spread evenly. */
    private static final double EVEN_SHARE = 0.25;

    /** A rule that costs next to nothing still has a scale: this share of the costs of a day's units. */
    private static final double LEAST_SCALE = 0.01;

    private static final int GRID = NetworkInputs.COUNT;
    private static final int RULE_ACTION = GRID + 3;
    private static final int RULE = RULE_ACTION + 1;
    private static final int SERIES = RULE + 1;
    private static final int PLACE = SERIES + 1;
    private static final int COSTS = PLACE + 1;
    private static final int RULE_COST = COSTS + Quantities.COUNT;
    private static final int SCALE = RULE_COST + 1;
    private static final int UNITS = SCALE + 1;

    private final HistorySplit history;
    private final List<TrainingDays> days;
    private final List<RuleSet> ruleSets;
    private final List<List<PriceRange>> ranges;
    private final double[] meanUnits;
    private final Distribution choice;
    private final int width;

    /** The environment over any of several sets of ranges, each with one for each limit. */
    PooledEnvironment(HistorySplit history, List<RuleSet> ruleSets, List<List<PriceRange>> ranges) {
        this.history = history;
        days = Parallel.map(history.size(), history::fitting);
        this.ruleSets = ruleSets;
        this.ranges = ranges;
        meanUnits = Vectors.of(days.size(), series -> days.get(series).meanOf(NetworkInputs::unit));
        double[] scales = Vectors.of(
                days.size(),
                series -> scale(
                        series,
                        history.series(series)
                                .costs(limit -> ranges.get(0).get(limit).centre())));
        double mean = Vectors.mean(scales);
        choice = Distribution.ofWeights(
                Vectors.of(scales.length, series -> (1 - EVEN_SHARE) * scales[series] + EVEN_SHARE * mean));
        width = UNITS + days.stream().mapToInt(own -> own.model.slots()).max().orElseThrow();
    }

    /** The problem of least priced cost, with the tuned rules as the baseline that learning starts from. */
    Problem problem() {
        Policy rules = new SparsePolicy() {
            @Override
            public ActionChances options(double[] state) {
                return ActionChances.only((int) state[RULE_ACTION]);
            }

            @Override
            public int actionCount() {
                return OrderGrid.ACTIONS;
            }
        };
        RuleFamily only = new RuleFamily() {
            @Override
            public Policy rule(List<Integer> parameters) {
                return rules;
            }

            @Override
            public List<List<Integer>> starts() {
                return List.of(List.of(0));
            }
        };
        return Problem.of(this).comparedWith(List.of(new Baseline(RuleKind.FORECAST_RULE.id(), false, List.of(only))));
    }

    @Override
    public String name() {
        return "all series";
    }

    @Override
    public List<String> stateNames() {
        return IntStream.range(0, width).mapToObj(Integer::toString).toList();
    }

    @Override
    public List<String> actionNames() {
        return IntStream.range(0, OrderGrid.ACTIONS).mapToObj(Integer::toString).toList();
    }

    @Override
    public List<String> measureNames() {
        return List.of(MEASURE);
    }

    @Override
    public List<Feature> features() {
        return Feature.each(NetworkInputs.COUNT);
    }

    @Override
    public ActionMask mask() {
        return (state, action) -> grid(state).allows(action);
    }

    /** The demand, its rounding, the lead times, whether to jump, and where to. */
    @Override
    public int drawCount() {
        return 5;
    }

    /** Before any series, from where the first step jumps. */
    @Override
    public double[] start() {
        double[] state = new double[width];
        state[SERIES] = -1;
        return state;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int series = (int) state[SERIES];
        measures[0] = 0;
        if (series >= 0) {
            TrainingDays own = days.get(series);
            int place = (int) state[PLACE];
            double[] costs = costs(state);
            OrderState shelf = shelf(state);
            double[] tally = new double[Quantities.COUNT];
            double order = action == 0 ? 0 : own.model.orderFor(grid(state).need(action));
            shelf.play(order, own.demand(place, draws[0], draws[1]), Double.doubleToLongBits(draws[2]), tally);
            double size = NetworkInputs.unit(own.outlook(place)) / meanUnits[series];
            measures[0] = (Vectors.dot(costs, tally) - size * state[RULE_COST]) / state[SCALE];
            if (draws[3] >= JUMP_CHANCE) {
                System.arraycopy(state, 0, next, 0, width);
                write(shelf, own.advance(shelf, place), costs, next);
                return;
            }
        }
        jump(new SplittableRandom(Double.doubleToLongBits(draws[4])), next);
    }

    /** Lands on a stock that the rule keeps there. Prices near the centre of their range come up most. */
    private void jump(RandomGenerator random, double[] next) {
        int series = choice.sample(random.nextDouble());
        List<PriceRange> around = ranges.get(random.nextInt(ranges.size()));
        double[] costs = history.series(series)
                .costs(limit -> around.get(limit)
                        .price(1.2 * PriceRange.REACH * (random.nextDouble() + random.nextDouble(-1, 0))));
        TrainingDays own = days.get(series);
        RuleSet ruleSet = ruleSets.get(series);
        int cheapest = ruleSet.cheapest(costs);
        int place = random.nextInt(own.size());
        OrderState shelf = new OrderState(own.model, own.outlook(place));
        double[] tally = new double[Quantities.COUNT];
        for (int left = own.model.usualLead() + 3 + random.nextInt(own.model.longestCover()); left > 0; left--) {
            double demand = own.demand(place, random.nextDouble(), random.nextDouble());
            shelf.play(ruleSet.kind().order(ruleSet.rules().get(cheapest), shelf), demand, random.nextLong(), tally);
            place = own.advance(shelf, place);
        }
        Arrays.fill(next, 0);
        next[SERIES] = series;
        next[RULE] = cheapest;
        System.arraycopy(costs, 0, next, COSTS, costs.length);
        next[RULE_COST] = Vectors.dot(costs, ruleSet.quantities().get(cheapest));
        next[SCALE] = scale(series, costs);
        write(shelf, place, costs, next);
    }

    private double scale(int series, double[] costs) {
        double[] sizes = Vectors.of(costs.length, quantity -> Math.abs(costs[quantity]));
        return Vectors.dot(sizes, ruleSets.get(series).quantitiesAt(costs))
                + LEAST_SCALE * meanUnits[series] * NetworkInputs.costUnit(costs, meanUnits[series]);
    }

    private void write(OrderState shelf, int place, double[] costs, double[] state) {
        double[] rule = ruleSets.get((int) state[SERIES]).rules().get((int) state[RULE]);
        RuleOrder ruleOrder = RuleOrder.of(rule, shelf);
        NetworkInputs.write(shelf, costs, rule, ruleOrder, state);
        OrderGrid grid = OrderGrid.of(shelf, ruleOrder);
        state[GRID] = grid.centre();
        state[GRID + 1] = grid.step();
        state[GRID + 2] = grid.reach();
        state[RULE_ACTION] = ruleOrder.orders() && grid.allows(OrderGrid.CENTRE) ? OrderGrid.CENTRE : 0;
        state[PLACE] = place;
        System.arraycopy(shelf.units(), 0, state, UNITS, shelf.units().length);
    }

    /** The state's units under its outlook, not yet played forward. */
    private OrderState shelf(double[] state) {
        TrainingDays own = days.get((int) state[SERIES]);
        OrderState shelf = new OrderState(own.model, own.outlook((int) state[PLACE]));
        shelf.setUnits(state, UNITS);
        return shelf;
    }

    private static double[] costs(double[] state) {
        return Arrays.copyOfRange(state, COSTS, COSTS + Quantities.COUNT);
    }

    private static OrderGrid grid(double[] state) {
        return new OrderGrid(state[GRID], state[GRID + 1], state[GRID + 2]);
    }
}
