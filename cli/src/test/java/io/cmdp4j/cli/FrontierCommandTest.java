package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.GeneratedSales;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class FrontierCommandTest {
    @TempDir
    Path folder;

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void aWarmFrontierStaysNearTheExactOne() throws IOException {
        Function<String, List<Double>> costs = method -> {
            Path out = folder.resolve(method);
            Call.of(
                            "frontier",
                            Call.example("two-limits.yaml"),
                            "--method",
                            method,
                            "--set",
                            "constraints=[{measure: fill_rate, at_least: 0.8}]",
                            "--values",
                            "0.7,0.75,0.8",
                            "--set",
                            "training={iterations: 150, hidden_layers: [32, 32]}",
                            "--set",
                            "evaluation.periods=200000",
                            "--out",
                            out)
                    .expecting(0);
            assertThat(out.resolve("frontier.html")).content().contains("fill rate at least");
            return Assertions.linesOf(out.resolve("frontier.csv")).stream()
                    .filter(line -> line.contains(",ours,"))
                    .map(line -> Double.valueOf(line.split(",", -1)[2]))
                    .toList();
        };
        List<Double> exact = costs.apply("exact");

        assertThat(exact).hasSize(3).isSorted();
        assertThat(costs.apply("neural"))
                .zipSatisfy(exact, (ours, best) -> assertThat(ours / best).isBetween(0.99, 1.04));
    }

    @Test
    void aJobForProfitAloneIsShownAgainstTheFillRate() throws IOException {
        Path job = Call.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  products: [{product: loaf, demand: uniform 1..4, shelf_life: 1, unit_cost: 3, selling_price: 5}]
                maximize: profit
                method: exact
                """);

        Call.of("frontier", job, "--values", "0.5,0.9,1", "--out", folder.resolve("out"))
                .expecting(0);

        // Two, three and four loaves.
        assertThat(Files.readAllLines(folder.resolve("out/frontier.csv")).stream()
                        .filter(line -> line.contains(",ours,"))
                        .map(line -> line.split(",", -1)[2]))
                .containsExactly("2.75", "2.25", "0.5");
    }

    @Test
    void aFrontierRisesWithTheService() throws IOException {
        Call.write(
                folder,
                "sales.csv",
                "date,product,quantity\n"
                        + GeneratedSales.rows(Map.of("bun", 120, "pie", 40, "tart", 25), 0, 140, day -> 1));
        Path job = Call.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: forecast-rule
                  defaults: {shelf_life: 2, lead_time: 1, holding_cost: 0.02, waste_cost: 1}
                constraints: [{measure: fill_rate, at_least: 0.95}]
                training: {effort: quick, iterations: 4, hidden_layers: [8]}
                evaluation: {periods: 3000}
                """);
        Call.of("frontier", job, "--values", "0.9,0.95,0.98", "--out", folder.resolve("out"))
                .expecting(0);

        assertThat(Files.readAllLines(folder.resolve("out/frontier.csv")).stream()
                        .filter(line -> line.contains(",ours,"))
                        .map(line -> Double.valueOf(line.split(",", -1)[2])))
                .hasSize(3)
                .isSorted()
                .doesNotHaveDuplicates();
    }
}
