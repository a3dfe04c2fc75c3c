package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.copies.CopiesFactory;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import io.cmdp4j.trainers.internal.exact.TabularFactory;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.linear.LinearFactory;
import io.cmdp4j.trainers.internal.log.LogFactory;
import io.cmdp4j.trainers.internal.neural.NeuralFactory;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** A training that has been checked, and is ready to run. */
public final class TrainingRun {
    private final Settings stated;
    private final Lagrangian lagrangian;

    /** The rounds of the loop that are planned. */
    private final int iterations;

    private final BiFunction<Checkpointer, Cluster, TrainingResult> method;

    /** Throws if the method does not suit the problem or the machine. */
    public TrainingRun(Problem problem, Settings stated) {
        this(problem, stated, Optional.empty());
    }

    TrainingRun(Problem problem, Settings stated, Optional<Start> given) {
        this.stated = stated;
        lagrangian = new Lagrangian(problem);
        if (stated.find(Training.START_FROM).isPresent()
                && (problem.isCoupled()
                        || Dynamics.isRecorded(problem)
                        || stated.get(Training.METHOD) == Training.Method.EXACT)) {
            throw new InvalidInputException(
                    "start_from is " + stated.get(Training.START_FROM)
                            + ", but the method exact, a log and products that are cleared together do not start from a policy. Leave it out.");
        }
        Optional<Start> start = given.or(() -> Start.named(stated, problem));
        if (problem.isCoupled()) {
            CoupledTraining coupled = working(stated, () -> new CoupledTraining(lagrangian, stated));
            iterations = coupled.planned();
            method = (checkpointer, cluster) -> coupled.train(checkpointer);
        } else if (Dynamics.copiesOf(problem).isPresent()) {
            iterations = new CopiesFactory(lagrangian, stated, start.isPresent())
                    .settings()
                    .get(Training.ITERATIONS);
            method = (checkpointer, cluster) -> CopiesTraining.train(lagrangian, stated, start, checkpointer);
        } else if (Dynamics.isRecorded(problem)) {
            LogFactory factory = working(stated, () -> new LogFactory(lagrangian, stated));
            iterations = factory.settings().get(Training.ITERATIONS);
            method = (checkpointer, cluster) -> LogTraining.train(lagrangian, factory, checkpointer);
        } else if (stated.get(Training.METHOD) == Training.Method.EXACT) {
            ExactTraining exact = working(stated, () -> new ExactTraining(lagrangian, stated));
            iterations = 0;
            method = (checkpointer, cluster) -> exact.train(checkpointer);
        } else {
            LearnerFactory factory = working(stated, () -> learnerFactory(lagrangian, stated));
            iterations = factory.settings().get(Training.ITERATIONS);
            method = (checkpointer, cluster) -> {
                if (start.isPresent() && !cluster.equals(Cluster.LOCAL)) {
                    throw new InvalidInputException(
                            "start_from is set, but a cluster cannot start from a run. Leave it out, or train on one machine.");
                }
                LearnerFactory used = checkpointer.mayShareNetworks() || factory.block() == 1
                        ? factory
                        : learnerFactory(lagrangian, stated.with(Training.NETWORKS, Training.Networks.OWN));
                return new TrainingPhases(used, cluster.workers(lagrangian, used), false)
                        .train(lagrangian, start, checkpointer);
            };
        }
    }

    /** The factory of the method that the settings name, which is not {@code exact}. */
    public static LearnerFactory learnerFactory(Lagrangian lagrangian, Settings stated) {
        return switch (stated.get(Training.METHOD)) {
            case TABULAR -> new TabularFactory(lagrangian, stated);
            case LINEAR -> new LinearFactory(lagrangian, stated);
            case NEURAL -> new NeuralFactory(lagrangian, stated);
            case EXACT -> throw new IllegalArgumentException("The method exact has no loop.");
        };
    }

    /** Throws if a folder's checkpoints are those of another training. It writes nothing. */
    public void checkResumable(Path checkpoints) {
        checkpointer(Optional.of(checkpoints), new TrainingListener() {});
    }

    /** Trains, from the newest checkpoint if there is one. */
    public TrainingResult run(TrainingListener listener, Optional<Path> checkpoints, Cluster cluster) {
        IgnoredKeys.warnings(lagrangian.problem(), stated).forEach(listener::warned);
        return train(listener, checkpoints, cluster);
    }

    /** The same, for a caller that has warned of the settings already. */
    TrainingResult train(TrainingListener listener, Optional<Path> checkpoints, Cluster cluster) {
        Optional<FolderLock> lock = checkpoints.map(FolderLock::on);
        try {
            TrainingResult result = working(stated, () -> method.apply(checkpointer(checkpoints, listener), cluster));
            result.warnings().forEach(listener::warned);
            return result;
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

    private Checkpointer checkpointer(Optional<Path> checkpoints, TrainingListener listener) {
        return new Checkpointer(
                checkpoints, () -> JobFingerprint.of(lagrangian.problem(), stated), iterations, listener);
    }
}
