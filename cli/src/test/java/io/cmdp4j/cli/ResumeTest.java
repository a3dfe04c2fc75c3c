package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.fixtures.Resuming;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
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
    private Process startedUntil(String line) throws Exception {
        Path log = folder.resolve("log");
        Process process = Call.started(log, "train", job, "--out", out(), "--resume");
        while (process.isAlive() && !printed().contains(line)) {
            Thread.sleep(5);
        }
        assertThat(printed()).contains(line);
        return process;
    }

    private String printed() throws IOException {
        return new String(Files.readAllBytes(folder.resolve("log")), StandardCharsets.UTF_8);
    }

    private Call resume(Object... more) {
        return Call.of(Stream.concat(Stream.of("train", job, "--out", out(), "--resume"), Arrays.stream(more))
                .toArray());
    }

    @Test
    void aRunThatIsKilledInEveryPhaseEndsAsTheUnbrokenOne() throws Exception {
        Random moments = new Random(4);
        for (String phase : List.of("Tuning sS-per-product", "Round 24", "Round 96", "Choosing", "Evaluating")) {
            Process process = startedUntil(phase);
            Thread.sleep(moments.nextInt(60));
            if (phase.equals("Round 24")) {
                assertThat(resume().expecting(2).err()).contains("in use");
                process.destroy();
                assertThat(process.waitFor()).isEqualTo(143);
                assertThat(printed()).contains("Stopped at a checkpoint", "--resume");
            }
            assertThat(process.destroyForcibly().waitFor()).isNotZero();
        }

        assertThat(resume().expecting(0).err()).contains("after round 120").doesNotContain("Tuning");

        Resuming.assertSameRun(out(), unbroken);
        assertThat(Resuming.filesIn(out().resolve("checkpoints"))).hasSize(2);
        assertEventsAreTheMetrics();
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
