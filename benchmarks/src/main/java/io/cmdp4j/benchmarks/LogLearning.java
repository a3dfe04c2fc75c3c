package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Control;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Log;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Policies that are learned from the log of a poor, noisy rule, and then judged exactly. */
final class LogLearning {
    private static final int ROWS = 50_000;
    /** The rule takes a random action in this share of the periods. */
    private static final double NOISE = 0.5;

    private LogLearning() {}

    /** The gap is a share of the optimum, and an interval is counted for the objective and for each limit. */
    private record Judged(boolean keeps, boolean claimsToKeep, double gap, int covered, int intervals) {}

    static void run(List<String> arguments) {
        List<Integer> numbers = arguments.stream()
                .filter(word -> word.matches("\\d+"))
                .map(Integer::valueOf)
                .toList();
        int count = numbers.isEmpty() ? 50 : numbers.get(0);
        int first = numbers.size() < 2 ? 0 : numbers.get(1);
        Settings settings = Benchmarks.settings(arguments).with(Training.THREADS, 1);
        List<Long> seeds = settings.find(Training.SEED).map(List::of).orElse(List.of(1L, 2L, 3L));
        Problem emergency = ResolvedJob.read(Path.of("examples/paper/emergency.yaml"), List.of())
                .problem();
        // Those with one to three limits.
        List<Problem> tables = IntStream.range(first, first + count)
                .mapToObj(table -> new RandomProblem(table / 3 * 8 + table % 3).draw())
                .toList();
        Benchmarks.header(
                "problem",
                "logs",
                "limits kept",
                "said to be kept",
                "wrongly",
                "mean gap",
                "median gap",
                "intervals that cover",
                "seconds");
        row("emergency", List.of(emergency), seeds, settings);
        row("random tables", tables, seeds, settings);
    }

    private static void row(String name, List<Problem> problems, List<Long> seeds, Settings settings) {
        long start = System.nanoTime();
        List<Judged> all = Parallel.map(
                problems.size() * seeds.size(),
                index -> judged(
                        problems.get(index / seeds.size()),
                        index / seeds.size(),
                        settings.with(Training.SEED, seeds.get(index % seeds.size()))));
        Benchmarks.row(
                name,
                all.size(),
                all.stream().filter(Judged::keeps).count(),
                all.stream().filter(Judged::claimsToKeep).count(),
                all.stream().filter(one -> one.claimsToKeep && !one.keeps).count(),
                Words.rounded(
                                100
                                        * all.stream()
                                                .mapToDouble(Judged::gap)
                                                .average()
                                                .orElse(0),
                                2) + "%",
                Words.rounded(100 * Vectors.median(all.stream().mapToDouble(Judged::gap)), 2) + "%",
                all.stream().mapToInt(Judged::covered).sum() + " of "
                        + all.stream().mapToInt(Judged::intervals).sum(),
                Math.round(Benchmarks.secondsSince(start)));
    }

    private static Judged judged(Problem problem, int number, Settings settings) {
        Problem logged = logOf(
                        problem.environments().get(0), RandomStream.of(settings.get(Training.SEED), "log", "", number))
                .problem()
                .under(problem.criterion())
                .subjectTo(problem.constraints());
        Problem stated =
                problem.maximizes() ? logged.maximize(problem.objective()) : logged.minimize(problem.objective());
        TrainingResult result =
                new Trainer(settings).watchedBy(new TrainingListener() {}).train(stated);
        Environment environment = problem.environments().get(0);
        Policy learned = result.policy().mixtures().get(0).likeliest();
        Evaluation truth = Evaluation.exact(
                problem,
                List.<double[]>of(ExactMeasures.of(
                        environment,
                        problem.criterion(),
                        state -> allowed(environment, state, learned.probabilities(state)))));
        double best = new Trainer(Settings.defaults().with(Training.METHOD, Training.Method.EXACT))
                .train(problem)
                .evaluation()
                .objective()
                .mean();
        List<String> measures = Stream.concat(
                        Stream.of(problem.objective()),
                        problem.constraints().stream().map(Constraint::measure))
                .toList();
        return new Judged(
                truth.meetsAllLimits(),
                result.evaluation().meetsAllLimits(),
                (problem.maximizes() ? -1 : 1) * (truth.objective().mean() - best) / Math.abs(best),
                (int) measures.stream()
                        .filter(name -> Math.abs(
                                        result.evaluation().measure(name).mean()
                                                - truth.measure(name).mean())
                                <= result.evaluation().measure(name).ci95()
                                        + 1e-9 * Math.abs(truth.measure(name).mean()))
                        .count(),
                measures.size());
    }

    /** The chance of an action that is not allowed goes to the first that is. */
    private static double[] allowed(Environment environment, double[] state, double[] chances) {
        IntPredicate allows = action -> environment.mask().allows(state, action);
        double total = Arrays.stream(chances).sum();
        double[] kept = new double[chances.length];
        int first = IntStream.range(0, kept.length).filter(allows).findFirst().orElseThrow();
        IntStream.range(0, kept.length)
                .forEach(action -> kept[allows.test(action) ? action : first] += chances[action] / total);
        return kept;
    }

    /** The rule has a favourite action in each state, which was drawn at random. */
    private static Log logOf(Environment environment, RandomStream random) {
        Log log = new Log(
                "log",
                environment.stateNames(),
                List.of(Control.among("action", environment.actionNames().size())),
                environment.measureNames());
        Policy any = new RandomPolicy(environment);
        Map<List<Double>, Integer> favourites = new HashMap<>();
        double[] state = environment.start();
        double[] draws = new double[environment.drawCount()];
        for (int row = 0; row < ROWS; row++) {
            double[] now = state;
            int action = random.nextDouble() < NOISE
                    ? any.act(now, random.nextDouble())
                    : favourites.computeIfAbsent(Vectors.boxed(now), key -> any.act(now, random.nextDouble()));
            double[] measures = new double[environment.measureNames().size()];
            state = environment.start();
            random.fill(draws);
            environment.step(now, action, draws, state, measures);
            log.add(now, new double[] {action}, measures);
        }
        return log;
    }
}
