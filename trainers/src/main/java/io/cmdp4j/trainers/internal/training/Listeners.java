package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.time.Duration;
import java.util.List;

/**
 * Several listeners as one.
 *
 * @param all the listeners, in the order in which they are told
 * @param tellsPhases whether they hear of phases
 */
public record Listeners(List<TrainingListener> all, boolean tellsPhases) implements TrainingListener {
    /** Stands in while a program has given no listener, so that no warning is lost. */
    public static final TrainingListener LOGGING = new TrainingListener() {
        @Override
        public void warned(String message) {
            System.getLogger("io.cmdp4j").log(System.Logger.Level.WARNING, message);
        }
    };

    /** The listeners so far, and one more. */
    public static TrainingListener adding(TrainingListener earlier, TrainingListener added) {
        return earlier.equals(LOGGING) ? added : new Listeners(List.of(earlier, added));
    }

    /** Listeners that hear of everything. */
    public Listeners(List<TrainingListener> all) {
        this(all, true);
    }

    @Override
    public void phaseStarted(String description) {
        if (tellsPhases) {
            all.forEach(listener -> listener.phaseStarted(description));
        }
    }

    @Override
    public void iterationEnded(Iteration iteration) {
        all.forEach(listener -> listener.iterationEnded(iteration));
    }

    @Override
    public void resumed(List<Iteration> history) {
        all.forEach(listener -> listener.resumed(history));
    }

    @Override
    public void checkpointed(Duration took) {
        all.forEach(listener -> listener.checkpointed(took));
    }

    @Override
    public void warned(String message) {
        all.forEach(listener -> listener.warned(message));
    }

    @Override
    public boolean shouldStop() {
        return all.stream().anyMatch(TrainingListener::shouldStop);
    }
}
