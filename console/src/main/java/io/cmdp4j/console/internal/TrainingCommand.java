package io.cmdp4j.console.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.operations.RunTraining;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Trains a job and writes its run folder, at whatever {@link TrainingBackend}. */
public abstract class TrainingCommand extends Subcommand {
    @Mixin
    protected JobOptions options = new JobOptions();

    @Option(
            names = "--overwrite",
            description = "Replaces the run that the folder holds, once the new one is complete.")
    boolean overwrite;

    @Option(
            names = "--resume",
            description = "Goes on from the folder's last checkpoint, or trains on with more iterations.")
    boolean resume;

    @Mixin
    BoundOption bound = new BoundOption();

    /** Opens the backend for a job that has been checked. */
    protected abstract TrainingBackend backend(ResolvedJob job, boolean resumes);

    @Override
    public Integer call() {
        return train(job -> backend(job, resume), new TrainingListener() {})
                .map(Summary::exitCode)
                .orElse(ExitCode.FAILURE);
    }

    /** Whether an earlier run is to go on. */
    protected final boolean resumes() {
        return resume;
    }

    /** Trains the job with some more changes, and prints the result. It is empty if the user stopped the training. */
    protected final Optional<Outcome> train(
            Function<ResolvedJob, TrainingBackend> backends, TrainingListener listener, String... changes) {
        Instant start = Instant.now();
        if (resume && overwrite) {
            throw new InvalidInputException(
                    "--resume goes on with the earlier run and --overwrite replaces it. Give only one.");
        }
        Job read = read(options, changes);
        ResolvedJob job = read.resolved();
        RunTraining training = read.training();
        try (TrainingBackend backend = backends.apply(job)) {
            try {
                return Optional.of(train(job, training, backend, listener, start));
            } catch (InvalidInputException e) {
                throw new InvalidInputException(
                        String.valueOf(e.getMessage())
                                .replace(backend.store().folder().toString(), backend.address()),
                        e);
            }
        } catch (CancellationException stopped) {
            return Optional.empty();
        }
    }

    private Outcome train(
            ResolvedJob job, RunTraining training, TrainingBackend backend, TrainingListener listener, Instant start) {
        Outcome outcome;
        try (Interruption interruption = new Interruption(err(), advice(backend));
                Progress progress = new Progress(err(), JobOperations.of(job).roundFigures(), true)) {
            outcome = training.run(
                    backend,
                    resume
                            ? RunTraining.Existing.RESUME
                            : overwrite ? RunTraining.Existing.OVERWRITE : RunTraining.Existing.REFUSE,
                    new Listeners(List.of(interruption, progress, listener)),
                    trained -> bound.addTo(trained, job, trained.shadowPrices(), err()));
        }
        out().print(Summary.of(outcome));
        out().println("\nWrote " + backend.address() + " in "
                + Progress.time(Duration.between(start, Instant.now()).toMillis() / 1000.0) + ". Open "
                + backend.address() + "/" + RunFolder.REPORT + " for the report.");
        return outcome;
    }

    /** The folder that the user named, given a run's own address. */
    protected String outFolder(TrainingBackend backend) {
        return backend.address();
    }

    /** What to tell a user who stops the training. */
    private String advice(TrainingBackend backend) {
        return (backend.store().has(RunFolder.RESULT) ? "The last finished run still orders. " : "")
                + "To go on, repeat the command " + (overwrite ? "without --overwrite and " : "")
                + "with --resume --out " + outFolder(backend);
    }
}
