package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.core.internal.LazyList;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One series' rules from the most sparing to the most generous, of which the day's costs pick one. */
public final class RuleSet implements Serializable {
    private static final long serialVersionUID = 1L;

    private final RuleKind kind;
    private final double[][] rules;

    /** In one array, as every order of a large catalogue reads them all from main memory. */
    private final double[] quantities;

    private final double highestLevel;

    /** Rules of a family, each with its parameters and its mean {@link Quantities} of a day in training. */
    public RuleSet(RuleKind kind, List<double[]> rules, List<double[]> quantities) {
        this(kind, rules.toArray(double[][]::new), new double[quantities.size() * Quantities.COUNT], Double.MAX_VALUE);
        for (int rule = 0; rule < quantities.size(); rule++) {
            System.arraycopy(quantities.get(rule), 0, this.quantities, rule * Quantities.COUNT, Quantities.COUNT);
        }
    }

    private RuleSet(RuleKind kind, double[][] rules, double[] quantities, double highestLevel) {
        this.highestLevel = highestLevel;
        this.kind = kind;
        this.rules = rules;
        this.quantities = quantities;
    }

    /** Their family. */
    public RuleKind kind() {
        return kind;
    }

    /** Each rule's parameters. */
    public List<double[]> rules() {
        return Arrays.asList(rules);
    }

    /** Each rule's quantities. */
    public List<double[]> quantities() {
        return new LazyList<>(
                size(), rule -> Arrays.copyOfRange(quantities, rule * Quantities.COUNT, (rule + 1) * Quantities.COUNT));
    }

    /** The same forecast rules for levels of demand up to one. Above it they give way to the {@link UntunedRule}. */
    public RuleSet upTo(double level) {
        return new RuleSet(kind, rules, quantities, level);
    }

    /** That level. */
    public double highestLevel() {
        return highestLevel;
    }

    /** The parameters of the rule that costs least in a state. */
    public double[] ruleAt(double[] costs, OrderState state) {
        return state.outlook().level() > highestLevel ? UntunedRule.of(state, costs) : rules[cheapest(costs)];
    }

    /** That rule's quantities. */
    public double[] quantitiesAt(double[] costs) {
        return quantities().get(cheapest(costs));
    }

    /** That rule's place. */
    public int cheapest(double[] costs) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int rule = 0; rule < size(); rule++) {
            double cost = total(rule, costs);
            if (cost < least) {
                least = cost;
                best = rule;
            }
        }
        return best;
    }

    /** Those that cost least at any of these costs. */
    public RuleSet bestAt(Stream<double[]> costs) {
        List<Integer> kept = costs.map(this::cheapest).distinct().toList();
        return new RuleSet(
                        kind,
                        kept.stream().map(rules()::get).toList(),
                        kept.stream().map(quantities()::get).toList())
                .upTo(highestLevel);
    }

    /** How much a weighted sum of the quantities differs between its rules. */
    public double width(double[] weights) {
        DoubleSummaryStatistics totals = IntStream.range(0, size())
                .mapToDouble(rule -> total(rule, weights))
                .summaryStatistics();
        return totals.getMax() - totals.getMin();
    }

    /** The same without the parameters, which is all that prices are found from. */
    public RuleSet figuresOnly() {
        return new RuleSet(kind, new double[0][], quantities, highestLevel);
    }

    private int size() {
        return quantities.length / Quantities.COUNT;
    }

    private double total(int rule, double[] weights) {
        double sum = 0;
        for (int quantity = 0; quantity < Quantities.COUNT; quantity++) {
            sum += weights[quantity] * quantities[rule * Quantities.COUNT + quantity];
        }
        return sum;
    }
}
