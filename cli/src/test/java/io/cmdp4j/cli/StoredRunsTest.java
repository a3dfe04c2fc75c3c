package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The run folders under {@code src/test/runs} are as earlier versions wrote them. They must open for ever, so never
 * edit one.
 */
class StoredRunsTest {
    static final Path RUNS = Call.ROOT.resolve("cli/src/test/runs");

    @TempDir
    Path folder;

    static Stream<Path> runs() throws IOException {
        try (Stream<Path> folders = Files.list(RUNS)) {
            return folders.filter(Files::isDirectory).sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("runs")
    void aStoredRunGivesItsFiguresAndResumes(Path stored) throws IOException {
        Path run = Call.copy(stored, folder.resolve("run"));
        JsonNode before = Call.result(run);

        UnaryOperator<Object[]> flags =
                stored.toString().endsWith("gymnasium") ? Python::with : UnaryOperator.identity();
        JsonNode evaluated = Call.of(flags.apply(new Object[] {
                    "evaluate", run, "--seed", before.at("/provenance/seed").asInt(), "--json"
                }))
                .json();
        Call resumed =
                Call.of(flags.apply(new Object[] {"train", stored.resolve("job.json"), "--out", run, "--resume"}));

        assertThat(resumed.err().replaceFirst("Warning: .* is a mixture.*", ""))
                .doesNotContain("Tuning", "Round", "Warning", "Error");
        for (JsonNode after : List.of(evaluated, Call.result(run))) {
            assertThat(after.findValues("mean")).hasSizeGreaterThan(1);
            before.get("measures")
                    .properties()
                    .forEach(measure -> assertThat(after.get("measures")
                                    .get(measure.getKey())
                                    .get("mean")
                                    .asDouble())
                            .isCloseTo(
                                    measure.getValue().get("mean").asDouble(),
                                    within(measure.getValue().get("ci95").asDouble() + 1e-6)));
            assertThat(after.get("baselines").size())
                    .isEqualTo(before.get("baselines").size());
        }
    }

    /** Copies had a loop of their own then, with another layout of checkpoints. */
    @Test
    void aTrainingInCopiesOfFormat2GoesOnFromItsRounds() throws IOException {
        Path run = Call.copy(RUNS.resolve("gymnasium"), folder.resolve("run"));
        List<String> before = Files.readAllLines(run.resolve("metrics.csv"));

        Call resumed = Call.of(Python.with(
                "train",
                RUNS.resolve("gymnasium/job.json"),
                "--out",
                run,
                "--resume",
                "--set",
                "training.iterations=9"));

        assertThat(resumed.expecting(0).err()).contains("after round 6");
        assertThat(Files.readAllLines(run.resolve("metrics.csv")))
                .hasSize(10)
                .startsWith(before.toArray(String[]::new));
    }

    /** Those after the note came after the release. */
    private static String withoutLaterColumns(Call orders) {
        return orders.expecting(0).out().replaceAll("(?m)(,[\\w.]*){5}$", "");
    }

    /** The release 8f6a628 printed these orders. All its series order by the network, in stores and with a calendar. */
    @ParameterizedTest
    @CsvSource({
        "2025-09-29, stock, 2025-09-29",
        "2025-10-01, stock, 2025-10-01",
        "2025-10-04, stock, 2025-10-04",
        "2025-10-06, stock, 2025-10-06",
        "2025-10-08, stock, 2025-10-08",
        "2025-10-13, stock, 2025-10-13",
        "2025-10-13, stock-new-store, new-store"
    })
    void aStoredRunOrdersAsItDid(String date, String stock, String printed) throws IOException {
        Path pinned = RUNS.resolveSibling("pinned-orders");

        Call orders = Call.of(
                "order",
                RUNS.resolve("stores-network"),
                pinned.resolve(stock + ".csv"),
                "--sales",
                pinned.resolve("new-sales.csv"),
                "--date",
                date);

        assertThat(withoutLaterColumns(orders))
                .isEqualToNormalizingNewlines(Files.readString(pinned.resolve(printed + ".csv")));
    }

    @ParameterizedTest
    @CsvSource({"job.json, history_from, forecaster", "policy.json, rules, network_inputs"})
    void aForecasterOrInputsOfALaterVersionAreRefusedByName(String name, String beside, String field)
            throws IOException {
        Path run = Call.copy(RUNS.resolve("stores-network"), folder.resolve("run"));
        Call.write(
                run,
                name,
                Files.readString(run.resolve(name))
                        .replaceFirst("\"" + beside + "\"", "\"" + field + "\" : \"later\", $0"));

        assertThat(Call.of("evaluate", run).expecting(2).err()).contains(name, field + " is later", "version");
    }

    /** The folder is as a kill in format 2 leaves it. */
    @Test
    void aForecastsTrainingThatAnEarlierVersionBeganKeepsItsRulesAndItsForecaster() throws IOException {
        Path run = Call.copy(RUNS.resolve("forecast"), folder.resolve("run"));
        Files.delete(run.resolve("result.json"));
        Object[] command = {"train", RUNS.resolve("forecast/job.json"), "--out", run, "--resume"};

        assertThat(Call.of(command).expecting(0).err())
                .contains("Its tuned rules are kept")
                .doesNotContain("Tuning");
        assertThat(run.resolve("job.json")).content().contains("smoothing-1");
        assertThat(Call.of(command).expecting(0).err()).doesNotContain("Warning", "Tuning", "Round");
    }

    /** A run of format 3, whose network sees the sales and a driver, orders as it did when it was stored. */
    @Test
    void aRunThatLearnedOnRealDaysOrdersAsItDid() throws IOException {
        Path pinned = RUNS.resolveSibling("pinned-orders");

        Call orders = Call.of(
                "order", RUNS.resolve("real-days"), pinned.resolve("real-days-stock.csv"), "--date", "2025-06-23");

        assertThat(withoutLaterColumns(orders))
                .isEqualToNormalizingNewlines(Files.readString(pinned.resolve("real-days.csv")));
    }

    /** Its job names the rows at a place where they no longer are. */
    @Test
    void aRunOnALogActsWithoutItsRowsAndGoesOnWhereTheyAreNow() throws IOException {
        Path stored = Call.copy(RUNS.resolveSibling("log-run"), folder.resolve("moved"));
        Path run = stored.resolve("run");
        Path job = stored.resolve("job.yaml");
        JsonNode before = Call.result(run).at("/measures/level/mean");

        assertThat(Call.of("act", run, stored.resolve("states.csv"), "--seed", "1")
                        .expecting(0)
                        .out())
                .isEqualToNormalizingNewlines(Files.readString(stored.resolve("actions.csv")));
        assertThat(Call.of("evaluate", run, "--job", job, "--json")
                        .json()
                        .at("/measures/level/mean")
                        .asDouble())
                .isCloseTo(before.asDouble(), within(1e-4));
        assertThat(Call.of("train", job, "--out", run, "--resume", "--set", "training.iterations=40")
                        .err())
                .contains("after round 37")
                .doesNotContain("Error");
    }

    /** By default so many products would now share their networks. The folder is as a kill in format 1 leaves it. */
    @Test
    void aTrainingThatBeganWithNetworksOfItsOwnGoesOnSo() throws IOException {
        Path stored = Call.ROOT.resolve("cli/src/test/unfinished-runs/fifty-products");
        Path run = Call.copy(stored, folder.resolve("run"));

        Call resumed = Call.of(
                "train", stored.resolve("job.json"), "--out", run, "--resume", "--set", "training.iterations=6");

        assertThat(resumed.expecting(0).err())
                .contains("Going on from the checkpoint")
                .doesNotContain("Tuning");
        assertThat(Call.result(run).get("products")).hasSize(50);
    }

    @Test
    void actSaysWhatAStoredMixtureReallyGives() throws IOException {
        Path states = Call.write(folder, "states.csv", "product,stock,ordered_1,ordered_2\nsalt,0,0,0\n");

        assertThat(Call.of("act", RUNS.resolve("neural"), states).expecting(0).err())
                .containsPattern("is a mixture.* That gives cost 1.50.* fill_rate 0.92.*past its limit of 0.93");
        assertThat(Call.of("act", RUNS.resolve("neural"), states, "--seed", 1)
                        .expecting(0)
                        .err())
                .doesNotContain("mixture");
    }

    @ParameterizedTest
    @ValueSource(strings = {"job.json", "policy.json", "result.json", "baselines/sS-per-product.json"})
    void aNewerFormatIsRefusedByName(String name) throws IOException {
        Path run = Call.copy(RUNS.resolve("neural"), folder.resolve("run"));
        Call.write(run, name, Files.readString(run.resolve(name)).replaceFirst("\"format\" : \\d+", "\"format\" : 99"));

        assertThat(Call.of("evaluate", run).expecting(2).err()).contains(name + " has format 99");
    }

    @ParameterizedTest
    @ValueSource(strings = {"job.json", "policy.json", "policy.safetensors", "result.json"})
    void aDamagedFileIsRefusedByName(String name) throws IOException {
        Path run = Call.copy(RUNS.resolve("neural"), folder.resolve("run"));
        byte[] bytes = Files.readAllBytes(run.resolve(name));
        Files.write(run.resolve(name), Arrays.copyOf(bytes, bytes.length - 20));

        assertThat(Call.of("evaluate", run).expecting(2).err()).contains(name).doesNotContain("\tat ");
    }
}
