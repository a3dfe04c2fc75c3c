package io.cmdp4j.core.internal;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.TopUpRule;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A baseline's rule that is code. It is stored by its parameters, and made again from its problem.
 *
 * @param baseline the baseline's id
 * @param parameters the rule's place in that baseline's family
 * @param rule the rule itself
 * @param actionCount the number of all actions
 */
public record NamedRule(String baseline, List<Integer> parameters, Policy rule, int actionCount)
        implements SparsePolicy {

    /** A product's rule, named unless it is plain data. */
    public static Policy of(Problem problem, Baseline baseline, int product, List<Integer> parameters) {
        Policy rule = baseline.families().get(product).rule(parameters);
        return rule instanceof TopUpRule || rule instanceof ShelfRule
                ? rule
                : new NamedRule(
                        baseline.id(),
                        parameters,
                        rule,
                        problem.environments().get(product).actionNames().size());
    }

    @Override
    public ActionChances options(double[] state) {
        return ActionChances.of(rule, state);
    }

    @Override
    public int act(double[] state, double draw) {
        return rule.act(state, draw);
    }

    @Override
    public double[] controls(double[] state, RandomGenerator random) {
        return rule.controls(state, random);
    }

    @Override
    public Actor actor(int maxStates) {
        return rule.actor(maxStates);
    }

    @Override
    public String toString() {
        return rule.toString().contains("@") ? baseline + " " + parameters : rule.toString();
    }
}
