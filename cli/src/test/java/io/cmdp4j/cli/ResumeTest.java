package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.fixtures.Resuming;
import io.cmdp4j.planning.Order;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.Stock;
import io.cmdp4j.planning.StockItem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tensorflow.hadoop.util.TFRecordReader;
import org.tensorflow.util.Event;

class ResumeTest {
    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private static Path job;
    private static Path unbroken;

    @BeforeAll
    static void trainWithoutABreak() throws IOException {
        job = Call.write(shared, "job.yaml", Resuming.JOB);
        unbroken = shared.resolve("unbroken");
        Call.of("train", job, "--out", unbroken).expecting(0);
    }

    private Path out() {
        return folder.resolve("run");
    }

    /** A real process, which has just printed a line that begins so. */
    private Process startedUntil(String line, Path trained, String flag) throws Exception {
        Process process = Call.started(folder.resolve("log"), "train", trained, "--out", out(), flag);
        while (process.isAlive() && !printed().contains(line)) {
            Thread.sleep(5);
        }
        assertThat(printed()).contains(line);
        return process;
    }

    private boolean isBeingExchanged() {
        return Files.exists(out().resolve("retraining.partial/result.json"));
    }

    private void awaitTheExchange(Process process) throws InterruptedException {
        while (process.isAlive() && !isBeingExchanged()) {
            Thread.sleep(1);
        }
    }

    private String printed() throws IOException {
        return new String(Files.readAllBytes(folder.resolve("log")), StandardCharsets.UTF_8);
    }

    private Call resume(Path trained) {
        return Call.of("train", trained, "--out", out(), "--resume");
    }

    /** A job that trains in a moment, and whose orders tell its demand. */
    private Path quickJob(int demand) throws IOException {
        return Call.write(folder, demand + ".yaml", """
                problem:
                  type: inventory
                  products: [{product: milk, shelf_life: 1, waste_cost: 1, shortage_cost: 4, demand: %d}]
                  baselines: [sS-per-product]
                method: exact
                """.formatted(demand));
    }

    private static List<Long> orders(Run run) {
        return run
                .orders(Stock.of(List.of(StockItem.onHand("milk", 0))).missingAsEmpty(), LocalDate.of(2026, 1, 5))
                .stream()
                .map(Order::units)
                .toList();
    }

    /** Takes orders all the while, in turn from a run that was opened before and from one that is opened anew. */
    private final class Planner {
        private final AtomicBoolean stops = new AtomicBoolean();
        private final Run opened = Run.open(out());
        private final FutureTask<List<List<Long>>> taking;

        Planner(int pauseMillis) {
            taking = new FutureTask<>(() -> {
                List<List<Long>> taken = new ArrayList<>();
                for (boolean last = false; !last; Thread.sleep(pauseMillis)) {
                    last = stops.get();
                    taken.add(orders(taken.size() % 2 == 0 ? opened : Run.open(out())));
                }
                return taken;
            });
            Thread thread = new Thread(taking);
            thread.setDaemon(true);
            thread.start();
        }

        /** All that it took. Throws if any order failed. */
        List<List<Long>> stop() throws Exception {
            stops.set(true);
            return taking.get();
        }
    }

    @Test
    void aRetrainingThatIsKilledInEveryPhaseLeavesTheOldRunOrderingAndEndsAsTheUnbrokenOne() throws Exception {
        resume(quickJob(7)).expecting(0);
        Planner planner = new Planner(200);
        Random moments = new Random(4);
        for (String phase : List.of("Tuning sS-per-product", "Round 12", "Round 24", "Choosing", "Evaluating")) {
            if (phase.equals("Choosing")) {
                // These rounds take far less time in a JVM that is warm.
                Resuming.stopAfter(118, out(), job, List.of(), warning -> {});
            }
            boolean first = phase.startsWith("Tuning");
            Process process = startedUntil(phase, job, first ? "--overwrite" : "--resume");
            if (phase.equals("Evaluating")) {
                awaitTheExchange(process);
            }
            Thread.sleep(moments.nextInt(30));
            if (first) {
                assertThat(resume(job).expecting(2).err()).contains("in use");
            }
            if (phase.equals("Round 12")) {
                process.destroy();
                assertThat(process.waitFor()).isEqualTo(143);
                assertThat(printed()).contains("Stopped at a checkpoint", "still orders", "--resume");
            }
            // The last may be quick enough to finish.
            assertThat(process.destroyForcibly().waitFor() != 0 || phase.equals("Evaluating"))
                    .isTrue();
        }

        assertThat(resume(job).expecting(0).err()).contains("after round 120").doesNotContain("Tuning");

        List<Long> newer = orders(Run.open(unbroken));
        assertThat(planner.stop()).startsWith(List.of(7L)).endsWith(newer).containsOnly(List.of(7L), newer);
        Resuming.assertSameRun(out(), unbroken);
        assertThat(Resuming.filesIn(out().resolve("checkpoints"))).hasSize(2);
        assertEventsAreTheMetrics();
    }

    /** Every other kill is aimed at the exchange of the files. */
    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.kills", matches = "\\d+", disabledReason = "needs -Dcmdp4j.kills=N")
    void whereverARetrainingIsKilledEachOrderIsTheOldRunsOrTheNewOnes() throws Exception {
        resume(quickJob(2)).expecting(0);
        Random moments = new Random(5);
        Map<String, Integer> counts = new TreeMap<>();
        for (int kill = 0; kill < Integer.getInteger("cmdp4j.kills"); kill++) {
            List<Long> old = orders(Run.open(out()));
            int demand = old.equals(List.of(2L)) ? 5 : 2;
            List<Long> newer = List.of((long) demand);
            Process process = startedUntil("Solving", quickJob(demand), "--overwrite");
            Planner planner = new Planner(5);
            if (kill % 2 == 0) {
                awaitTheExchange(process);
            }
            Thread.sleep(moments.nextInt(kill % 2 == 0 ? 30 : 3000));
            process.destroyForcibly().waitFor();

            List<Long> left = orders(Run.open(out()));
            assertThat(left).isIn(old, newer);
            counts.merge(
                    left.equals(old) ? "kills before" : isBeingExchanged() ? "kills during" : "kills after",
                    1,
                    Integer::sum);
            if (moments.nextBoolean()) {
                resume(quickJob(demand)).expecting(0);
                assertThat(orders(Run.open(out()))).isEqualTo(newer);
            }
            List<List<Long>> taken = planner.stop();
            assertThat(taken).isSubsetOf(List.of(old, newer));
            assertThat(taken.stream().dropWhile(old::equals)).doesNotContain(old);
            counts.merge("orders", taken.size(), Integer::sum);
        }
        System.out.println("Exchanges of a run's files: " + counts);
    }

    /** Read with TensorFlow's own record reader and event classes. */
    private void assertEventsAreTheMetrics() throws IOException {
        List<String> rows = Files.readAllLines(out().resolve("metrics.csv"));
        assertThat(Resuming.filesIn(out().resolve("tensorboard"))).hasSize(1);
        try (InputStream in = Files.newInputStream(
                Resuming.filesIn(out().resolve("tensorboard")).get(0))) {
            TFRecordReader reader = new TFRecordReader(in, true);
            assertThat(Event.parseFrom(reader.read()).getFileVersion()).isEqualTo("brain.Event:2");
            for (int round = 1; round <= 120; round++) {
                Event event = Event.parseFrom(reader.read());
                assertThat(event.getStep()).isEqualTo(round);
                for (int column = 1; column <= 3; column++) {
                    assertThat(event.getSummary().getValue(column - 1).getTag())
                            .isEqualTo(rows.get(0).split(",", -1)[column]);
                    assertThat(event.getSummary().getValue(column - 1).getSimpleValue())
                            .isCloseTo(
                                    Float.parseFloat(rows.get(round).split(",", -1)[column]), withinPercentage(1e-4));
                }
            }
            assertThat(reader.read()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "paper/wards-2.yaml | 17 | training={iterations: 20, paths: 16}",
                "paper/newsvendor.yaml | 13 | training.iterations=40",
                "two-limits.yaml | 9 | training={iterations: 12, engine: pytorch, paths: 16, output: average}",
                "two-limits.yaml | 22 | training={iterations: 20, paths: 16};constraints.1.at_most=11",
            })
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void otherMethodsEnginesAndExtraRoundsResumeExactlyToo(String example, int round, String change)
            throws IOException {
        List<String> changes = List.of((change + ";evaluation.periods=20000").split(";", -1));
        Function<Path, Call> train = into -> Call.of(Stream.concat(
                        Stream.of("train", Call.example(example), "--out", into, "--resume"),
                        changes.stream().map(text -> "--set=" + text))
                .toArray());
        assertThat(train.apply(folder.resolve("whole")).out()).contains("Wrote");

        Resuming.stopAfter(round, out(), Call.example(example), changes, warning -> {});

        assertThat(train.apply(out()).err()).contains("after round " + round);
        Resuming.assertSameRun(out(), folder.resolve("whole"));
    }
}
