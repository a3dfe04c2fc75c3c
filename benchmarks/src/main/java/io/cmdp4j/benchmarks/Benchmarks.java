package io.cmdp4j.benchmarks;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The entry point of {@code benchmarks/run}. Each benchmark prints a Markdown table. */
public final class Benchmarks {
    private record Benchmark(String usage, Consumer<List<String>> body) {}

    private static final Map<String, Benchmark> ALL = new TreeMap<>(Map.of(
            "step",
            new Benchmark("[WIDTH...]: samples a second of a training step on each engine, by JMH", StepSpeed::run),
            "gaps",
            new Benchmark(
                    "[JOB...] [KEY=YAML...]: the learner's distance from the optimum on small problems", Gaps::run),
            "bound",
            new Benchmark("time and memory of the bound on 20 perishable products", arguments -> BoundSpeed.run()),
            "checkpoints",
            new Benchmark("JOB: the share of training that goes on checkpoints", CheckpointCost::run),
            "routes",
            new Benchmark(
                    "JOB... [PLUGIN.jar] [KEY=YAML...]: the neural learner with and without a model", Routes::run),
            "profile",
            new Benchmark("JOB [KEY=YAML...]: where the time of a training goes", Profile::run),
            "scaling",
            new Benchmark("one thread against two, and 100 products against 1,000", arguments -> Scaling.run()),
            "sales",
            new Benchmark("[MILLIONS...]: time and memory to read so many rows of sales", SalesSpeed::run),
            "memory",
            new Benchmark("[ENGINE]: resident memory over a long run", MemoryUse::run),
            "jobs",
            new Benchmark("JOB... [KEY=YAML...]: figures, time and peak memory for seeds 1 to 3", JobFigures::run)));

    private Benchmarks() {}

    /** Runs the benchmark that the first argument names. */
    public static void main(String[] arguments) {
        Benchmark benchmark = arguments.length == 0 ? null : ALL.get(arguments[0]);
        if (benchmark == null) {
            ALL.forEach((name, known) -> System.err.println("benchmarks/run " + name + "  " + known.usage()));
            System.exit(2);
        } else {
            benchmark.body().accept(List.of(arguments).subList(1, arguments.length));
        }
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
        return String.format(Locale.ROOT, "%.2f%%", 100 * share);
    }
}
