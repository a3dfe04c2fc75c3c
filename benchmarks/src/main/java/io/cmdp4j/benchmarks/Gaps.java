package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import java.nio.file.Path;
import java.util.List;

/** The default learner and the best tuned rule against the exact optimum, on {@code benchmarks/jobs/small}. */
final class Gaps {
    private Gaps() {}

    static void run(List<String> arguments) {
        List<String> changes =
                arguments.stream().filter(argument -> argument.contains("=")).toList();
        List<Path> named = arguments.stream()
                .filter(argument -> !changes.contains(argument))
                .map(Path::of)
                .toList();
        Benchmarks.header("problem", "optimum", "learned", "gap", "gap of the best rule", "seconds");
        double[] gaps = (named.isEmpty() ? Benchmarks.jobs("small") : named)
                .stream()
                        .mapToDouble(file -> gap(file, Jobs.read(file, changes)))
                        .toArray();
        Benchmarks.row("mean", "", "", Benchmarks.percent(Vectors.mean(gaps)), "", "");
    }

    private static double gap(Path file, ResolvedJob job) {
        Problem problem = job.problem();
        long start = System.nanoTime();
        TrainingResult result = new Trainer(job.settings()).train(problem);
        long seconds = Math.round(Benchmarks.secondsSince(start));
        double optimum = Bound.of(problem, result.shadowPrices(), new TrainingListener() {})
                .value();
        Comparison exact = Comparison.exact(
                problem,
                new Evaluator(problem, 0),
                result.policy(),
                result.comparison().baselines());
        double gap = exact.evaluation().objective().mean() / optimum - 1;
        Benchmarks.row(
                Benchmarks.nameOf(file),
                Words.rounded(optimum, 5),
                exact.evaluation().objective() + (exact.evaluation().meetsAllLimits() ? "" : " NOT MET"),
                Benchmarks.percent(gap),
                exact.baselines().keySet().stream()
                        .map(exact::baseline)
                        .filter(Evaluation::meetsAllLimits)
                        .map(rule -> rule.objective().mean() / optimum - 1)
                        .min(Double::compare)
                        .map(Benchmarks::percent)
                        .orElse("misses a limit"),
                seconds);
        return gap;
    }
}
