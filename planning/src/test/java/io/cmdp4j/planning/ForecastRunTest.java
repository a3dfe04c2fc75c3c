package io.cmdp4j.planning;

import static io.cmdp4j.fixtures.TwoStores.DAYS;
import static io.cmdp4j.fixtures.TwoStores.FITTED;
import static io.cmdp4j.fixtures.TwoStores.HEADER;
import static io.cmdp4j.fixtures.TwoStores.JOB;
import static io.cmdp4j.fixtures.TwoStores.MEANS;
import static io.cmdp4j.fixtures.TwoStores.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.fixtures.TwoStores;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One run that follows a forecast in two stores, by its network, and all that is done with it afterwards. */
class ForecastRunTest {

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private static Path run;

    private static List<BacktestRow> backtest;

    @BeforeAll
    static void train() throws IOException {
        run = shared.resolve("run");
        Runs.trainWithinLimits(TwoStores.write(shared), run);
        backtest = BacktestRow.of(run);
    }

    @Test
    void aStopIsHeardWhileRulesAreTuned() {
        List<String> phases = new ArrayList<>();
        Job job = Job.read(shared.resolve("job.yaml")).watchedBy(new TrainingListener() {
            @Override
            public void phaseStarted(String description) {
                phases.add(description);
            }

            @Override
            public boolean shouldStop() {
                return !phases.isEmpty();
            }
        });

        assertThatThrownBy(() -> job.train(folder.resolve("run"))).isInstanceOf(CancellationException.class);
        assertThat(phases).containsExactly("Tuning standing-order");
    }

    @Test
    void aBudgetInStepsSetsTheRounds() throws IOException {
        Runs.train(
                shared.resolve("job.yaml"),
                folder,
                "training.iterations=",
                "training.steps=25000",
                "problem.baselines=forecast-rule");

        // A round plays 128 paths of 16 days, and three times as many days to watch the policy.
        assertThat(Files.readAllLines(folder.resolve("metrics.csv"))).hasSize(1 + 3);
    }

    private static BacktestRow row(String series, int day) {
        return backtest.stream()
                .filter(row -> row.series().equals(series) && row.date().equals(GeneratedSales.FIRST.plusDays(day)))
                .findFirst()
                .orElseThrow();
    }

    /** The freshest sell first, so what is carried into a day is what yesterday's delivery had left. */
    private static double carried(String series, int day) {
        return Math.max(0, row(series, day - 2).order() - row(series, day - 1).demand());
    }

    private Morning order(int day, String stock, String sales) throws IOException {
        return order(run, day, stock, sales);
    }

    private Morning order(Path from, int day, String stock, String sales) throws IOException {
        Stock shelves = Stock.read(TestFiles.write(folder, "stock.csv", "store,product,stock_1,ordered_1\n" + stock))
                .missingAsEmpty();
        Sales newest = Sales.read(TestFiles.write(folder, "new.csv", HEADER + sales));
        return Morning.of(Run.open(from), opened -> opened.orders(newest, shelves, GeneratedSales.FIRST.plusDays(day)));
    }

    @Test
    void theBacktestsRowsFollowFromItsOrdersAndAddUpToItsResult() throws IOException {
        assertThat(run.resolve("backtest.csv"))
                .content()
                .startsWith("date,store,product,forecast,order,demand,lost,waste,cost\n");
        assertThat(backtest).hasSize(3 * (DAYS - FITTED)).allMatch(row -> row.order() % 2 == 0);
        for (String series : MEANS.keySet()) {
            for (int day = FITTED + 2; day < DAYS; day++) {
                BacktestRow today = row(series, day);
                double beyondFresh =
                        Math.max(0, today.demand() - row(series, day - 1).order());
                double waste = Math.max(0, carried(series, day) - beyondFresh);
                assertThat(rows(day, day + 1)).contains(series + "," + (int) today.demand() + "\n");
                assertThat(today.lost()).isEqualTo(Math.max(0, beyondFresh - carried(series, day)));
                assertThat(today.waste()).isEqualTo(waste);
                assertThat(today.cost()).isCloseTo(0.02 * carried(series, day) + 0.25 * waste, within(1e-4));
            }
        }
        JsonNode measures = TestFiles.result(run).at("/backtest/measures");
        assertThat(measures.at("/fill_rate/mean").asDouble()).isCloseTo(BacktestRow.fillRate(backtest), within(1e-6));
        assertThat(measures.at("/cost/mean").asDouble())
                .isCloseTo(BacktestRow.sum(backtest, BacktestRow::cost) / (DAYS - FITTED), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {FITTED + 2, FITTED + 19, DAYS - 2})
    void orderGivesTheBacktestsOrderForTheSameDayAndStock(int day) throws IOException {
        List<String> series = MEANS.keySet().stream().sorted().toList();
        String stock = series.stream()
                .map(name -> name + "," + carried(name, day) + ","
                        + row(name, day - 1).order() + "\n")
                .collect(Collectors.joining());

        Morning morning = order(day, stock, rows(FITTED, day));

        assertThat(morning.units())
                .isEqualTo(series.stream().map(name -> row(name, day).order()).toList());
        assertThat(morning.forecasts())
                .zipSatisfy(
                        series,
                        (shown, name) ->
                                assertThat(shown).isCloseTo(row(name, day + 1).forecast(), within(0.06)));
    }

    @Test
    void changingLaterSalesChangesNoEarlierOrder() throws IOException {
        int change = FITTED + 1;
        TestFiles.write(
                folder, "sales.csv", HEADER + rows(0, change) + GeneratedSales.rows(MEANS, change, DAYS, day -> 3));
        Runs.trainWithinLimits(TestFiles.write(folder, "job.yaml", JOB), folder.resolve("run"));

        List<Double> before = backtest.stream().map(BacktestRow::order).toList();
        List<Double> after = BacktestRow.of(folder.resolve("run")).stream()
                .map(BacktestRow::order)
                .toList();
        assertThat(folder.resolve("run/policy.safetensors")).hasSameBinaryContentAs(run.resolve("policy.safetensors"));
        assertThat(after.subList(0, 6)).isEqualTo(before.subList(0, 6));
        assertThat(after.get(6)).isGreaterThan(before.get(6));
    }

    @Test
    void allSalesAndTheNewestAloneGiveTheSameOrdersWhichFollowThem() throws IOException {
        int day = DAYS + 21;
        Morning newest = order(day, "", rows(DAYS, day));
        Morning doubled = order(day, "", GeneratedSales.rows(MEANS, DAYS, day, any -> 3));

        assertThat(newest.warnings()).isEmpty();
        assertThat(order(day, "", rows(0, day)).orders()).isEqualTo(newest.orders());
        assertThat(order(day, "", rows(DAYS - 5, day + 5)).orders()).isEqualTo(newest.orders());
        assertThat(doubled.forecasts())
                .zipSatisfy(
                        newest.forecasts(),
                        (high, usual) -> assertThat(high / usual).isBetween(1.5, 2.5));
    }

    @Test
    void theStoredEndOfTheBacktestChangesNoOrder() throws IOException {
        Path without = TestFiles.copy(run, folder.resolve("without"));
        Files.delete(without.resolve("replay.safetensors"));
        // The second file revises the run's last days, so the stored end no longer holds.
        for (String sales : List.of(rows(DAYS, DAYS + 9), GeneratedSales.rows(MEANS, DAYS - 2, DAYS + 9, day -> 2))) {
            assertThat(order(without, DAYS + 9, "", sales).orders())
                    .isEqualTo(order(DAYS + 9, "", sales).orders());
        }
    }

    @Test
    void oddNewSalesAreToldOfAndGiveNoWildOrder() throws IOException {
        int day = DAYS + 21;
        List<Double> usual = order(day, "", rows(DAYS, day)).units();
        Map<String, String> told = Map.of(
                "The sales are stale", rows(DAYS, day - 5),
                "The 14 days between teach nothing", rows(DAYS + 14, day),
                "repeats 9 days", rows(DAYS - 9, day),
                "left out north/pie",
                        rows(DAYS, day) + GeneratedSales.rows(Map.of("north,pie", 5), DAYS, day, any -> 1),
                "in 3 figures, and is believed",
                        GeneratedSales.rows(MEANS, DAYS - 1, DAYS, any -> 1000) + rows(DAYS, day));
        for (Map.Entry<String, String> odd : told.entrySet()) {
            Morning ordered = order(day, "", odd.getValue());
            assertThat(ordered.told()).contains(odd.getKey());
            assertThat(ordered.units())
                    .as(odd.getKey())
                    .zipSatisfy(
                            usual,
                            (units, expected) -> assertThat(units / expected).isBetween(0.6, 1.5));
        }
        assertThat(Runs.refusal(() -> order(day, "", GeneratedSales.rows(MEANS, DAYS - 9, day, any -> 100))))
                .contains("new.csv contradicts the run's sales on the 9 days", "north/bun on 2025-07-16");
        assertThat(Runs.refusal(() -> order(day, "", rows(DAYS + 500, DAYS + 503))))
                .contains("Check its dates");
        assertThat(Runs.refusal(() -> order(day, "west,bun,1,1\n", rows(DAYS, day))))
                .contains("line 2", "west/bun");
    }

    @Test
    void aNewStoreAndANewProductAreServedLikeThoseThatWereTrained() throws IOException {
        int day = DAYS + 42;
        // The new store sells just what the south does, and has the same stock.
        String east = rows(DAYS, day)
                .lines()
                .filter(row -> row.contains("south"))
                .map(row -> row.replace("south", "east") + "\n")
                .collect(Collectors.joining());
        String pies = GeneratedSales.rows(Map.of("north,pie", 30), DAYS + 28, day, any -> 1);
        String stock = "south,bun,10,90\n";
        List<Double> before = order(day, stock, rows(DAYS, day)).units();

        Morning ordered = order(day, stock + "east,bun,10,90\nnorth,pie,0,30\n", rows(DAYS, day) + east + pies);

        List<Double> orders = ordered.units();
        assertThat(orders.get(2)).isEqualTo(before.get(2));
        assertThat(orders.get(3)).isCloseTo(orders.get(2), withinPercentage(15));
        assertThat(orders.get(4)).isBetween(20.0, 50.0);
        assertThat(orders).allMatch(units -> units % 2 == 0);
        assertThat(ordered.orders()).filteredOn(Order::isNew).hasSize(2);
        assertThat(String.join("\n", ordered.notes()))
                .containsPattern("(?m)^Training has not seen east/bun.* same product in other stores");
        assertThat(String.join("\n", ordered.warnings()))
                .containsPattern("(?m)^Training has not seen north/pie.* defaults, .*shelf_life: 2");
    }

    @Test
    void evaluateRepeatsTheBacktestAndResumeTheWholeRun() throws IOException {
        assertThat(Runs.backtestAgain(run)).isEqualTo(TestFiles.result(run).get("backtest"));

        Path copy = TestFiles.copy(run, folder.resolve("run"));
        for (String name : List.of("result.json", "policy.json", "policy.safetensors", "backtest.csv")) {
            Files.delete(copy.resolve(name));
        }
        List<String> phases = new ArrayList<>();
        List<Iteration> rounds = new ArrayList<>();
        Run resumed = Job.read(shared.resolve("job.yaml"))
                .watchedBy(new TrainingListener() {
                    @Override
                    public void phaseStarted(String description) {
                        phases.add(description);
                    }

                    @Override
                    public void iterationEnded(Iteration iteration) {
                        rounds.add(iteration);
                    }

                    @Override
                    public void resumed(List<Iteration> history) {}
                })
                .resume(copy);

        assertThat(resumed.meetsAllLimits()).isTrue();
        assertThat(phases).noneMatch(phase -> phase.contains("Tuning"));
        assertThat(rounds).isEmpty();
        assertThat(copy.resolve("backtest.csv")).hasSameBinaryContentAs(run.resolve("backtest.csv"));
    }

    @Test
    void whatNeedsAListOfStatesSaysWhyItCannot() {
        Path job = shared.resolve("job.yaml");
        Path out = folder.resolve("out");
        assertThat(List.of(
                        Runs.refusal(() -> Runs.train(job, out, "method=exact")),
                        Runs.refusal(() -> Runs.train(job, out, "method=tabular")),
                        Runs.refusal(() -> Runs.export(run, JobOperations.ExportFormat.CSV, out))))
                .allSatisfy(refusal -> assertThat(refusal).containsPattern("forecast,? (which )?can take any value"));
        assertThat(out).doesNotExist();
    }
}
