package io.cmdp4j.trainers;

/** Watches training. Calls come one at a time, and an exception from one ends the training. */
public interface TrainingListener {
    /** A phase outside the loop begins, such as tuning a baseline or the final evaluation. */
    default void phaseStarted(String description) {}

    /** A round of the loop is done. */
    default void iterationEnded(Iteration iteration) {}
}
