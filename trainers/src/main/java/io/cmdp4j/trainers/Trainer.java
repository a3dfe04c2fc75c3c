package io.cmdp4j.trainers;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;

/** Finds policies of least cost that keep a problem's limits, and compares them with its tuned baselines. */
public final class Trainer {
    private final Settings settings;
    private final TrainingListener listener;

    /** A trainer with the default settings. */
    public Trainer() {
        this(Settings.defaults());
    }

    /** A trainer with values for the keys of {@link Training}, and for {@link Evaluator#PERIODS}. */
    public Trainer(Settings settings) {
        this(settings, new TrainingListener() {});
    }

    private Trainer(Settings settings, TrainingListener listener) {
        this.settings = settings;
        this.listener = listener;
    }

    /** The same trainer, reporting to one more listener. */
    public Trainer watchedBy(TrainingListener watcher) {
        return new Trainer(settings, new TrainingListener() {
            @Override
            public void phaseStarted(String description) {
                listener.phaseStarted(description);
                watcher.phaseStarted(description);
            }

            @Override
            public void iterationEnded(Iteration iteration) {
                listener.iterationEnded(iteration);
                watcher.iterationEnded(iteration);
            }
        });
    }

    /** Throws what {@link #train} would throw at its start: for a device that is absent, say. */
    public void check(Problem problem) {
        new TrainingRun(problem, settings, listener).check();
    }

    /**
     * Tunes the baselines, trains, and evaluates everything on fresh random numbers. Equal settings give equal results on
     * one machine. If the limits cannot be met, the result holds the policy that came closest.
     */
    public TrainingResult train(Problem problem) {
        return new TrainingRun(problem, settings, listener).run();
    }
}
