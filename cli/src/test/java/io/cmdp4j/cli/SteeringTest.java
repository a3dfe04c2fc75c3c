package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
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
        Call.write(folder, "sales.csv", "date,product,quantity\n" + sales);
        return Call.write(folder, "job.yaml", """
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

    private Call train(IntToDoubleFunction factor, String terms, String limits) throws IOException {
        return Call.of(
                "train",
                job(GeneratedSales.rows(MEANS, 0, 600, factor), terms, limits, ", holdout: 60%"),
                "--out",
                folder.resolve("run"));
    }

    private List<BacktestRow> from(int day) throws IOException {
        return BacktestRow.of(folder.resolve("run")).stream()
                .filter(row -> !row.date().isBefore(GeneratedSales.FIRST.plusDays(day)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2})
    void theFillRateReturnsToItsTargetWhenSalesHalveOrDouble(double factor) throws IOException {
        train(day -> day < 260 ? 1 : factor, "", "{measure: fill_rate, at_least: 0.95}")
                .expecting(0);

        assertThat(BacktestRow.fillRate(from(240))).isCloseTo(0.95, within(0.005));
        assertThat(BacktestRow.fillRate(from(400))).isCloseTo(0.95, within(0.008));
    }

    @Test
    void eachGroupKeepsItsOwnLimitWhenSalesGetNoisier() throws IOException {
        train(
                        day -> day < 240 ? 1 : 0.7 + 0.6 * new SplittableRandom(day).nextDouble(),
                        "",
                        "{measure: fill_rate, at_least: 0.93, per: product}")
                .expecting(0);

        assertThat(from(240).stream()
                        .collect(Collectors.groupingBy(BacktestRow::series))
                        .values())
                .hasSize(3)
                .allSatisfy(rows -> assertThat(BacktestRow.fillRate(rows)).isCloseTo(0.93, within(0.008)));
    }

    @Test
    void aPriceAtTheEndOfItsRangeIsToldPlainly() throws IOException {
        Call trained = train(day -> day < 260 ? 1 : 4, ", max_order: 250", "{measure: fill_rate, at_least: 0.95}");
        Call ordered = Call.of(
                "order",
                folder.resolve("run"),
                Call.write(folder, "stock.csv", "product,quantity\nbun,0\npie,0\ntart,0\n"),
                "--date",
                GeneratedSales.FIRST.plusDays(600));

        assertThat(trained.out())
                .contains("MISSED on the real days", "The price is at the top of its range")
                .doesNotContain("beat forecast");
        assertThat(ordered.expecting(0).err())
                .contains("Warning: The price is at the top of its range for fill rate at least 95%");
        assertThat(ordered.out()).contains(",bun,250,");
    }

    @Test
    void daysThatAreNotKnownDoNotMoveAPrice() throws IOException {
        Path job = job(
                GeneratedSales.rows(MEANS, 0, 140, day -> 1),
                ", shortage_cost: 4",
                "{measure: waste_units, at_most: 2}",
                "");
        Call.of("train", job, "--out", folder.resolve("run"), "--set", "evaluation.periods=30000")
                .expecting(0);

        Call ordered = Call.of(
                "order",
                folder.resolve("run"),
                Call.write(folder, "stock.csv", "product,quantity\nbun,0\npie,0\ntart,0\n"),
                "--date",
                GeneratedSales.FIRST.plusDays(200));

        assertThat(ordered.expecting(0).err()).contains("The sales are stale").doesNotContain("The price is at");
    }

    @Test
    void aFrontierRisesWithTheService() throws IOException {
        Path job = job(GeneratedSales.rows(MEANS, 0, 140, day -> 1), "", "{measure: fill_rate, at_least: 0.95}", "");
        Call.of("frontier", job, "--values", "0.9,0.95,0.98", "--out", folder.resolve("out"))
                .expecting(0);

        assertThat(Files.readAllLines(folder.resolve("out/frontier.csv")).stream()
                        .filter(line -> line.contains(",ours,"))
                        .map(line -> Double.valueOf(line.split(",", -1)[2])))
                .hasSize(3)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 20})
    void aShortHistoryAndAProductThatNeverSoldGetNotesAndSaneOrders(int days) throws IOException {
        String sales = GeneratedSales.rows(Map.of("bun", 100, "pie", 0), 0, days, day -> 1);
        Call trained = Call.of(
                "train", job(sales, "", "{measure: fill_rate, at_least: 0.95}", ""), "--out", folder.resolve("run"));
        Call ordered = Call.of(
                "order",
                folder.resolve("run"),
                Call.write(folder, "stock.csv", "product,quantity\nbun,0\npie,0\n"),
                "--date",
                GeneratedSales.FIRST.plusDays(days));

        assertThat(trained.err()).contains("gives only " + days + " day", "there is no sale of pie");
        List<String> rows = ordered.expecting(0).out().lines().toList();
        assertThat(Integer.parseInt(rows.get(1).split(",", -1)[2])).isBetween(50, 200);
        assertThat(rows.get(2)).contains(",pie,0,", "it has never sold");
    }
}
