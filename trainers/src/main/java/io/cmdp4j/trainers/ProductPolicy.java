package io.cmdp4j.trainers;

import io.cmdp4j.core.Mixture;
import java.util.List;

/**
 * One product's part of a {@link TrainedPolicy}.
 *
 * @param name the product's name
 * @param stateNames the numbers of a state, in order
 * @param actionNames the actions by index; for inventory, the order quantities
 * @param mixture the policy, which for all but a few products has one member
 */
public record ProductPolicy(String name, List<String> stateNames, List<String> actionNames, Mixture mixture) {
    /** Copies the lists. */
    public ProductPolicy {
        stateNames = List.copyOf(stateNames);
        actionNames = List.copyOf(actionNames);
    }
}
