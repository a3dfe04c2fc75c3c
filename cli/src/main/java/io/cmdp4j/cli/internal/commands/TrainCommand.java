package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.ExitCode;
import io.cmdp4j.console.internal.TextTable;
import io.cmdp4j.console.internal.TrainingCommand;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.report.SeedsTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.sales.internal.table.Csv;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

    @Option(
            names = "--seeds",
            paramLabel = "LIST",
            description = "Trains once for each seed of a list such as 1..5 or 1,4,9, and compares them in seeds.html.")
    @Nullable
    String seeds;

    @Override
    public Integer call() {
        return seeds == null ? super.call() : trainEach(SeedList.read(seeds));
    }

    private int trainEach(List<Long> list) {
        if (options.setsSeed()) {
            throw new InvalidInputException("--seed names one seed and --seeds several. Give only one.");
        }
        Path folder = out != null ? out : RunFolder.namedAfter(options.file(), "-seeds", resumes());
        if (Files.exists(folder.resolve(RunFolder.JOB))) {
            throw new InvalidInputException(folder + " holds a single run. Give --out another folder for the seeds.");
        }
        SeedsTable table = new SeedsTable();
        for (long seed : list) {
            out().println("Seed " + seed + "\n");
            List<Iteration> rounds = new ArrayList<>();
            Optional<Outcome> outcome = train(
                    job -> new TrainingBackend.Local(folder.resolve("seed-" + seed)),
                    new TrainingListener() {
                        @Override
                        public void iterationEnded(Iteration iteration) {
                            rounds.add(iteration);
                        }
                    },
                    "seed=" + seed);
            if (outcome.isEmpty()) {
                return ExitCode.FAILURE;
            }
            table.add(seed, outcome.get(), rounds);
            out().println();
        }
        Path csv = folder.resolve("seeds.csv");
        Path page = folder.resolve("seeds.html");
        SafeFiles.write(csv, Csv.forSpreadsheet(table.rows(), ','));
        SafeFiles.write(page, table.figures().html());
        out().print(table.note() + "\n\n" + TextTable.of(table.summary()));
        out().println("\nWrote " + csv + " and " + page + ".");
        return table.meetsAllLimits() ? ExitCode.DONE : ExitCode.LIMIT_NOT_MET;
    }

    @Override
    protected String outFolder(TrainingBackend backend) {
        return seeds == null
                ? backend.address()
                : String.valueOf(backend.store().folder().getParent());
    }

    @Override
    protected TrainingBackend backend(ResolvedJob job, boolean resumes) {
        return new TrainingBackend.Local(out != null ? out : RunFolder.namedAfter(options.file(), "", resumes));
    }
}
