package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.results.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfitTest {
    @TempDir
    Path folder;

    /** Bread that is bought for 3 and keeps for a day, with a demand of 1 to 4. */
    private Path bakery(String products) throws IOException {
        TestFiles.write(folder, "products.csv", products);
        return TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  products: products.csv
                  defaults: {demand: uniform 1..4, shelf_life: 1, unit_cost: 3}
                method: exact
                """);
    }

    @Test
    void theMostProfitIsTheNewsvendors() throws IOException {
        Path job = bakery("product,selling_price\nloaf,5\n");

        Outcome free = Runs.outcome(job, folder.resolve("run"), "maximize=profit");
        Outcome limited = Runs.outcome(
                job, folder.resolve("run"), "maximize=profit", "constraints=[{measure: fill_rate, at_least: 0.9}]");

        // Two loaves sell 1.75, and three sell 2.25.
        assertThat(free.scores().ours().objective().mean()).isCloseTo(5 * 1.75 - 6, within(1e-6));
        assertThat(free.scores().baseline("standing-order").objective().mean()).isCloseTo(2.75, within(1e-6));
        assertThat(limited.scores().ours().objective().mean()).isCloseTo(5 * 2.25 - 9, within(1e-6));
    }

    @Test
    void onlyAJobWithASellingPriceHasTheMeasureAndTheNewFormat() throws IOException {
        ResolvedJob plain = ResolvedJob.read(bakery("product,selling_price_note\nloaf,5\n"), List.of());
        assertThat(plain.problem().measureNames()).doesNotContain("profit");
        assertThat(plain.resolved().get("format").asInt()).isEqualTo(1);
        assertThat(Runs.refusal(() -> Job.read(folder.resolve("job.yaml"), "maximize=profit")))
                .contains("no product has a selling_price");

        Path job = bakery("product,selling_price\nloaf,5\nbun,\ncake,on request\n");
        ResolvedJob priced = ResolvedJob.read(job, List.of());
        assertThat(priced.problem().measureNames()).endsWith("profit");
        assertThat(priced.resolved().get("format").asInt()).isEqualTo(3);
        assertThat(Runs.notes(job))
                .contains("selling_price of cake is not a number", "no selling_price for bun and cake");
        assertThat(Runs.refusal(() -> Job.read(job, "maximize=profit"))).contains("line 4", "selling_price");
    }

    @Test
    void aRunThatDidNotUseItsSellingPricesResumesWithoutThem() throws IOException {
        Runs.train(bakery("product\nloaf\n"), folder.resolve("run"));

        Job.read(bakery("product,selling_price\nloaf,5\n")).resume(folder.resolve("run"));

        assertThat(TestFiles.result(folder.resolve("run")).get("measures").has("profit"))
                .isFalse();
    }

    @Test
    void aForecastJobTellsWhatItsFillRateCostsInProfit() throws IOException {
        TestFiles.write(
                folder,
                "sales.csv",
                "date,product,quantity\n" + GeneratedSales.rows(Map.of("bun", 40), 0, 200, day -> 1));
        Path job = TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: forecast-rule
                  defaults: {shelf_life: 1, unit_cost: 3, selling_price: 4}
                maximize: profit
                constraints: [{measure: fill_rate, at_least: 0.98}]
                training: {effort: quick, iterations: 4, hidden_layers: [8]}
                evaluation: {periods: 3000, holdout: 40%}
                """);

        Outcome outcome = Runs.withinLimits(Runs.outcome(job, folder.resolve("run")));

        Evaluation real = outcome.judged().ours();
        double lost = real.measure("lost_units").mean();
        double sold = lost / (1 - real.measure("fill_rate").mean()) - lost;
        assertThat(real.objective().mean())
                .isCloseTo(4 * sold - real.measure("cost").mean(), within(1e-6));
        // The newsvendor stocks the lower quartile, two thirds of a deviation of 8.5 below the mean of 40.
        JsonNode alone = outcome.toJson().at("/backtest/for_profit_alone");
        assertThat(alone.at("/fill_rate/mean").asDouble()).isCloseTo(0.83, within(0.06));
        assertThat(alone.at("/profit/mean").asDouble()).isCloseTo(29, within(4.0));
        assertThat(Runs.words(outcome)).contains("Keeping to the fill rate costs about");
    }
}
