package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.EqualService;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Trains jobs that follow a forecast, and gives their held-out days. */
final class Backtests {
    private Backtests() {}

    static void run(List<String> arguments) {
        Benchmarks.header(
                "job", "seed", "fill rate", "cost", "equal service", "ours there", "baselines there", "seconds");
        JobFigures.forEachSeed(arguments, Backtests::train);
    }

    private static void train(Path file, List<String> changes) {
        long start = System.nanoTime();
        ResolvedJob job = ClosedLoop.job(file, changes);
        BacktestResult days = JobOperations.of(job)
                .frontier(List.of(job.problem().constraints()), new TrainingListener() {})
                .get(0)
                .backtest()
                .orElseThrow();
        Evaluation ours = days.scores().ours();
        EqualService equal = days.equalService()
                .orElseThrow(() -> new InvalidInputException(file + " needs a limit on its service."));
        Benchmarks.row(
                Benchmarks.nameOf(file),
                job.settings().get(Training.SEED),
                Words.rounded(ours.measure("fill_rate").mean(), 4),
                cost(ours),
                Words.rounded(equal.fillRate(), 4),
                cost(equal.scores().ours()),
                equal.scores().richestFirst().stream()
                        .map(id -> id + " " + cost(equal.scores().baseline(id)))
                        .collect(Collectors.joining(", ")),
                Math.round(Benchmarks.secondsSince(start)));
    }

    private static String cost(Evaluation evaluation) {
        return Words.rounded(evaluation.objective().mean(), 4);
    }
}
