package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.PolicySelection;
import io.cmdp4j.trainers.internal.workers.Shard;
import java.util.List;
import java.util.function.Function;

/**
 * The candidates that were chosen.
 *
 * @param byGroup for each product, or once for all of them, the members of its mixture
 */
public record ChosenPolicies(List<List<Candidate.Share>> byGroup) implements PolicySelection {
    @Override
    public Mixture of(Shard shard, int product) {
        return mixture(product, candidate -> shard.policy(product, candidate));
    }

    Mixture mixture(int product, Function<Candidate, Policy> policies) {
        return Candidate.mixture(byGroup.get(byGroup.size() == 1 ? 0 : product), policies);
    }
}
