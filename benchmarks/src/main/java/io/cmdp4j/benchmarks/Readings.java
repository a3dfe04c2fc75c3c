package io.cmdp4j.benchmarks;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.sales.internal.DailySales;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** How many {@link RandomExport}s are read exactly, how many bring a question, and how many are read wrongly. */
final class Readings {
    enum Outcome {
        EXACT,
        QUESTION,
        WRONG
    }

    private Readings() {}

    static void run(List<String> arguments) {
        int count = arguments.isEmpty() ? 10_000 : Integer.parseInt(arguments.get(0));
        int from = arguments.size() < 2 ? 0 : Integer.parseInt(arguments.get(1));
        Path folder = Path.of("target/benchmarks/readings");
        List<Outcome> outcomes = Parallel.map(count, index -> of((long) from + index, folder));
        Benchmarks.header("outcome", "files", "the first seeds");
        for (Outcome outcome : Outcome.values()) {
            Benchmarks.row(
                    Words.lowerCase(outcome),
                    Collections.frequency(outcomes, outcome),
                    IntStream.range(0, count)
                            .filter(index -> outcomes.get(index) == outcome)
                            .map(index -> from + index)
                            .limit(12)
                            .boxed()
                            .toList());
        }
    }

    /** What {@code init} would make of one. The file stays in the folder unless it is read exactly. */
    static Outcome of(long seed, Path folder) {
        RandomExport export = new RandomExport(seed);
        Path file = folder.resolve(seed + ".csv");
        try {
            Files.createDirectories(folder);
            Files.writeString(file, export.text);
            ResolvedJob job = new JobReader(new ProblemTypes(List.of()))
                    .read(
                            "problem: {type: inventory, demand_model: forecast, sales: " + file.getFileName() + "}",
                            folder.resolve("job.yaml"));
            if (!job.sales().orElseThrow().doubts().isEmpty()) {
                return Outcome.QUESTION;
            }
            DailySales read = job.forecast().orElseThrow().sales();
            boolean exact = read.firstDay().equals(export.first)
                    && read.sold().stream()
                            .map(Arrays::toString)
                            .sorted()
                            .toList()
                            .equals(Arrays.stream(export.sold)
                                    .map(units -> Arrays.toString(Arrays.stream(units)
                                            .asDoubleStream()
                                            .toArray()))
                                    .sorted()
                                    .toList());
            if (exact) {
                Files.delete(file);
            }
            return exact ? Outcome.EXACT : Outcome.WRONG;
        } catch (InvalidInputException e) {
            return Outcome.QUESTION;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
