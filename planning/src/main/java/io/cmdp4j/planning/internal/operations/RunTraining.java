package io.cmdp4j.planning.internal.operations;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.report.Report;
import io.cmdp4j.planning.internal.results.DriverResults;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.Provenance;
import io.cmdp4j.planning.internal.run.RoundLog;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.RunStore;
import io.cmdp4j.planning.internal.run.RunWriter;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;

/** Trains a job into a run folder. */
public final class RunTraining {
    /** What to do about a run that the folder already holds. */
    public enum Existing {
        /** Refuse to start. */
        REFUSE,
        /** Go on from its last checkpoint. */
        RESUME,
        /** Replace it, once the new one is complete. */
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
        try (RunWriter run = new RunWriter(backend.store())) {
            try {
                if (existing == Existing.RESUME) {
                    return resume(run, backend, listener, afterwards);
                }
                run.create(job, existing == Existing.OVERWRITE);
                return train(run, backend, listener, afterwards);
            } catch (RuntimeException e) {
                throw run.runInUse()
                        .map(sentence -> saying(sentence, e, listener))
                        .orElse(e);
            } catch (Error e) {
                run.runInUse().ifPresent(listener::warned);
                throw e;
            }
        }
    }

    /** Adds a sentence to an error that is worded for the user. Any other keeps its type, and gets a warning. */
    private static RuntimeException saying(String sentence, RuntimeException error, TrainingListener listener) {
        String message = error.getMessage() + " " + sentence;
        if (error instanceof UncheckedIOException failure) {
            return new UncheckedIOException(message, failure.getCause());
        }
        if (error instanceof InvalidInputException) {
            return new InvalidInputException(message, error);
        }
        if (!(error instanceof CancellationException)) {
            listener.warned(sentence);
        }
        return error;
    }

    private Outcome resume(
            RunWriter run, TrainingBackend backend, TrainingListener listener, UnaryOperator<Outcome> afterwards) {
        Optional<JsonNode> stored = run.storedJob();
        Optional<ResolvedJob> earlier = stored.flatMap(job::asBegun);
        if (earlier.isPresent()) {
            return new RunTraining(earlier.get(), jobName, start).resume(run, backend, listener, afterwards);
        }
        stored.ifPresent(begun -> run.checkSameJob(begun, job));
        if (run.isFinished()
                && stored.filter(begun -> isOfEarlierLearner(begun, backend.store()))
                        .isPresent()) {
            return job.onItsThreads(() -> afterwards.apply(evaluatedAsItIs(backend.store())));
        }
        training.checkResumable(run.checkpoints());
        run.resume(job);
        return train(run, backend, listener, afterwards);
    }

    /** Once finished, such a run stays as it is. Training it again would change what it does. */
    private boolean isOfEarlierLearner(JsonNode stored, RunStore store) {
        if (Dynamics.copiesOf(job.problem()).isPresent()) {
            return Json.differences(stored.path("training"), job.resolved().path("training"))
                            .isEmpty()
                    && !Json.read(
                            store.fetch(RunFolder.RESULT),
                            Outcome.FORMAT,
                            result -> result.path("provenance").has(Provenance.STEPS));
        }
        String rounds = "/training/" + Training.ITERATIONS.name();
        return job.forecast().isPresent()
                && stored.path("format").asInt() < ResolvedJob.FORMAT
                && stored.at(rounds).asInt() == job.resolved().at(rounds).asInt();
    }

    /** Of the folder, only a report that is missing is written. */
    private Outcome evaluatedAsItIs(RunStore store) {
        List.of(RunFolder.POLICY, RunFolder.WEIGHTS, RunFolder.BASELINES, RunFolder.RESULT)
                .forEach(store::fetch);
        RunFolder run = RunFolder.open(store.folder());
        Outcome outcome =
                operations.evaluate(run, job, List.of(), job.settings().get(Training.SEED), false);
        if (!store.has(RunFolder.REPORT)) {
            List<Iteration> rounds = job.forecast().isPresent()
                    ? List.of()
                    : RoundLog.episodicRounds(
                            store.fetch(RunFolder.METRICS),
                            job.problem().constraints().size());
            ObjectNode result = outcome.toJson().set("provenance", Json.tree(run.provenance()));
            SafeFiles.write(
                    store.folder().resolve(RunFolder.REPORT),
                    Report.of(outcome, result, operations.roundFigures(), rounds, Optional.empty()));
            store.publish();
        }
        return outcome;
    }

    private Outcome train(
            RunWriter run, TrainingBackend backend, TrainingListener listener, UnaryOperator<Outcome> afterwards) {
        JobOperations.Trained trained = learn(run, backend, listener);
        run.writePolicies(trained.policies());
        write(run, trained, trained.outcome());
        Outcome outcome = job.onItsThreads(() -> afterwards.apply(trained.outcome()));
        if (!outcome.equals(trained.outcome())) {
            write(run, trained, outcome);
        }
        return outcome;
    }

    private JobOperations.Trained learn(RunWriter run, TrainingBackend backend, TrainingListener listener) {
        TrainingListener publisher = new TrainingListener() {
            @Override
            public void checkpointed(Duration took) {
                backend.store().publish();
            }
        };
        try (RoundLog metrics = run.metrics(operations.roundFigures());
                RoundLog events = run.events(operations.roundFigures())) {
            return training.run(
                    new Listeners(List.of(listener, metrics, events, publisher)),
                    run.checkpoints(),
                    backend.cluster(run.place()));
        }
    }

    private void write(RunWriter run, JobOperations.Trained trained, Outcome outcome) {
        ObjectNode result = DriverResults.into(outcome.toJson(), job)
                .set(
                        "provenance",
                        Provenance.of(
                                jobName,
                                job,
                                trained.rounds(),
                                trained.engine(),
                                Duration.between(start, Instant.now())));
        run.writeResult(
                outcome,
                result,
                Report.of(outcome, result, operations.roundFigures(), trained.rounds(), trained.comparison()));
    }
}
