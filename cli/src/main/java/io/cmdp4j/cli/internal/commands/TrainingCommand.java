package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.operations.RunTraining;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.Site;
import io.cmdp4j.trainers.internal.Listeners;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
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
        RunTraining training = new RunTraining(job, options.file, start);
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

    private int train(Job job, RunTraining training, Site site, Instant start) {
        Outcome outcome;
        try (Interruption interruption = new Interruption(err(), site.address());
                Progress progress = new Progress(err(), JobOperations.of(job).roundFigures(), true)) {
            outcome = training.run(
                    site,
                    resume
                            ? RunTraining.Existing.RESUME
                            : overwrite ? RunTraining.Existing.OVERWRITE : RunTraining.Existing.REFUSE,
                    new Listeners(List.of(interruption, progress)),
                    trained -> bound.addTo(trained, job, trained.shadowPrices(), err()));
        }
        out().print(Summary.of(outcome));
        out().println("\nWrote " + site.address() + " in "
                + Progress.time(Duration.between(start, Instant.now()).toMillis() / 1000.0) + ". Open "
                + site.address() + "/" + RunFolder.REPORT + " for the report.");
        return Summary.exitCode(outcome);
    }
}
