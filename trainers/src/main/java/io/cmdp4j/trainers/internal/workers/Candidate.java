package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.NamedRule;
import java.io.Serializable;
import java.util.List;

/** The name of a policy that a product might use. */
public sealed interface Candidate extends Serializable {

    /**
     * One that the learner kept.
     *
     * @param index its place among the product's snapshots
     */
    record Snapshot(int index) implements Candidate {}

    /**
     * A classic rule.
     *
     * @param baseline the baseline's place in the problem
     * @param parameters the rule's place in that baseline's family
     */
    record Rule(int baseline, List<Integer> parameters) implements Candidate {
        /** The rule of one of a problem's products. */
        public Policy of(Problem problem, int product) {
            return NamedRule.of(problem, problem.baselines().get(baseline), product, parameters);
        }
    }
}
