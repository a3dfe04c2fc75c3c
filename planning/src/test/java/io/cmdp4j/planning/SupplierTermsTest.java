package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SupplierTermsTest {
    private static final String JOB = """
            problem:
              type: inventory
              demand_model: forecast
              sales: sales.csv
              baselines: forecast-rule
              defaults: {shelf_life: 5, lead_time: 1, holding_cost: 0.05, waste_cost: 1}
              products:
                - {product: ham, delivery_days: Mon Thu, supplier: Butcher}
                - {product: milk, min_order: 50, supplier: Dairy}
                - {product: sausage, order_days: Fri, shelf_life: 9, supplier: Butcher}
            constraints: [{measure: fill_rate, at_least: 0.9}]
            training: {effort: quick, iterations: 6, hidden_layers: [8], keep_rules: false}
            evaluation: {holdout: 20%, periods: 3000}
            """;

    @TempDir
    Path folder;

    private Path job;

    @BeforeEach
    void write() throws IOException {
        TestFiles.write(
                folder,
                "sales.csv",
                "date,product,quantity\n"
                        + GeneratedSales.rows(Map.of("ham", 12, "milk", 20, "sausage", 4), 0, 140, day -> 1));
        job = TestFiles.write(folder, "job.yaml", JOB);
    }

    @Test
    void theBacktestOrdersOnlyAsTheSuppliersAllow() throws IOException {
        Path run = folder.resolve("run");
        Runs.train(job, run);
        Map<String, List<BacktestRow>> orders = BacktestRow.of(run).stream()
                .filter(row -> row.order() > 0)
                .collect(Collectors.groupingBy(BacktestRow::series));

        assertThat(orders.get("ham"))
                .extracting(row -> row.date().getDayOfWeek())
                .containsOnly(DayOfWeek.SUNDAY, DayOfWeek.WEDNESDAY);
        assertThat(orders.get("sausage"))
                .extracting(row -> row.date().getDayOfWeek())
                .containsOnly(DayOfWeek.FRIDAY);
        assertThat(orders.get("milk")).allMatch(row -> row.order() >= 50);
        assertThat(BacktestRow.fillRate(BacktestRow.of(run))).isGreaterThan(0.85);
    }

    @ParameterizedTest
    @CsvSource({"forecast, forecast-rule", "fixed, sS-per-product"})
    void emptyShelvesAreRefilledOnlyAsTheSuppliersAllow(String model, String rule) {
        Path run = folder.resolve("run");
        Runs.train(
                job,
                run,
                "problem.demand_model=" + model,
                "problem.baselines=" + rule,
                "evaluation.holdout=null",
                "training.keep_rules=true");

        for (int weekday = 0; weekday < 7; weekday++) {
            Map<String, Order> orders = Run.open(run)
                    .reportingTo(note -> {}, warning -> {})
                    .orders(Stock.of(List.of()).missingAsEmpty(), GeneratedSales.FIRST.plusDays(140L + weekday))
                    .stream()
                    .collect(Collectors.toMap(Order::product, order -> order));

            assertThat(orders.get("ham").units() > 0).isEqualTo(weekday == 2 || weekday == 6);
            assertThat(orders.get("sausage").units() > 0).isEqualTo(weekday == 4);
            assertThat(orders.get("sausage").whyNone().isPresent()).isEqualTo(weekday != 4);
            assertThat(orders.get("milk").units()).matches(units -> units == 0 || units >= 50);
        }
        assertThat(Morning.bare(Run.open(run), GeneratedSales.FIRST.plusDays(140))
                        .orders())
                .extracting(Order::supplier)
                .containsExactly("Butcher", "Dairy", "Butcher");
    }

    @Test
    void deliveriesTooFarApartForTheFillRateAreNamed() {
        assertThat(Runs.notes(job, "problem.defaults.shelf_life=1"))
                .contains("ham (shelf_life 1", "No policy can then keep", "delivery_days");
    }
}
