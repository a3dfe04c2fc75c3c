package io.cmdp4j.planning.internal.operations;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.report.Report;
import io.cmdp4j.planning.internal.results.DriverResults;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.Provenance;
import io.cmdp4j.planning.internal.run.RoundLog;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.RunWriter;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Trains a job into a run folder. */
public final class RunTraining {
    /** What to do about a run that the folder already holds. */
    public enum Existing {
        /** Refuse to start. */
        REFUSE,
        /** Go on from its last checkpoint. */
        RESUME,
        /** Remove it. */
        OVERWRITE
    }

    private final ResolvedJob job;
    private final String jobName;
    private final Instant start;
    private final JobOperations operations;
    private final JobOperations.Prepared training;

    /** A training that began with reading its job. Throws if the method does not suit the job or the machine. */
    public RunTraining(ResolvedJob job, String jobName, Instant start) {
        this.job = job;
        this.jobName = jobName;
        this.start = start;
        operations = JobOperations.of(job);
        training = operations.prepare();
    }

    /**
     * Trains and writes the folder.
     *
     * @param afterwards adds to an outcome that is already safe in the folder, as a bound that takes minutes does
     */
    public Outcome run(
            TrainingBackend backend, Existing existing, TrainingListener listener, UnaryOperator<Outcome> afterwards) {
        Path folder = backend.folder();
        if (existing == Existing.RESUME) {
            Optional<JsonNode> stored = RunWriter.storedJob(folder);
            Optional<ResolvedJob> earlier = stored.flatMap(job::asBegun);
            if (earlier.isPresent()) {
                return new RunTraining(earlier.get(), jobName, start).run(backend, existing, listener, afterwards);
            }
            RunWriter.checkSameJob(folder, job);
            if (stored.filter(begun -> isFinishedByEarlierLearner(folder, begun))
                    .isPresent()) {
                return job.onItsThreads(() -> afterwards.apply(evaluatedAsItIs(folder)));
            }
            training.checkResumable(RunFolder.checkpointsOf(folder));
        }
        try (RunWriter run = existing == Existing.RESUME
                ? RunWriter.resume(folder, job)
                : RunWriter.create(folder, job, existing == Existing.OVERWRITE)) {
            backend.publish();
            JobOperations.Trained trained = train(backend, run, listener);
            run.writePolicies(trained.policies());
            write(backend, run, trained, trained.outcome());
            Outcome outcome = job.onItsThreads(() -> afterwards.apply(trained.outcome()));
            if (!outcome.equals(trained.outcome())) {
                write(backend, run, trained, outcome);
            }
            return outcome;
        }
    }

    /** Such a run has nothing left to do, and stays as it is. Training it again would change what it orders. */
    private boolean isFinishedByEarlierLearner(Path folder, JsonNode stored) {
        String rounds = "/training/" + Training.ITERATIONS.name();
        return job.forecast().isPresent()
                && stored.path("format").asInt() < ResolvedJob.FORMAT
                && stored.at(rounds).asInt() == job.resolved().at(rounds).asInt()
                && Files.exists(folder.resolve(RunFolder.RESULT));
    }

    /** Of the folder, only a report that is missing is written. */
    private Outcome evaluatedAsItIs(Path folder) {
        RunFolder run = RunFolder.open(folder);
        Outcome outcome =
                operations.evaluate(run, job, List.of(), job.settings().get(Training.SEED), false);
        if (!Files.exists(folder.resolve(RunFolder.REPORT))) {
            ObjectNode result = outcome.toJson().set("provenance", Json.tree(run.provenance()));
            SafeFiles.write(
                    folder.resolve(RunFolder.REPORT),
                    Report.of(outcome, result, operations.roundFigures(), List.of(), Optional.empty()));
        }
        return outcome;
    }

    private JobOperations.Trained train(TrainingBackend backend, RunWriter run, TrainingListener listener) {
        TrainingListener publisher = new TrainingListener() {
            @Override
            public void checkpointed(Duration took) {
                backend.publish();
            }
        };
        try (RoundLog metrics = run.metrics(operations.roundFigures());
                RoundLog events = run.events(operations.roundFigures())) {
            return training.run(new Listeners(List.of(listener, metrics, events, publisher)), backend);
        }
    }

    private void write(TrainingBackend backend, RunWriter run, JobOperations.Trained trained, Outcome outcome) {
        ObjectNode result = DriverResults.into(outcome.toJson(), job)
                .set(
                        "provenance",
                        Provenance.of(
                                jobName,
                                job,
                                trained.rounds().size(),
                                trained.engine(),
                                Duration.between(start, Instant.now())));
        run.writeResult(
                outcome,
                result,
                Report.of(outcome, result, operations.roundFigures(), trained.rounds(), trained.comparison()));
        backend.publish();
    }
}
