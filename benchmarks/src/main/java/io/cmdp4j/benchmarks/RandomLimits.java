package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The learner on {@link RandomProblem}s, against the optimum. The policy that would be deployed is evaluated exactly.
 */
final class RandomLimits {
    private RandomLimits() {}

    /**
     * How one problem went.
     *
     * @param description what kind it is
     * @param kept whether every limit is reported as met, and really is
     * @param gap how far the gain is below the optimum, as a share of it
     */
    record Result(String description, boolean kept, double gap) {}

    static Result solve(int number, Settings settings) {
        RandomProblem kind = new RandomProblem(number);
        Problem problem = kind.draw();
        TrainingResult result = new Trainer(settings.with(Training.THREADS, 1)).train(problem);
        Evaluation exact = ExactMeasures.of(
                        problem,
                        List.of(Mixture.of(result.policy().mixtures().get(0).likeliest())))
                .orElseThrow();
        return new Result(
                number + ": " + kind,
                exact.meetsAllLimits() && result.evaluation().meetsAllLimits(),
                1 - exact.objective().mean() / Bound.of(problem).value());
    }

    static void run(List<String> arguments) {
        List<Integer> numbers = arguments.stream()
                .filter(argument -> argument.matches("\\d+"))
                .map(Integer::valueOf)
                .toList();
        int count = numbers.isEmpty() ? 200 : numbers.get(0);
        int first = numbers.size() < 2 ? 0 : numbers.get(1);
        Settings settings = Benchmarks.settings(arguments);
        long start = System.nanoTime();
        List<Result> results = Parallel.map(count, index -> solve(first + index, settings));
        Benchmarks.header("problems", "limits kept", "mean gap", "largest gap", "seconds");
        DoubleSummaryStatistics gaps = results.stream()
                .mapToDouble(result -> Math.max(0, result.gap()))
                .summaryStatistics();
        Benchmarks.row(
                count,
                results.stream().filter(Result::kept).count(),
                Benchmarks.percent(gaps.getAverage()),
                Benchmarks.percent(gaps.getMax()),
                Math.round(Benchmarks.secondsSince(start)));
        System.out.println();
        Benchmarks.header("problem that is missed or 1% off", "limits kept", "gap");
        results.stream()
                .filter(result -> !result.kept() || result.gap() > 0.01)
                .forEach(result -> Benchmarks.row(
                        result.description(), result.kept() ? "yes" : "no", Benchmarks.percent(result.gap())));
    }
}
