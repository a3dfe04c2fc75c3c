package io.cmdp4j.core;

import java.util.stream.IntStream;

/**
 * Which actions a state allows. Any lambda will do; {@link #ALL} and a {@link Ceiling} are plain data, so that a stored
 * or exported policy can carry them.
 */
@FunctionalInterface
public interface ActionMask {
    /** Allows every action in every state. */
    ActionMask ALL = (state, action) -> true;

    /** Whether the action may be taken in the state. */
    boolean allows(double[] state, int action);

    /** In a row of scores, one for each action, overwrites those of the actions that the state does not allow. */
    default void conceal(double[] state, float[] scores, int from, int actionCount, float replacement) {
        for (int action = 0; action < actionCount; action++) {
            if (!allows(state, action)) {
                scores[from + action] = replacement;
            }
        }
    }

    /** The actions that a state allows, in rising order. Override it where there are too many to try each. */
    default int[] allowed(double[] state, int actionCount) {
        return IntStream.range(0, actionCount)
                .filter(action -> allows(state, action))
                .toArray();
    }
}
