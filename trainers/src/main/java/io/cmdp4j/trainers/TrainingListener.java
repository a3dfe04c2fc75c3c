package io.cmdp4j.trainers;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;

/** Watches training. Calls come one at a time, and an exception from one ends the training. */
public interface TrainingListener {

    /** A phase outside the loop begins, such as tuning a baseline or the final evaluation. */
    default void phaseStarted(String description) {}

    /** A round of the loop is done. */
    default void iterationEnded(Iteration iteration) {}

    /** Training goes on from a checkpoint. By default its rounds are told again, so that each is seen exactly once. */
    default void resumed(List<Iteration> history) {
        history.forEach(this::iterationEnded);
    }

    /** So long was just spent on a checkpoint. */
    default void checkpointed(Duration took) {}

    /**
     * Something went wrong that training gets past, such as a checkpoint that is damaged or cannot be written. At the
     * end, each of the result's warnings is told too.
     */
    default void warned(String message) {}

    /**
     * Asked after each round and phase, and between the passes of tuning and of the final choice. If true, training
     * writes a checkpoint and throws a {@link CancellationException}.
     */
    default boolean shouldStop() {
        return false;
    }
}
