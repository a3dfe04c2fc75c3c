package io.cmdp4j.envs.newsvendor;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Ceiling;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.TopUpRule;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Words;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One product whose unmet demand waits: the paper's section 7.2, with an optional cost for each order.
 *
 * <p>The state is the {@code level}, negative for a backlog, and starts at 0. Action {@code a} orders {@code a} units.
 * A period: the order arrives at once, storage is measured, the one draw decides the demand, and holding or backlog is
 * paid on the units left or short. Demand that would take the level below its minimum is then lost, at no further cost.
 */
public final class Newsvendor implements FiniteEnvironment, Trusted {
    private static final int MOST_LEVELS = 5000;
    private static final int LONGEST_CYCLE = 60;

    /** The same in every period. */
    public static final Key<Distribution> DEMAND = Key.distribution("demand", "A distribution such as poisson 5.");
    /** Unset, it is far enough down not to matter. */
    public static final Key<Integer> MIN_LEVEL =
            Key.integer("min_level", "The largest backlog, as a negative level.", -MOST_LEVELS, 0);
    /** Unset, it is far enough up not to matter. */
    public static final Key<Integer> MAX_LEVEL =
            Key.integer("max_level", "The highest level after an order.", 0, MOST_LEVELS);
    /** h in the paper. */
    public static final Key<Double> HOLDING_COST = Key.nonNegative(
                    "holding_cost", "For each unit left at the end of a period.")
            .orElse(0.0);
    /** b in the paper. */
    public static final Key<Double> BACKLOG_COST = Key.nonNegative(
                    "backlog_cost", "For each unit short at the end of a period.")
            .orElse(0.0);
    /** The paper has none. */
    public static final Key<Double> ORDER_COST =
            Key.nonNegative("order_cost", "For each order placed.").orElse(0.0);
    /** v in the paper. */
    public static final Key<Double> VOLUME =
            Key.nonNegative("volume", "A unit's weight in the measure storage.").orElse(1.0);
    /** Every term of a product. */
    public static final List<Key<?>> KEYS =
            List.of(DEMAND, MIN_LEVEL, MAX_LEVEL, HOLDING_COST, BACKLOG_COST, ORDER_COST, VOLUME);

    private static final List<String> MEASURES = List.of(
            "cost",
            "storage",
            "backlog_units",
            "lost_units",
            "orders",
            "holding_cost",
            "ordering_cost",
            "backlog_cost");

    private final String name;
    private final Settings terms;
    private final Distribution demand;
    private final int minLevel;
    private final int maxLevel;
    private final double holdingCost;
    private final double backlogCost;
    private final double orderCost;
    private final double volume;

    /** A product with the given terms; the range of its level is chosen where it is not set. */
    public Newsvendor(String name, Settings terms) {
        this.name = name;
        demand = terms.get(DEMAND);
        holdingCost = terms.get(HOLDING_COST);
        backlogCost = terms.get(BACKLOG_COST);
        orderCost = terms.get(ORDER_COST);
        volume = terms.get(VOLUME);
        minLevel = terms.find(MIN_LEVEL).orElse(-demand.sample(1 - 1e-9) - economicQuantity(backlogCost));
        maxLevel = terms.find(MAX_LEVEL).orElse(demand.sample(1 - 1e-6) + economicQuantity(holdingCost) * 5 / 4);
        if (maxLevel - minLevel > MOST_LEVELS) {
            throw new InvalidInputException(
                    "The level of " + name + " runs from " + minLevel + " to " + maxLevel + ", but may span "
                            + MOST_LEVELS + " at most. Count in larger units, or set min_level and max_level.");
        }
        this.terms = terms.with(MIN_LEVEL, minLevel).with(MAX_LEVEL, maxLevel);
    }

    /** The problem of least cost over these products, with an (s,S) rule for each as its baseline. */
    public static Problem problem(List<Newsvendor> products) {
        List<RuleFamily> families =
                products.stream().<RuleFamily>map(LevelRules::new).toList();
        return Problem.of(products).comparedWith(List.of(new Baseline("sS-per-product", false, families)));
    }

    /** Its terms, with the range of the level filled in. */
    public Settings terms() {
        return terms;
    }

    /** The rule that orders up to {@code target} when the level is below {@code reorderPoint}. */
    public TopUpRule rule(int reorderPoint, int target) {
        return new TopUpRule(
                Feature.of(0), Feature.sum(0, 0), List.of(reorderPoint), List.of(target), 1, maxLevel - minLevel + 1);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> stateNames() {
        return List.of("level");
    }

    @Override
    public List<String> actionNames() {
        return IntStream.rangeClosed(0, maxLevel - minLevel)
                .mapToObj(Integer::toString)
                .toList();
    }

    @Override
    public List<String> measureNames() {
        return MEASURES;
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] start() {
        return new double[1];
    }

    @Override
    public ActionMask mask() {
        return new Ceiling(Feature.of(0), 1, maxLevel);
    }

    @Override
    public void checkState(double[] state) {
        Key.integer("level", "", minLevel, maxLevel).read(Words.number(state[0]));
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        play((int) state[0], action, demand.sample(draws[0]), next, measures);
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        double[] next = start();
        double[] measures = new double[MEASURES.size()];
        for (int wanted = 0; wanted <= demand.max(); wanted++) {
            play((int) state[0], action, wanted, next, measures);
            outcomes.add(demand.probability(wanted), next, measures);
        }
    }

    private void play(int level, int ordered, int wanted, double[] next, double[] measures) {
        int left = Math.max(minLevel, level + ordered - wanted);
        next[0] = left;
        measures[1] = volume * Math.max(0, level + ordered);
        measures[2] = Math.max(0, -left);
        measures[3] = left - (level + ordered - wanted);
        measures[4] = Integer.signum(ordered);
        measures[5] = holdingCost * Math.max(0, left);
        measures[6] = orderCost * measures[4];
        measures[7] = backlogCost * (measures[2] + measures[3]);
        measures[0] = measures[5] + measures[6] + measures[7];
    }

    /** How far an order cost makes it pay to let the level run, where a unit costs so much a period. */
    private int economicQuantity(double unitCost) {
        double quantity = orderCost * demand.mean() == 0 ? 0 : Math.sqrt(2 * orderCost * demand.mean() / unitCost);
        return (int) Math.ceil(Math.min(quantity, LONGEST_CYCLE * demand.mean()));
    }
}
