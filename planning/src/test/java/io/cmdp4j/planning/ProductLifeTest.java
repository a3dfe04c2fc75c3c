package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.sales.internal.Period;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Products that begin, stop or sell out, weekdays that are closed, and weeks. */
class ProductLifeTest {
    @TempDir
    Path folder;

    /** A job for these sales, on a shop's usual terms. */
    private Path job(Path sales) throws IOException {
        return TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: 'SALES'
                  defaults: {shelf_life: 3, lead_time: 1, holding_cost: 0.05, waste_cost: 1}
                constraints: [{measure: fill_rate, at_least: 0.97}]
                """.replace("SALES", sales.toString()));
    }

    private static double meanDemand(ResolvedJob job, String product) {
        return job.products()
                .get(job.problem().productIndex(product))
                .required("mean_demand")
                .asDouble();
    }

    private Map<String, Order> ordersForEmptyShelves(Path job, LocalDate date) {
        Run run = Runs.train(
                job,
                folder.resolve("run"),
                "training={effort: quick, iterations: 2, hidden_layers: [8]}",
                "problem.baselines=forecast-rule",
                "evaluation.periods=3000");
        return Morning.bare(run, date).orders().stream().collect(Collectors.toMap(Order::product, order -> order));
    }

    @ParameterizedTest
    @CsvSource({
        "new-product, forecast, 12",
        "new-product, fixed, 12",
        "just-discontinued, forecast, 0",
        "just-discontinued, fixed, 0"
    })
    void aProductIsFittedOnTheDaysOnWhichItIsOnSale(String name, String model, double mean) throws IOException {
        ResolvedJob checked = ResolvedJob.read(
                job(TestFiles.SALES_CASES.resolve(name + ".csv")), List.of("problem.demand_model=" + model));

        assertThat(meanDemand(checked, "Fig roll")).isCloseTo(mean, within(0.1));
        assertThat(String.join("\n", checked.notes()).contains("no longer ordered: Fig roll"))
                .isEqualTo(mean == 0);
    }

    @Test
    void aProductThatHasStoppedIsNotOrdered() throws IOException {
        Map<String, Order> orders = ordersForEmptyShelves(
                job(TestFiles.SALES_CASES.resolve("just-discontinued.csv")), LocalDate.of(2025, 4, 10));

        assertThat(orders.get("Fig roll").units()).isZero();
        assertThat(orders.get("Plum bun").units()).isPositive();
    }

    @Test
    void aWeekdayThatIsNearlyAlwaysClosedGetsNoDelivery() throws IOException {
        Path job = job(TestFiles.SALES_CASES.resolve("rarely-open-weekday.csv"));

        assertThat(Runs.notes(job)).contains("nearly all Mondays");
        assertThat(ordersForEmptyShelves(job, LocalDate.of(2025, 4, 20))
                        .get("Plum bun")
                        .units())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({"weekly-rows, Plum bun", "week-columns, B0"})
    void weeksAreRecognised(String name, String product) throws IOException {
        ResolvedJob checked = ResolvedJob.read(job(TestFiles.SALES_CASES.resolve(name + ".csv")), List.of());

        assertThat(checked.period()).isEqualTo(Period.WEEK);
        assertThat(meanDemand(checked, product)).isBetween(33.0, 37.0);
    }

    @Test
    void whatIsKnownInAdvanceDecidesTheOrder() throws IOException {
        TestFiles.write(
                folder,
                "sales.csv",
                "date,product,quantity\n" + GeneratedSales.rows(Map.of("bun", 100, "tart", 40), 0, 70, day -> 1));
        Path job = TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  defaults: {shelf_life: 1, lead_time: 1, waste_cost: 1}
                  products:
                    - {product: bun}
                    - {product: tart, last_day: 2025-03-17}
                    - {product: bagel, like: bun}
                    - {product: scone, demand: poisson 17}
                    - {product: stollen, demand: poisson 17, first_day: 2025-12-01}
                constraints: [{measure: fill_rate, at_least: 0.95}]
                """);

        Map<String, Order> orders = ordersForEmptyShelves(job, LocalDate.of(2025, 3, 17));

        assertThat(orders.get("tart").units()).isZero();
        assertThat(orders.get("stollen").units()).isZero();
        assertThat(orders.get("bagel").units()).isBetween(65L, 150L);
        assertThat(orders.get("scone").units()).isBetween(15L, 35L);
    }

    /** The shelf holds 95 of a demand of about 100, and from day 100 on has nothing at all on every other day. */
    @Test
    void soldOutDaysDoNotLowerTheForecast() throws IOException {
        StringBuilder rows = new StringBuilder("date,product,quantity,sold_out\n");
        Random random = new Random(1);
        for (int day = 0; day < 140; day++) {
            long demand = Math.round(100 + 15 * random.nextGaussian());
            long shelf = day < 60 ? 1000 : day >= 100 && day % 2 == 0 ? 0 : 95;
            LocalDate date = GeneratedSales.FIRST.plusDays(day);
            rows.append(date + ",bun," + Math.min(demand, shelf) + "," + (demand >= shelf) + "\n" + date
                    + ",tart,40,false\n");
        }
        Path job = job(TestFiles.write(folder, "sales.csv", rows.toString()));

        assertThat(ordersForEmptyShelves(job, GeneratedSales.FIRST.plusDays(140))
                        .get("bun")
                        .forecast()
                        .orElseThrow())
                .isBetween(92.0, 110.0);
    }

    @Test
    void aRunOfZerosBeyondChanceIsPointedOut() throws IOException {
        Path sales = TestFiles.write(
                folder,
                "sales.csv",
                "date,product,quantity\n"
                        + GeneratedSales.rows(Map.of("bun", 30), 0, 70, day -> day >= 40 && day < 46 ? 0 : 1)
                        + GeneratedSales.rows(Map.of("tart", 40), 0, 70, day -> 1));

        assertThat(Runs.notes(job(sales))).contains("bun (2025-02-15 to 2025-02-20)", "problem.in_stock");
    }
}
