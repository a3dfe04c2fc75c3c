package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.ExitCode;
import io.cmdp4j.console.internal.OutputFiles;
import io.cmdp4j.console.internal.Subcommand;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.run.RunFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Writes a trained policy for other runtimes.",
        footer = "%nExample:%n  cmdp export runs/deli --format onnx --out deli.onnx")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExportCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "A run folder.")
    Path folder;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "onnx, safetensors with a JSON description, or csv for a table. By default as --out ends, or else onnx.")
    @Nullable
    String formatName;

    @Option(names = "--out", paramLabel = "FILE", description = "By default in the run folder's exports.")
    @Nullable
    Path out;

    @Option(names = "--product", paramLabel = "NAME", description = "Only this product; may be repeated.")
    List<String> products = new ArrayList<>();

    @Option(names = "--overwrite", description = "Replaces the file if it exists.")
    boolean overwrite;

    @Override
    public Integer call() {
        JobOperations.ExportFormat format = Key.choice("--format", "", JobOperations.ExportFormat.class)
                .read(
                        formatName != null
                                ? formatName
                                : Stream.of("csv", "safetensors")
                                        .filter(ending -> String.valueOf(out).endsWith("." + ending))
                                        .findAny()
                                        .orElse("onnx"));
        return open(folder).read(products, (run, job) -> export(run, job, format));
    }

    private int export(RunFolder run, ResolvedJob job, JobOperations.ExportFormat format) {
        Path file = out != null ? out : folder.resolve("exports").resolve("policy." + Words.lowerCase(format));
        JobOperations operations = JobOperations.of(job);
        List<Path> files = operations.exportFiles(format, file);
        files.forEach(written -> OutputFiles.check(written, overwrite, run::owns));
        operations.export(run, products, format, files.get(0), this::warn);
        out().println("Wrote " + Words.list(files.stream().map(Path::toString).toList(), "and") + ".");
        return ExitCode.DONE;
    }
}
