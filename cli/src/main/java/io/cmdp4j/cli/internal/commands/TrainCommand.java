package io.cmdp4j.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.job.Job;
import io.cmdp4j.cli.internal.run.MetricsFile;
import io.cmdp4j.cli.internal.run.Outcome;
import io.cmdp4j.cli.internal.run.Provenance;
import io.cmdp4j.cli.internal.run.RunFolder;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.TrainingResult;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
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

    @Option(names = "--out", paramLabel = "DIR", description = "The run folder. By default a new one under runs.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replaces the run that the folder holds.")
    boolean overwrite;

    @Mixin
    BoundOption bound = new BoundOption();

    @Override
    public Integer call() {
        Instant start = Instant.now();
        Job job = options.read(err());
        Trainer trainer = new Trainer(job.settings());
        trainer.check(job.problem());
        RunFolder folder = RunFolder.create(out != null ? out : RunFolder.unusedFor(options.file), job, overwrite);
        TrainingResult result;
        try (Progress progress = new Progress(err(), job.problem());
                MetricsFile metrics = folder.metrics(job.problem())) {
            result = trainer.watchedBy(progress).watchedBy(metrics).train(job.problem());
        }
        Outcome trained = Outcome.of(job.problem(), result);
        Function<Outcome, ObjectNode> record = found -> found.toJson()
                .set("provenance", Provenance.of(options.file, job, result, Duration.between(start, Instant.now())));
        // Written before the bound too, which may take minutes.
        folder.finish(result.comparison(), record.apply(trained));
        Outcome outcome = bound.addTo(trained, result.shadowPrices(), err());
        folder.writeResult(record.apply(outcome));
        Duration took = Duration.between(start, Instant.now());
        out().print(Summary.of(outcome));
        out().println("\nWrote " + folder.path() + " in " + Progress.time(took.toMillis() / 1000.0) + ".");
        return Summary.exitCode(outcome);
    }
}
