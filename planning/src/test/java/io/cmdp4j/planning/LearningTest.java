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
        Runs.withinLimits(Runs.outcome(TestFiles.write(shared, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: [moving-average, forecast-rule]
                  defaults: {shelf_life: 1, lead_time: 1, waste_cost: 1}
                constraints: [{measure: fill_rate, at_least: 0.9}]
                training: {effort: quick, hidden_layers: [48, 48]}
                evaluation: {holdout: 20%}
                """), run));
    }

    private Morning order(Path from, int day, String stock, String sales) throws IOException {
        Stock shelves = Stock.read(TestFiles.write(folder, "stock.csv", "product,quantity\n" + stock))
                .missingAsEmpty();
        Sales newest = Sales.read(TestFiles.write(folder, "new.csv", "date,product,quantity\n" + sales));
        return Morning.of(Run.open(from), opened -> opened.orders(newest, shelves, GeneratedSales.FIRST.plusDays(day)));
    }

    private static Map<String, Double> ordersOn(int day) throws IOException {
        return BacktestRow.of(run).stream()
                .filter(row -> row.date().equals(GeneratedSales.FIRST.plusDays(day)))
                .collect(Collectors.toMap(BacktestRow::series, BacktestRow::order));
    }

    @Test
    void theNetworkLearnsWhatTheForecastLacks() throws IOException {
        JsonNode baselines = TestFiles.result(run).at("/backtest/equal_service/baselines");

        assertThat(baselines.at("/forecast-rule/saving/mean").asDouble()).isGreaterThan(0.35);
        assertThat(baselines.at("/moving-average/saving/mean").asDouble()).isGreaterThan(0.5);
    }

    @Test
    void laterSalesChangeNoEarlierOrder() throws IOException {
        int day = DAYS - 25;
        Map<String, Double> backtest = ordersOn(day);
        String stock = ordersOn(day - 1).entrySet().stream()
                .map(open -> open.getKey() + ",0," + open.getValue() + "\n")
                .collect(Collectors.joining());

        // The backtest had all the days at hand, and this morning has only those before it.
        Morning ordered = Morning.of(
                Run.open(run),
                Stock.read(TestFiles.write(folder, "stock.csv", "product,stock_1,ordered_1\n" + stock)),
                GeneratedSales.FIRST.plusDays(day));

        assertThat(backtest)
                .hasSize(MEANS.size())
                .allSatisfy((product, units) ->
                        assertThat((double) ordered.order(product).units()).isEqualTo(units));
    }

    /** Both orders are for a Monday, which sells 128 when it is high and 32 when it is low. */
    @ParameterizedTest
    @CsvSource({"364, 100, 190", "378, 20, 70"})
    void aNewProductIsOrderedByWhatTheNetworkLearned(int arrival, long least, long most) throws IOException {
        String sales = rows(MEANS, DAYS, arrival - 1) + rows(Map.of("new", 100), DAYS, arrival - 1);

        assertThat(order(run, arrival - 1, "new,0\n", sales).order("new").units())
                .isBetween(least, most);
    }

    @Test
    void aLimitIsMetWhereOneProductsOrdersAreVeryDear() throws IOException {
        Runs.train(
                TestFiles.ROOT.resolve("planning/src/test/cases/dear-orders/job.yaml"),
                folder,
                "training.iterations=4",
                "problem.baselines=forecast-rule");

        assertThat(TestFiles.result(folder).at("/measures/fill_rate/mean").asDouble())
                .isBetween(0.97, 0.975);
    }

    @Test
    void aProductThatWakesUpIsOrdered() throws IOException {
        Path woken = folder.resolve("run");
        Runs.train(TestFiles.ROOT.resolve("planning/src/test/cases/dormant/job.yaml"), woken);

        assertThat(BacktestRow.fillRate(BacktestRow.of(woken).stream()
                        .filter(row -> row.series().equals("herb"))
                        .toList()))
                .isGreaterThan(0.5);
        assertThat(Morning.bare(Run.open(woken), LocalDate.of(2025, 1, 1))
                        .order("herb")
                        .units())
                .isBetween(4L, 20L);
    }
}
