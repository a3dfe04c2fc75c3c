package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Selection;
import io.cmdp4j.trainers.internal.workers.Shard;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * The candidates that were chosen.
 *
 * @param byParty for each product, or once for all of them, the members of its mixture
 */
public record Picks(List<List<Pick>> byParty) implements Selection {
    /**
     * A member of a mixture.
     *
     * @param weight its chance
     * @param candidate its name
     */
    public record Pick(double weight, Candidate candidate) implements Serializable {}

    @Override
    public Mixture of(Shard shard, int product) {
        return mixture(product, candidate -> shard.policy(product, candidate));
    }

    Mixture mixture(int product, Function<Candidate, Policy> policies) {
        return new Mixture(byParty.get(byParty.size() == 1 ? 0 : product).stream()
                .map(pick -> new Mixture.Member(pick.weight(), policies.apply(pick.candidate())))
                .toList());
    }
}
