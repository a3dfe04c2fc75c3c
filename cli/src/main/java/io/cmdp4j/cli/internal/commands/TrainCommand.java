package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.TrainingCommand;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        description = "Trains, evaluates against the baselines and writes a run folder.",
        footer = "%nExample:%n  cmdp train examples/deli/deli.yaml --out runs/deli")
final class TrainCommand extends TrainingCommand {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The run folder. By default a new one under runs; with --resume, the job's latest.")
    @Nullable
    Path out;

    @Override
    protected TrainingBackend backend(ResolvedJob job, boolean resumes) {
        return new TrainingBackend.Local(out != null ? out : RunFolder.namedAfter(options.file(), "", resumes));
    }
}
