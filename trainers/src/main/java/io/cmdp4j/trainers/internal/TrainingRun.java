package io.cmdp4j.trainers.internal;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** A training that has been checked, and is ready to run. */
public final class TrainingRun {
    private final Problem problem;
    private final Settings stated;
    private final Plan plan;

    /** Throws if the method does not suit the problem or the machine. */
    public TrainingRun(Problem problem, Settings stated) {
        this.problem = problem;
        this.stated = stated;
        plan = working(stated, () -> {
            Lagrangian lagrangian = new Lagrangian(problem);
            return stated.get(Training.METHOD) == Training.Method.EXACT
                    ? new ExactPlan(lagrangian, stated)
                    : new LearningPlan(lagrangian, Recipe.of(lagrangian, stated));
        });
    }

    /** Throws if a folder's checkpoints are those of another training. It writes nothing. */
    public void checkResumable(Path checkpoints) {
        journal(Optional.of(checkpoints), new TrainingListener() {});
    }

    /** Trains, from the newest checkpoint if there is one. */
    public TrainingResult run(TrainingListener listener, Optional<Path> checkpoints, Workers.Venue venue) {
        Optional<FolderLock> lock = checkpoints.map(FolderLock::on);
        try {
            return working(stated, () -> plan.carryOut(journal(checkpoints, listener), venue));
        } finally {
            lock.ifPresent(FolderLock::close);
        }
    }

    /** Works on the threads that the settings allow, and words a model that is out of reach for the user. */
    static <T> T working(Settings stated, Supplier<T> work) {
        try {
            return stated.find(Training.THREADS)
                    .map(threads -> Parallel.onThreads(threads, work))
                    .orElseGet(work);
        } catch (OutOfReachException e) {
            Training.Method method = stated.get(Training.METHOD);
            throw e.explained(
                    "The method " + Words.lowerCase(method) + " cannot solve this",
                    "Use the method " + (method == Training.Method.TABULAR ? "exact, " : "") + "neural or linear.");
        }
    }

    private Journal journal(Optional<Path> checkpoints, TrainingListener listener) {
        return new Journal(checkpoints, () -> Identity.of(problem, stated), plan.iterations(), listener);
    }
}
