package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sales that go high, high, low, low, which no forecast of ours follows, and what is done with the run afterwards. */
class LearningTest {
    private static final int DAYS = 300;
    private static final Map<String, Integer> MEANS =
            IntStream.range(0, 12).boxed().collect(Collectors.toMap(index -> "p" + index, index -> 20 + 5 * index));

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private static Path run;

    private static String rows(Map<String, Integer> means, int from, int to) {
        return GeneratedSales.rows(means, from, to, day -> day % 4 < 2 ? 1.6 : 0.4);
    }

    @BeforeAll
    static void train() throws IOException {
        TestFiles.write(shared, "sales.csv", "date,product,quantity\n" + rows(MEANS, 0, DAYS));
        run = shared.resolve("run");
        Runs.trainWithinLimits(TestFiles.write(shared, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: [moving-average, forecast-rule]
                  defaults: {shelf_life: 1, lead_time: 1, waste_cost: 1}
                constraints: [{measure: fill_rate, at_least: 0.9}]
                training: {effort: quick, iterations: 60, hidden_layers: [32, 32]}
                evaluation: {holdout: 20%}
                """), run);
    }

    private Morning order(Path from, int day, String stock, String sales) throws IOException {
        Stock shelves = Stock.read(TestFiles.write(folder, "stock.csv", "product,quantity\n" + stock))
                .missingAsEmpty();
        Sales newest = Sales.read(TestFiles.write(folder, "new.csv", "date,product,quantity\n" + sales));
        return Morning.of(Run.open(from), opened -> opened.orders(newest, shelves, GeneratedSales.FIRST.plusDays(day)));
    }

    @Test
    void theNetworkLearnsWhatTheForecastLacks() throws IOException {
        JsonNode baselines = TestFiles.result(run).at("/backtest/equal_service/baselines");

        assertThat(baselines.at("/forecast-rule/saving/mean").asDouble()).isGreaterThan(0.5);
        assertThat(baselines.at("/moving-average/saving/mean").asDouble()).isGreaterThan(0.5);
    }

    @Test
    void laterSalesChangeNoEarlierOrder() throws IOException {
        int day = DAYS - 25;
        String wild = GeneratedSales.rows(MEANS, day, DAYS, any -> 9);

        Morning ordered = order(run, day, "p0,0\n", wild);

        assertThat(BacktestRow.of(run))
                .filteredOn(row -> row.date().equals(GeneratedSales.FIRST.plusDays(day)))
                .hasSize(MEANS.size())
                .allSatisfy(row ->
                        assertThat((double) ordered.order(row.series()).units()).isEqualTo(row.order()));
    }

    @ParameterizedTest
    @CsvSource({"0, 100, 220", "2, 20, 70"})
    void aNewProductIsOrderedByWhatTheNetworkLearned(int phase, long least, long most) throws IOException {
        // The order is for the next day. Of 100 on a mean day, 80 are sold on that weekday or the one after.
        int day = 28 * 13 - 1 + (phase == 0 ? 0 : 22);
        String sales = rows(MEANS, DAYS, day) + rows(Map.of("new", 100), DAYS, day);

        assertThat(order(run, day, "new,0\n", sales).order("new").units()).isBetween(least, most);
    }

    @Test
    void aProductThatWakesUpIsOrdered() throws IOException {
        Path woken = folder.resolve("run");
        Runs.train(TestFiles.ROOT.resolve("planning/src/test/cases/dormant/job.yaml"), woken);

        assertThat(BacktestRow.fillRate(BacktestRow.of(woken).stream()
                        .filter(row -> row.series().equals("herb"))
                        .toList()))
                .isGreaterThan(0.6);
        assertThat(Morning.bare(Run.open(woken), LocalDate.of(2025, 1, 1))
                        .order("herb")
                        .units())
                .isBetween(4L, 20L);
    }
}
