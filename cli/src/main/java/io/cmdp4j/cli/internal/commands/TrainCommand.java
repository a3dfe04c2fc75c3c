package io.cmdp4j.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.job.Job;
import io.cmdp4j.cli.internal.run.Outcome;
import io.cmdp4j.cli.internal.run.Provenance;
import io.cmdp4j.cli.internal.run.RoundLog;
import io.cmdp4j.cli.internal.run.RunFolder;
import io.cmdp4j.cli.internal.run.RunWriter;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        description = "Trains, evaluates against the baselines and writes a run folder.",
        footer = "%nExample:%n  cmdp train examples/cafe/cafe.yaml --out runs/cafe")
final class TrainCommand extends Subcommand {
    @Mixin
    JobOptions options = new JobOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The run folder. By default a new one under runs; with --resume, the job's latest.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replaces the run that the folder holds.")
    boolean overwrite;

    @Option(
            names = "--resume",
            description = "Goes on from the folder's last checkpoint, or trains on with more iterations.")
    boolean resume;

    @Mixin
    BoundOption bound = new BoundOption();

    @Override
    public Integer call() {
        Instant start = Instant.now();
        if (resume && overwrite) {
            throw new InvalidInputException(
                    "--resume keeps the earlier run and --overwrite removes it. Give only one.");
        }
        Job job = noted(options.read(reader()));
        Path path = out != null ? out : RunFolder.namedAfter(options.file, "", resume);
        Trainer trainer = new Trainer(job.settings());
        if (resume) {
            RunWriter.checkSameJob(path, job);
        }
        (resume ? trainer.checkpointingIn(RunFolder.checkpointsOf(path)) : trainer).check(job.problem());
        try (RunWriter run = resume ? RunWriter.resume(path, job) : RunWriter.create(path, job, overwrite);
                Interruption interruption = new Interruption(err(), path)) {
            TrainingResult result = train(
                    trainer.checkpointingIn(RunFolder.checkpointsOf(path)).watchedBy(interruption), job.problem(), run);
            Supplier<ObjectNode> provenance =
                    () -> Provenance.of(options.file, job, result, Duration.between(start, Instant.now()));
            Outcome outcome = Outcome.of(job, result);
            run.writePolicies(result.comparison());
            // The result is safe before the bound begins, which may take minutes.
            run.writeResult(outcome, result.history(), provenance.get());
            if (bound.wanted) {
                Outcome trained = outcome;
                outcome = Parallel.onThreads(
                        job.settings().find(Training.THREADS).orElse(Parallel.threads()),
                        () -> bound.addTo(trained, result.shadowPrices(), err()));
                run.writeResult(outcome, result.history(), provenance.get());
            }
            out().print(Summary.of(outcome));
            out().println("\nWrote " + path + " in "
                    + Progress.time(Duration.between(start, Instant.now()).toMillis() / 1000.0) + ". Open "
                    + path.resolve(RunFolder.REPORT) + " for the report.");
            return Summary.exitCode(outcome);
        } catch (CancellationException stopped) {
            return ExitCode.FAILURE;
        }
    }

    private TrainingResult train(Trainer trainer, Problem problem, RunWriter run) {
        try (Progress progress = new Progress(err(), problem, true);
                RoundLog metrics = run.metrics(problem);
                RoundLog events = run.events(problem)) {
            return trainer.watchedBy(progress)
                    .watchedBy(metrics)
                    .watchedBy(events)
                    .train(problem);
        }
    }
}
