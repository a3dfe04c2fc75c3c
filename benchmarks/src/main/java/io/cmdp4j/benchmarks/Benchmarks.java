package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The entry point of {@code benchmarks/run}. Each benchmark prints Markdown tables. */
public final class Benchmarks {
    private record Benchmark(String name, String usage, Consumer<List<String>> body) {}

    private static final List<Benchmark> ALL = List.of(
            new Benchmark(
                    "paper",
                    "[quick] [SECTION...]: the paper's experiments; sections are 6.1, 6.2, 7.2 and 7.3",
                    Paper::run),
            new Benchmark(
                    "testbeds",
                    "[quick]: published test beds against (s,S), base stock and the optimum",
                    TestBeds::run),
            new Benchmark(
                    "ablation", "[quick]: from the paper's recipe to our defaults, a change at a time", Ablation::run),
            new Benchmark("coverage", "[quick]: how often a limit that is reported as met really is", Coverage::run),
            new Benchmark(
                    "gaps",
                    "[JOB...] [KEY=YAML...]: the learner's distance from the optimum on small problems",
                    Gaps::run),
            new Benchmark(
                    "routes",
                    "JOB... [PLUGIN.jar] [KEY=YAML...]: the neural learner with and without a model",
                    Routes::run),
            new Benchmark(
                    "limits",
                    "[COUNT [FIRST]] [KEY=VALUE...]: random problems with 1 to 8 limits, against the optimum",
                    RandomLimits::run),
            new Benchmark(
                    "classics", "[TASK...] [KEY=VALUE...]: classic tasks in episodes, for seeds 1 to 5", Classics::run),
            new Benchmark(
                    "jobs", "JOB... [KEY=YAML...]: figures, time and peak memory for seeds 1 to 3", JobFigures::run),
            new Benchmark(
                    "backtests",
                    "JOB... [KEY=YAML...]: held-out days of jobs that follow a forecast, for seeds 1 to 3",
                    Backtests::run),
            new Benchmark(
                    "catalogue",
                    "JOB|SERIES... [release=CMDP], or unseen: whole commands on large catalogues; series that training has not seen",
                    Catalogues::run),
            new Benchmark(
                    "together",
                    "[PROBLEM...]: limits in every period against joint optima, for seeds 1 to 3",
                    Together::run),
            new Benchmark("clearing", "[SERIES]: the time to clear one period of so many series", ClearingSpeed::run),
            new Benchmark(
                    "vans",
                    "[SERIES]: a chain of 20 stores with suppliers and a van for each store, and without",
                    Vans::run),
            new Benchmark(
                    "readings",
                    "[FILES [FIRST SEED]]: random exports that are read exactly, asked about or misread",
                    Readings::run),
            new Benchmark(
                    "gymnasium",
                    "PYTHON ID|bins:ID|JOB... [ppo] [ppo-whole] [seeds=1,2,3]: Gymnasium's tasks, beside Stable-Baselines3's PPO",
                    GymnasiumTasks::run),
            new Benchmark(
                    "logs",
                    "[COUNT [FIRST]] [KEY=VALUE...]: policies from logs of a poor rule, judged exactly, for seeds 1 to 3",
                    LogLearning::run),
            new Benchmark("contest", "FOLDER [seed=N]: the VN2 contest, week by week", Contest::run),
            new Benchmark(
                    "loop",
                    "JOB [flagged|unflagged]: held-out days on which the orders limit the sales that are seen",
                    ClosedLoop::run),
            new Benchmark(
                    "mornings",
                    "JOB [KEY=YAML...]: false alarms and their cost, on the held-out mornings",
                    Mornings::run),
            new Benchmark(
                    "routine",
                    "JOB [counts] [plans] [reviews] [KEY=YAML...]: weekly counts, plans, chances and reviews, against what came of them",
                    Routine::run),
            new Benchmark(
                    "accidents",
                    "[COUNT [FIRST SHOP]]: random accidents in a morning's files that are refused, flagged or missed",
                    Accidents::run),
            new Benchmark(
                    "bound", "time and memory of the bound on 20 perishable products", arguments -> BoundSpeed.run()),
            new Benchmark(
                    "step",
                    "[WIDTH...|replay]: samples a second of a training step on each engine, by JMH",
                    StepSpeed::run),
            new Benchmark("profile", "JOB [KEY=YAML...]: where the time of a training goes", Profile::run),
            new Benchmark(
                    "scaling",
                    "[PRODUCTS]: one thread against two, and one limit against one for each product",
                    Scaling::run),
            new Benchmark(
                    "spark",
                    "time|driver: two executors against two threads; the driver's traffic and heap",
                    SparkScaling::run),
            new Benchmark("checkpoints", "JOB: the share of training that goes on checkpoints", CheckpointCost::run),
            new Benchmark("sales", "[MILLIONS...]: time and memory to read so many rows of sales", SalesSpeed::run),
            new Benchmark("memory", "[ENGINE]: resident memory over a long run", MemoryUse::run));

    private Benchmarks() {}

    /** Runs the benchmark that the first argument names. */
    public static void main(String[] arguments) {
        ALL.stream()
                .filter(known -> arguments.length > 0 && known.name().equals(arguments[0]))
                .findFirst()
                .ifPresentOrElse(
                        benchmark -> benchmark.body().accept(List.of(arguments).subList(1, arguments.length)), () -> {
                            ALL.forEach(known ->
                                    System.err.println("benchmarks/run " + known.name() + " " + known.usage()));
                            System.exit(2);
                        });
    }

    /** The settings among some arguments, such as {@code effort=quick}. */
    static Settings settings(List<String> arguments) {
        List<Key<?>> keys = Stream.concat(
                        Stream.of(Training.METHOD, Training.SEED, Evaluator.PERIODS), Training.KEYS.stream())
                .toList();
        Settings settings = Settings.defaults();
        for (String[] pair : arguments.stream()
                .map(argument -> argument.split("=", 2))
                .filter(pair -> pair.length == 2)
                .toList()) {
            Key<?> key = keys.stream()
                    .filter(known -> known.name().equals(pair[0]))
                    .findFirst()
                    .orElseThrow(() -> new InvalidInputException(Words.unknown(
                            "key", pair[0], keys.stream().map(Key::name).toList())));
            settings = settings.withWritten(key, pair[1].contains(",") ? List.of(pair[1].split(",", -1)) : pair[1]);
        }
        return settings;
    }

    static List<String> names() {
        return ALL.stream().map(Benchmark::name).toList();
    }

    static void header(String... columns) {
        row((Object[]) columns);
        row(Collections.nCopies(columns.length, "---").toArray());
    }

    static void row(Object... cells) {
        System.out.println(Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
    }

    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", Math.abs(share) < 5e-5 ? 0 : 100 * share);
    }

    /** The jobs in a folder under {@code benchmarks/jobs}. */
    static List<Path> jobs(String folder) {
        try (Stream<Path> files = Files.list(Path.of("benchmarks/jobs", folder))) {
            return files.sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String nameOf(Path job) {
        return String.valueOf(job.getFileName()).replace(".yaml", "");
    }
}
