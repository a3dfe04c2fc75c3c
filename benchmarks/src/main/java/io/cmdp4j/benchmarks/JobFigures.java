package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Trains jobs with three seeds, or with the one that a change such as {@code seed=2} names. */
final class JobFigures {
    private JobFigures() {}

    static void run(List<String> arguments) {
        Benchmarks.header("job", "seed", "cost", "limits", "baselines", "seconds", "peak MB");
        forEachSeed(arguments, JobFigures::train);
    }

    /** Hands over each job file of some arguments with their changes, once for each seed. */
    static void forEachSeed(List<String> arguments, BiConsumer<Path, List<String>> training) {
        List<String> changes =
                arguments.stream().filter(argument -> argument.contains("=")).toList();
        int seeds = changes.stream().anyMatch(change -> change.startsWith("seed=")) ? 1 : 3;
        for (String file : arguments.stream()
                .filter(argument -> !changes.contains(argument))
                .toList()) {
            for (int seed = 1; seed <= seeds; seed++) {
                training.accept(
                        Path.of(file),
                        Stream.concat(Stream.of("seed=" + seed), changes.stream())
                                .toList());
            }
        }
    }

    private static void train(Path file, List<String> changes) {
        long start = System.nanoTime();
        ResolvedJob job = Jobs.read(file, changes);
        Comparison comparison = new Trainer(job.settings()).train(job.problem()).comparison();
        Evaluation ours = comparison.evaluation();
        Benchmarks.row(
                String.valueOf(file.getFileName()),
                job.settings().get(Training.SEED),
                ours.objective(),
                job.problem().constraints().stream()
                        .map(limit -> limit.subject() + " "
                                + Words.rounded(ours.value(limit).mean(), 5) + (ours.meets(limit) ? "" : " NOT MET"))
                        .collect(Collectors.joining(", ")),
                comparison.baselines().keySet().stream()
                        .map(id -> id + " "
                                + Words.rounded(
                                        comparison.baseline(id).objective().mean(), 5)
                                + (comparison.baseline(id).meetsAllLimits() ? "" : " (misses a limit)"))
                        .collect(Collectors.joining(", ")),
                Math.round(Benchmarks.secondsSince(start)),
                MemoryUse.peakMegabytes());
    }
}
