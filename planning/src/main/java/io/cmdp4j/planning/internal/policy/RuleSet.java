package io.cmdp4j.planning.internal.policy;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.stock.OrderState;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.List;

/**
 * One series' rules from the most sparing to the most generous, of which the day's costs pick one.
 *
 * @param kind their family
 * @param rules each rule's parameters
 * @param quantities for each rule, its mean {@link Quantities} of a day in training
 */
public record RuleSet(RuleKind kind, List<double[]> rules, List<double[]> quantities) {
    /** The place of the rule that costs least. */
    public int cheapest(double[] costs) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int rule = 0; rule < quantities.size(); rule++) {
            double cost = Vectors.dot(costs, quantities.get(rule));
            if (cost < least) {
                least = cost;
                best = rule;
            }
        }
        return best;
    }

    /** That rule's quantities. */
    public double[] quantitiesAt(double[] costs) {
        return quantities.get(cheapest(costs));
    }

    /** That rule's order. */
    public double order(OrderState state, double[] costs) {
        return kind.order(rules.get(cheapest(costs)), state);
    }
}
