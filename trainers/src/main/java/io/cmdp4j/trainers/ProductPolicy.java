package io.cmdp4j.trainers;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One product's part of a {@link TrainedPolicy}.
 *
 * @param name the product's name
 * @param stateNames the numbers of a state, in order
 * @param valueNames for each of those that is a category, the names of its values
 * @param actionNames the actions by index; for inventory, the order quantities
 * @param mixture the policy, which for all but a few products has one member
 */
public record ProductPolicy(
        String name,
        List<String> stateNames,
        Map<String, List<String>> valueNames,
        List<String> actionNames,
        Mixture mixture) {
    /** Copies the lists. */
    public ProductPolicy {
        stateNames = List.copyOf(stateNames);
        valueNames = Collections.unmodifiableMap(new TreeMap<>(valueNames));
        actionNames = List.copyOf(actionNames);
    }

    /** The member of the mixture that a seed draws for this product. */
    public Policy member(long seed) {
        return mixture.select(RandomStream.of(seed, "member", name, 0).nextDouble());
    }
}
