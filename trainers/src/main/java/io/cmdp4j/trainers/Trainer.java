package io.cmdp4j.trainers;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.internal.training.Frontier;
import io.cmdp4j.trainers.internal.training.Listeners;
import io.cmdp4j.trainers.internal.training.TrainingRun;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Finds policies of least cost that keep a problem's limits, and compares them with its tuned baselines. */
public final class Trainer {
    private final Settings settings;
    private final TrainingListener listener;
    private final Optional<Path> checkpoints;

    /** A trainer with the default settings. */
    public Trainer() {
        this(Settings.defaults());
    }

    /** A trainer with values for the keys of {@link Training}, and for {@link Evaluator#PERIODS}. */
    public Trainer(Settings settings) {
        this(settings, Listeners.LOGGING, Optional.empty());
    }

    private Trainer(Settings settings, TrainingListener listener, Optional<Path> checkpoints) {
        this.settings = settings;
        this.listener = listener;
        this.checkpoints = checkpoints;
    }

    /** The same trainer, reporting to one more listener. Without any, warnings go to the {@link System.Logger}. */
    public Trainer watchedBy(TrainingListener watcher) {
        return new Trainer(settings, Listeners.adding(listener, watcher), checkpoints);
    }

    /**
     * The same trainer, writing checkpoints to a folder and going on from the newest that is there. The result is that
     * of an unbroken training. The problem and the settings must be as they were, except that there may be more
     * iterations.
     */
    public Trainer checkpointingIn(Path folder) {
        return new Trainer(settings, listener, Optional.of(folder));
    }

    /** Throws what {@link #train} would throw at its start: for a device that is absent, say. It writes nothing. */
    public void check(Problem problem) {
        checkpoints.ifPresent(new TrainingRun(problem, settings)::checkResumable);
    }

    /**
     * Tunes the baselines, trains, and evaluates everything on fresh random numbers. Equal settings give equal results
     * on one machine. If the limits cannot be met, the result holds the policy that came closest.
     */
    public TrainingResult train(Problem problem) {
        return new TrainingRun(problem, settings).run(listener, checkpoints, Cluster.LOCAL);
    }

    /**
     * Trains for each list of limits in turn. The lists must differ in their values alone, and neighbours should be
     * close: with the methods {@code neural} and {@code linear}, each point after the first starts from the one before
     * and takes a fraction of the time. Evaluations are then shorter by default. No checkpoints are written.
     */
    public List<TrainingResult> frontier(Problem problem, List<List<Constraint>> points) {
        return Frontier.of(problem, points, settings, listener);
    }
}
