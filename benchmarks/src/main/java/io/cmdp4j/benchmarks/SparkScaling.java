package io.cmdp4j.benchmarks;

import io.cmdp4j.trainers.internal.storage.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whole commands, from the start of the JVM to its end. The driver's figures come from {@code /proc}, on Linux. */
final class SparkScaling {
    private static final String SUBMIT = "spark/cluster/submit";
    private static final Path WORK = Path.of("target", "benchmarks");
    private static final Pattern HEAP_AFTER = Pattern.compile("Pause Full.*->(\\d+)M");

    private SparkScaling() {}

    static void run(List<String> arguments) {
        Stream.of("./cmdp", SUBMIT)
                .forEach(launcher -> execute(List.of(launcher, "--version"), "", (process, line) -> {}));
        if (arguments.contains("driver")) {
            Benchmarks.header(
                    "products",
                    "bytes through the driver in a round",
                    "driver's live heap, MB",
                    "seconds",
                    "of those, in the driver's processor");
            List.of(1000, 10_000).forEach(SparkScaling::driver);
            return;
        }
        Benchmarks.header("1,000 products on", "cost", "seconds");
        for (String launcher : List.of("./cmdp", SUBMIT)) {
            long start = System.nanoTime();
            execute(train(launcher, 1000), "", (process, line) -> {});
            Benchmarks.row(
                    launcher.equals(SUBMIT) ? "two executors" : "two threads",
                    Json.read(WORK.resolve("run/result.json"), 1, result -> result.at("/measures/cost/mean")),
                    Math.round(Benchmarks.secondsSince(start)));
        }
    }

    /** Few rounds and short simulations, which change the time but not what the driver holds or passes on. */
    private static void driver(int products) {
        Path log = WORK.resolve("gc.log");
        List<String> command = train(SUBMIT, products);
        Stream.of(
                        "discount=0.7",
                        "training.iterations=16",
                        "training.local_iterations=4",
                        "training.paths=16",
                        "evaluation.periods=1000",
                        "problem.baselines=sS-per-product")
                .forEach(change -> command.addAll(List.of("--set", change)));
        List<Long> bytes = new ArrayList<>();
        AtomicLong processor = new AtomicLong();
        long start = System.nanoTime();
        // With a small old generation to begin with, full collections come often enough to show what is live.
        execute(
                command,
                "-Xms64m -XX:MinHeapFreeRatio=15 -XX:MaxHeapFreeRatio=30 -Xlog:gc:file=" + log,
                (process, line) -> {
                    process.info().totalCpuDuration().ifPresent(used -> processor.set(used.toSeconds()));
                    if (line.matches("Round (8|12) of.*")) {
                        bytes.add(lines(Path.of("/proc/" + process.pid() + "/io")).stream()
                                .filter(entry -> entry.matches("[rw]char.*"))
                                .mapToLong(entry -> Long.parseLong(entry.replaceAll("\\D", "")))
                                .sum());
                    }
                });
        Benchmarks.row(
                products,
                (bytes.get(1) - bytes.get(0)) / 4,
                lines(log).stream()
                        .flatMap(line -> HEAP_AFTER.matcher(line).results())
                        .mapToInt(found -> Integer.parseInt(found.group(1)))
                        .max()
                        .orElseThrow(),
                Math.round(Benchmarks.secondsSince(start)),
                processor);
    }

    private static List<String> train(String launcher, int products) {
        return new ArrayList<>(List.of(
                launcher,
                "train",
                Scaling.catalogue(products).toString(),
                "--out",
                WORK.resolve("run").toString(),
                "--overwrite"));
    }

    private static void execute(List<String> command, String javaOptions, BiConsumer<Process, String> watcher) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(Map.of("JAVA_OPTS", javaOptions, "MEGABYTES", "6144"));
        try {
            Process process = builder.start();
            long start = System.nanoTime();
            try (BufferedReader printed = process.inputReader(StandardCharsets.UTF_8)) {
                printed.lines().forEach(line -> {
                    watcher.accept(process, line);
                    System.err.println(Math.round(Benchmarks.secondsSince(start)) + " s: " + line);
                });
            }
            if (!Set.of(0, 3).contains(process.waitFor())) {
                throw new IllegalStateException(command + " failed.");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
