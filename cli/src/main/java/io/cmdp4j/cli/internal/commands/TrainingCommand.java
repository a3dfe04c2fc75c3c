package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.Provenance;
import io.cmdp4j.planning.internal.run.RoundLog;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.RunWriter;
import io.cmdp4j.planning.internal.run.Site;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.Listeners;
import io.cmdp4j.trainers.internal.TrainingRun;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Trains a job and writes its run folder, at whatever {@link Site}. */
public abstract class TrainingCommand extends Subcommand {
    @Mixin
    JobOptions options = new JobOptions();

    @Option(names = "--overwrite", description = "Replaces the run that the folder holds.")
    boolean overwrite;

    @Option(
            names = "--resume",
            description = "Goes on from the folder's last checkpoint, or trains on with more iterations.")
    boolean resume;

    @Mixin
    BoundOption bound = new BoundOption();

    /** Opens the site for a job that has been checked. */
    protected abstract Site site(Job job, boolean resumes, boolean overwrites);

    @Override
    public final Integer call() {
        Instant start = Instant.now();
        if (resume && overwrite) {
            throw new InvalidInputException(
                    "--resume keeps the earlier run and --overwrite removes it. Give only one.");
        }
        Job job = noted(options.read(reader()));
        TrainingRun training = new TrainingRun(job.problem(), job.settings());
        try (Site site = site(job, resume, overwrite)) {
            try {
                return train(job, training, site, start);
            } catch (InvalidInputException e) {
                throw new InvalidInputException(
                        String.valueOf(e.getMessage()).replace(site.folder().toString(), site.address()), e);
            }
        } catch (CancellationException stopped) {
            return ExitCode.FAILURE;
        }
    }

    private int train(Job job, TrainingRun training, Site site, Instant start) {
        Path folder = site.folder();
        if (resume) {
            RunWriter.checkSameJob(folder, job);
            training.checkResumable(RunFolder.checkpointsOf(folder));
        }
        try (RunWriter run = resume ? RunWriter.resume(folder, job) : RunWriter.create(folder, job, overwrite);
                Interruption interruption = new Interruption(err(), site.address())) {
            site.publish();
            TrainingResult result = watch(training, job.problem(), site, run, interruption);
            Consumer<Outcome> write = found -> {
                run.writeResult(
                        found,
                        result.history(),
                        Provenance.of(options.file, job, result, Duration.between(start, Instant.now())));
                site.publish();
            };
            run.writePolicies(result.comparison());
            Outcome trained = Outcome.of(job, result);
            // The result is safe before the bound begins, which may take minutes.
            write.accept(trained);
            Outcome outcome = Parallel.onThreads(
                    job.settings().find(Training.THREADS).orElse(Parallel.threads()),
                    () -> bound.addTo(trained, result.shadowPrices(), err()));
            if (bound.wanted) {
                write.accept(outcome);
            }
            out().print(Summary.of(outcome));
            out().println("\nWrote " + site.address() + " in "
                    + Progress.time(Duration.between(start, Instant.now()).toMillis() / 1000.0) + ". Open "
                    + site.address() + "/" + RunFolder.REPORT + " for the report.");
            return Summary.exitCode(outcome);
        }
    }

    private TrainingResult watch(
            TrainingRun training, Problem problem, Site site, RunWriter run, Interruption interruption) {
        TrainingListener publisher = new TrainingListener() {
            @Override
            public void checkpointed(Duration took) {
                site.publish();
            }
        };
        try (Progress progress = new Progress(err(), problem, true);
                RoundLog metrics = run.metrics(problem);
                RoundLog events = run.events(problem)) {
            return training.run(
                    new Listeners(List.of(interruption, progress, metrics, events, publisher)),
                    Optional.of(RunFolder.checkpointsOf(site.folder())),
                    site.venue());
        }
    }
}
