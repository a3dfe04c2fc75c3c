package io.cmdp4j.core;

import java.util.List;

/**
 * A simulator that can only be reset and stepped, as in Gymnasium. One thread uses it at a time, and it is never
 * copied.
 *
 * <p>It trains with the method {@code neural}, on the actions that it takes. Unlike an {@link Environment} it gives no
 * common random numbers, so intervals are wider, and no exact resume: a resumed training begins with a reset.
 */
public interface Simulator {

    /** A name that is unique within a problem. */
    default String name() {
        return getClass().getSimpleName();
    }

    /** One name for each number in a state. */
    List<String> stateNames();

    /** One name for each action. */
    List<String> actionNames();

    /** One name for each number that a step reports. */
    List<String> measureNames();

    /** Begins an episode and returns its first state. The seed may be ignored; results then differ from run to run. */
    double[] reset(long seed);

    /** Plays one period. */
    Transition step(int action);

    /** Which actions each state allows: by default, all. */
    default ActionMask mask() {
        return ActionMask.ALL;
    }

    /**
     * What a step led to. Its arrays are copied at once, so a simulator may use them again.
     *
     * @param state the next state
     * @param measures every measure of this period
     * @param terminated whether the episode has reached its end
     * @param truncated whether it was cut off, by a time limit say, where it could have gone on
     */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    record Transition(double[] state, double[] measures, boolean terminated, boolean truncated) {}
}
