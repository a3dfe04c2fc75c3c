package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The neural learner against the exact optimum: on an environment, and on the same one as a simulator that cannot be
 * replayed.
 */
final class Routes {
    private Routes() {}

    static void run(List<String> arguments) {
        List<Path> plugins = arguments.stream()
                .filter(argument -> argument.endsWith(".jar"))
                .map(Path::of)
                .toList();
        List<String> changes = Stream.concat(
                        Stream.of("method=neural", "training={}"),
                        arguments.stream().filter(argument -> argument.contains("=")))
                .toList();
        Benchmarks.header("job", "route", "optimum", "learned", "gap", "seconds");
        for (String file : arguments.stream()
                .filter(argument -> argument.endsWith(".yaml"))
                .toList()) {
            ResolvedJob job =
                    new JobReader(new ProblemTypes(plugins)).changing(changes).read(Path.of(file));
            Problem problem = job.problem();
            Problem live = Problem.of(
                            new PlayedEnvironment(problem.environments().get(0)))
                    .under(problem.criterion())
                    .subjectTo(problem.constraints());
            double optimum = Bound.of(problem).value();
            for (Problem route : List.of(
                    problem,
                    problem.maximizes() ? live.maximize(problem.objective()) : live.minimize(problem.objective()))) {
                long start = System.nanoTime();
                TrainedPolicy policy = new Trainer(job.settings()).train(route).policy();
                Evaluation exact = ExactMeasures.of(problem, policy.mixtures()).orElseThrow();
                Benchmarks.row(
                        String.valueOf(Path.of(file).getFileName()),
                        route.equals(problem) ? "environment" : "simulator",
                        Words.rounded(optimum, 5),
                        Words.rounded(exact.objective().mean(), 5) + (exact.meetsAllLimits() ? "" : " NOT MET"),
                        Benchmarks.percent(Math.abs(exact.objective().mean() / optimum - 1)),
                        Math.round(Benchmarks.secondsSince(start)));
            }
        }
    }
}
