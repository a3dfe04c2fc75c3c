package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.results.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits on real days that differ from those of training. */
class SteeringTest {
    private static final Map<String, Integer> MEANS = Map.of("bun", 120, "pie", 40, "tart", 25);

    @TempDir
    Path folder;

    private Path job(String sales, String terms, String limits, String evaluation) throws IOException {
        TestFiles.write(folder, "sales.csv", "date,product,quantity\n" + sales);
        return TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: forecast-rule
                  defaults: {shelf_life: 2, lead_time: 1, holding_cost: 0.02, waste_cost: 1TERMS}
                constraints: [LIMITS]
                training: {effort: quick, iterations: 4, hidden_layers: [8]}
                evaluation: {periods: 3000HOLDOUT}
                """.replace("TERMS", terms)
                .replace("LIMITS", limits)
                .replace("HOLDOUT", evaluation));
    }

    private Outcome train(IntToDoubleFunction factor, String terms, String limits) throws IOException {
        return Runs.outcome(
                job(GeneratedSales.rows(MEANS, 0, 600, factor), terms, limits, ", holdout: 60%"),
                folder.resolve("run"));
    }

    private Morning order(int day) {
        return Morning.bare(Run.open(folder.resolve("run")), GeneratedSales.FIRST.plusDays(day));
    }

    private List<BacktestRow> from(int day) throws IOException {
        return BacktestRow.of(folder.resolve("run")).stream()
                .filter(row -> !row.date().isBefore(GeneratedSales.FIRST.plusDays(day)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2})
    void theFillRateReturnsToItsTargetWhenSalesHalveOrDouble(double factor) throws IOException {
        Runs.withinLimits(train(day -> day < 260 ? 1 : factor, "", "{measure: fill_rate, at_least: 0.95}"));

        assertThat(BacktestRow.fillRate(from(240))).isBetween(0.945, 0.965);
        assertThat(BacktestRow.fillRate(from(400))).isCloseTo(0.95, within(0.008));
    }

    @Test
    void eachGroupKeepsItsOwnLimitWhenSalesGetNoisier() throws IOException {
        Runs.withinLimits(train(
                day -> day < 240 ? 1 : 0.7 + 0.6 * new SplittableRandom(day).nextDouble(),
                "",
                "{measure: fill_rate, at_least: 0.93, per: product}"));

        assertThat(from(240).stream()
                        .collect(Collectors.groupingBy(BacktestRow::series))
                        .values())
                .hasSize(3)
                .allSatisfy(rows -> assertThat(BacktestRow.fillRate(rows)).isCloseTo(0.93, within(0.008)));
    }

    @Test
    void aPriceAtTheEndOfItsRangeIsToldPlainly() throws IOException {
        Outcome trained = train(day -> day < 260 ? 1 : 4, ", max_order: 250", "{measure: fill_rate, at_least: 0.95}");
        Morning ordered = order(600);

        assertThat(trained.meetsAllLimits()).isFalse();
        assertThat(Run.open(folder.resolve("run")).meetsAllLimits()).isFalse();
        assertThat(Runs.words(trained))
                .contains("MISSED on the real days", "The price is at the top of its range")
                .doesNotContain("beat forecast");
        assertThat(ordered.warnings())
                .anyMatch(warning ->
                        warning.startsWith("The price is at the top of its range for fill rate at least 95%"));
        assertThat(ordered.order("bun").units()).isEqualTo(250);
    }

    @Test
    void daysThatAreNotKnownDoNotMoveAPrice() throws IOException {
        Path job = job(
                GeneratedSales.rows(MEANS, 0, 140, day -> 1),
                ", shortage_cost: 4",
                "{measure: waste_units, at_most: 2}",
                "");
        Runs.trainWithinLimits(job, folder.resolve("run"), "evaluation.periods=30000");

        Morning ordered = order(200);

        assertThat(ordered.told()).contains("The sales are stale").doesNotContain("The price is at");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 20})
    void aShortHistoryAndAProductThatNeverSoldGetNotesAndSaneOrders(int days) throws IOException {
        String sales = GeneratedSales.rows(Map.of("bun", 100, "pie", 0), 0, days, day -> 1);
        Job job = Job.read(job(sales, "", "{measure: fill_rate, at_least: 0.95}", ""));
        job.train(folder.resolve("run"));
        Morning ordered = order(days);

        assertThat(String.join("\n", job.notes())).contains("gives only " + days + " day", "there is no sale of pie");
        assertThat(ordered.order("bun").units()).isBetween(50L, 200L);
        Order pie = ordered.order("pie");
        assertThat(pie.units()).isZero();
        assertThat(Stream.concat(pie.whyNone().stream(), pie.remarks().stream()))
                .anyMatch(note -> note.contains("it has never sold"));
    }
}
