package io.cmdp4j.planning.internal.operations;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.report.Report;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.Provenance;
import io.cmdp4j.planning.internal.run.RoundLog;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.RunWriter;
import io.cmdp4j.planning.internal.run.Site;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.Listeners;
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

    private final Job job;
    private final Path jobFile;
    private final Instant start;
    private final JobOperations operations;
    private final JobOperations.Prepared training;

    /** A training that began with reading its job. Throws if the method does not suit the job or the machine. */
    public RunTraining(Job job, Path jobFile, Instant start) {
        this.job = job;
        this.jobFile = jobFile;
        this.start = start;
        operations = JobOperations.of(job);
        training = operations.prepare();
    }

    /**
     * Trains and writes the folder.
     *
     * @param afterwards adds to an outcome that is already safe in the folder, as a bound that takes minutes does
     */
    public Outcome run(Site site, Existing existing, TrainingListener listener, UnaryOperator<Outcome> afterwards) {
        Path folder = site.folder();
        if (existing == Existing.RESUME) {
            Optional<Job> earlier = RunWriter.baselinesToResume(folder, job).map(job::comparedWith);
            if (earlier.isPresent()) {
                return new RunTraining(earlier.get(), jobFile, start).run(site, existing, listener, afterwards);
            }
            RunWriter.checkSameJob(folder, job);
            training.checkResumable(RunFolder.checkpointsOf(folder));
        }
        try (RunWriter run = existing == Existing.RESUME
                ? RunWriter.resume(folder, job)
                : RunWriter.create(folder, job, existing == Existing.OVERWRITE)) {
            site.publish();
            JobOperations.Trained trained = train(site, run, listener);
            run.writePolicies(trained.policies());
            write(site, run, trained, trained.outcome());
            Outcome outcome = job.onItsThreads(() -> afterwards.apply(trained.outcome()));
            if (!outcome.equals(trained.outcome())) {
                write(site, run, trained, outcome);
            }
            return outcome;
        }
    }

    private JobOperations.Trained train(Site site, RunWriter run, TrainingListener listener) {
        TrainingListener publisher = new TrainingListener() {
            @Override
            public void checkpointed(Duration took) {
                site.publish();
            }
        };
        try (RoundLog metrics = run.metrics(operations.roundFigures());
                RoundLog events = run.events(operations.roundFigures())) {
            return training.run(
                    new Listeners(List.of(listener, metrics, events, publisher)),
                    RunFolder.checkpointsOf(site.folder()),
                    site.venue());
        }
    }

    private void write(Site site, RunWriter run, JobOperations.Trained trained, Outcome outcome) {
        ObjectNode result = outcome.toJson()
                .set(
                        "provenance",
                        Provenance.of(
                                jobFile,
                                job,
                                trained.rounds().size(),
                                trained.engine(),
                                Duration.between(start, Instant.now())));
        run.writeResult(
                outcome,
                result,
                Report.of(outcome, result, operations.roundFigures(), trained.rounds(), trained.comparison()));
        site.publish();
    }
}
