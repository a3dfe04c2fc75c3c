package io.cmdp4j.benchmarks;

import io.cmdp4j.benchmarks.tasks.Acrobot;
import io.cmdp4j.benchmarks.tasks.CartPole;
import io.cmdp4j.benchmarks.tasks.CliffWalking;
import io.cmdp4j.benchmarks.tasks.FrozenLake;
import io.cmdp4j.benchmarks.tasks.MountainCar;
import io.cmdp4j.benchmarks.tasks.Taxi;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Classic tasks under the criterion of episodes, as environments and as simulators, with one set of defaults. */
final class Classics {
    private record Task(
            String name, Environment environment, int timeLimit, double solvedAt, List<Constraint> limits) {}

    private static final List<Task> TASKS = List.of(
            new Task("CartPole", new CartPole(), 500, 475, List.of()),
            new Task("Acrobot", new Acrobot(), 500, -100, List.of()),
            new Task("CliffWalking", new CliffWalking(), 200, -13, List.of()),
            new Task("Taxi", new Taxi(), 200, 7.5, List.of()),
            new Task("FrozenLake", new FrozenLake(), 200, 0.85, List.of()),
            new Task("SafeLake", new FrozenLake(), 200, 0.85, List.of(Constraint.atMost("failure", 0.05))),
            new Task("MountainCar", new MountainCar(), 200, -110, List.of()));

    private Classics() {}

    static void run(List<String> arguments) {
        Settings settings = Benchmarks.settings(arguments).with(Training.THREADS, 1);
        List<Long> seeds = settings.find(Training.SEED).map(List::of).orElse(List.of(1L, 2L, 3L, 4L, 5L));
        List<Task> named =
                TASKS.stream().filter(task -> arguments.contains(task.name())).toList();
        List<Task> tasks = named.isEmpty() ? TASKS : named;
        Benchmarks.header("task", "as", "solved at", "reward for each seed", "solved", "rounds", "seconds on one core");
        List<Boolean> forms = Stream.of(false, true)
                .filter(live -> !arguments.contains(live ? "environment" : "simulator"))
                .toList();
        Parallel.map(
                        forms.size() * tasks.size(),
                        index -> row(tasks.get(index / forms.size()), forms.get(index % forms.size()), settings, seeds))
                .forEach(Benchmarks::row);
    }

    private static Object[] row(Task task, boolean live, Settings settings, List<Long> seeds) {
        long start = System.nanoTime();
        List<TrainingResult> results = seeds.stream()
                .map(seed -> new Trainer(settings.with(Training.SEED, seed))
                        .train((live
                                        ? Problem.of(new PlayedEnvironment(task.environment()))
                                        : Problem.of(task.environment()))
                                .under(Criterion.episodes(task.timeLimit()))
                                .maximize("reward")
                                .subjectTo(task.limits())))
                .toList();

        return new Object[] {
            task.name(),
            live ? "simulator" : "environment",
            Words.number(task.solvedAt()),
            results.stream()
                    .map(result -> Words.rounded(result.evaluation().objective().mean(), 3)
                            + (result.evaluation().meetsAllLimits() ? "" : " NOT MET"))
                    .collect(Collectors.joining(", ")),
            results.stream()
                            .filter(result -> result.evaluation().meetsAllLimits()
                                    && result.evaluation().objective().mean() >= task.solvedAt())
                            .count()
                    + " of " + seeds.size(),
            results.stream().mapToInt(result -> result.history().size()).sum() / seeds.size(),
            Math.round(Benchmarks.secondsSince(start) / seeds.size())
        };
    }
}
