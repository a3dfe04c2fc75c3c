package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A shop whose buns sell twice as well on the days of a lower price, whatever the wind. */
class DriversTest {
    private static final int DAYS = 200;
    private static final String JOB = """
            problem:
              type: inventory
              demand_model: forecast
              sales: sales.csv
              drivers: drivers.csv
              baselines: [forecast-rule]
              defaults: {shelf_life: 1, lead_time: 1, waste_cost: 1}
            constraints: [{measure: fill_rate, at_least: 0.95}]
            training: {effort: quick, iterations: 2, hidden_layers: [8]}
            evaluation: {holdout: 30%, periods: 1000}
            """;

    @TempDir
    static Path shop;

    @TempDir
    Path folder;

    private static Path job;
    private static Path run;

    @BeforeAll
    static void train() throws IOException {
        TestFiles.write(shop, "sales.csv", "date,product,quantity\n" + sales());
        TestFiles.write(
                shop,
                "drivers.csv",
                "date,product,Price,wind\n"
                        + rows(day ->
                                "bun," + (isCheap(day) ? 1.49 : 1.99) + "," + Math.round(20 * draw("wind", day))));
        job = TestFiles.write(shop, "job.yaml", JOB);
        run = shop.resolve("run");
        Runs.train(job, run);
    }

    private static String sales() {
        return GeneratedSales.rows(Map.of("bun", 100), 0, DAYS, day -> isCheap(day) ? 2 : 1);
    }

    private static boolean isCheap(int day) {
        return day < DAYS - 1 && draw("price", day) < 0.25;
    }

    private static double draw(String purpose, int day) {
        return RandomStream.of(1, purpose, "", day).nextDouble();
    }

    private static String rows(IntFunction<String> cells) {
        return IntStream.range(0, DAYS)
                .mapToObj(day -> date(day) + "," + cells.apply(day) + "\n")
                .collect(Collectors.joining());
    }

    private static LocalDate date(int day) {
        return GeneratedSales.FIRST.plusDays(day);
    }

    private static JsonNode result(Path folder) throws IOException {
        return Json.parse(Files.readString(folder.resolve("result.json")));
    }

    @Test
    void aPriceCutsTheCostAtTheSameService() {
        BacktestSummary with = Run.open(run).backtest().orElseThrow();
        BacktestSummary without = Runs.train(job, folder.resolve("run"), "problem.drivers=")
                .backtest()
                .orElseThrow();

        assertThat(with.measure("fill_rate").mean())
                .isGreaterThan(Math.min(0.95, without.measure("fill_rate").mean()) - 0.01);
        assertThat(with.measure("cost").mean())
                .isLessThan(0.5 * without.measure("cost").mean());
    }

    @Test
    void theResultSaysWhichHelped() throws IOException {
        assertThat(result(run).required("drivers"))
                .map(own -> own.required("driver").asText() + " " + own.required("helped"))
                .containsExactly("price true", "wind false", "all together true");
    }

    @Test
    void theRunsJobHoldsThemExactly() throws IOException {
        assertThat(Runs.backtestAgain(run)).isEqualTo(result(run).required("backtest"));
    }

    @Test
    void newerDriversChangeTheOrderAndMissingOnesAreNamed() throws IOException {
        Morning usual = morningWith("price,wind", "1.99,10");
        Morning bare = Morning.bare(Run.open(run), date(DAYS));

        assertThat(usual.told()).doesNotContain("driver");
        assertThat(morningWith("price,wind", "1.49,10").units().get(0)
                        / usual.units().get(0))
                .isBetween(1.7, 2.3);
        assertThat(bare.units().get(0) / usual.units().get(0)).isBetween(0.95, 1.05);
        assertThat(bare.told()).contains("price is missing for bun", "stays as it last was", "its usual value");
        assertThat(morningWith("price,rain", "199,1").told())
                .contains("does not know rain", "no column wind", "bun: the driver price is 199 on " + date(DAYS));
    }

    private Morning morningWith(String columns, String cells) throws IOException {
        Path newer = TestFiles.write(
                folder,
                "newer.csv",
                "date," + columns + "\n" + date(DAYS) + "," + cells + "\n" + date(DAYS + 1) + "," + cells + "\n");
        return Morning.bare(Run.open(run).withDrivers(newer), date(DAYS));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,price/2025-02-01,cheap          | line 2: price is cheap, but must be a number
            date,product,price/2025-02-01,bum,2  | line 2: .*bum
            date,price/2025-02-01,2/2025-02-01,3 | line 3: price is 3 on 2025-02-01, but an earlier row has 2
            date,price,rain/2025-02-01,2,        | rain has no value on any day
            date,forecast/2025-02-01,-1          | line 2: forecast is -1
            date,price/2205-02-01,2              | line 2: the date is 2205-02-01
            """)
    void aBadTableIsRefused(String lines, String message) throws IOException {
        Path bad = TestFiles.write(folder, "bad.csv", lines.replace('/', '\n'));

        assertThat(Runs.refusal(() -> Job.read(job, "problem.drivers=" + bad))).containsPattern("bad.csv.*" + message);
    }

    @Test
    void driversThatCannotBeUsedAreNamed() throws IOException {
        Path sold = TestFiles.write(folder, "sold.csv", "date,product,forecast\n" + sales());
        Path constant = TestFiles.write(folder, "constant.csv", "date,tax\n" + rows(day -> "7%"));

        assertThat(Runs.refusal(() -> Job.read(job, "problem.drivers=" + sold))).contains("cannot be known ahead");
        assertThat(Runs.notes(job, "problem.drivers=" + constant)).contains("tax never changes");
        assertThat(Runs.refusal(() -> Job.read(job, "problem.demand_model=fixed")))
                .contains("drivers needs a forecast");
        assertThat(Runs.refusal(() -> Job.read(job, "problem.forecaster=smoothing-1")))
                .contains("cannot use drivers");
        assertThat(Runs.refusal(() -> Runs.evaluate(run, false, "problem.drivers=")))
                .contains("trained with the drivers price and wind");
    }
}
