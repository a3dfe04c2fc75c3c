package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.NamedRule;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** The name of a policy that a product might use. */
public sealed interface Candidate extends Serializable {

    /** The mixture of some candidates' policies. */
    static Mixture mixture(List<Share> shares, Function<Candidate, Policy> policies) {
        return new Mixture(shares.stream()
                .map(share -> new Mixture.Member(share.weight(), policies.apply(share.candidate())))
                .toList());
    }

    /**
     * A member of a mixture or a blend.
     *
     * @param weight its chance
     * @param candidate its name
     */
    record Share(double weight, Candidate candidate) implements Serializable {}

    /**
     * A {@link Blend} of others.
     *
     * @param shares its members
     */
    record Blended(List<Share> shares) implements Candidate {}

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
