package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainTest {
    private static final String SMALL = """
            problem:
              type: inventory
              defaults: {shelf_life: 2, holding_cost: 0.2, order_cost: 1, waste_cost: 1}
              products:
                - {product: milk, demand: uniform 0..4}
                - {product: "=never", demand: 0}
            """;

    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("run");
    }

    private Path small(String constraint) throws IOException {
        return Call.write(folder, "job.yaml", SMALL + "constraints: [" + constraint + "]");
    }

    @Test
    void twoBindingLimitsAreMetNearTheOptimum() throws IOException {
        Call run = Call.of(
                        "train", Call.example("two-limits.yaml"), "--out", out(), "--set", "evaluation.periods=1000000")
                .expecting(0);
        JsonNode result = Call.result(out());
        // 5.635117 and the prices 9.074 and 0.489 are from the occupation-measure LP, solved with HiGHS.
        assertThat(result.at("/measures/cost/mean").asDouble()).isBetween(5.62, 1.03 * 5.635117);
        assertThat(result.at("/constraints/0/shadow_price").asDouble()).isCloseTo(9.074, withinPercentage(25));
        assertThat(result.at("/constraints/1/shadow_price").asDouble()).isCloseTo(0.489, withinPercentage(25));
        assertThat(run.out()).contains("storage at most 12.5: met", "sS-per-product");
        assertThat(Files.readAllLines(out().resolve("metrics.csv")))
                .hasSize(1 + result.at("/provenance/iterations").asInt());
    }

    @Test
    void zipkinsLostSalesInstanceIsSolvedWithinOnePerCent() throws IOException {
        Path job = Call.write(folder, "job.json", """
                {"problem": {"type": "inventory", "products": [
                  {"product": "item", "demand": "poisson 5", "lead_time": 2, "holding_cost": 1, "shortage_cost": 9}]}}""");
        Call.of("train", job, "--out", out(), "--set", "training.effort=quick", "--set", "evaluation.periods=1000000")
                .expecting(0);

        assertThat(Call.result(out()).at("/measures/cost/mean").asDouble()).isCloseTo(6.09, withinPercentage(1));
        assertThat(Call.result(out())
                        .at("/baselines/sS-per-product/measures/cost/mean")
                        .asDouble())
                .isCloseTo(6.32, within(0.02));
    }

    @Test
    void theRestaurantsRealDemandBeatsBothRules() throws IOException {
        String data = System.getProperty("cmdp4j.data", "");
        assumeTrue(!data.isEmpty(), "needs -Dcmdp4j.data");
        Call.write(folder, "products.csv", """
                product,shelf_life,lead_time,pack_size,max_order,holding_cost,order_cost,waste_cost
                calamari,3,1,1,20,0.10,4,4
                shrimp,3,1=0.8 2=0.2,2,40,0.10,4,4
                """);
        Path job = Call.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, products: products.csv}\nconstraints: [{measure: fill_rate, at_least: 0.97}]");
        Call run = Call.of(
                        "train",
                        job,
                        "--out",
                        out(),
                        "--set",
                        "problem.sales=" + Path.of(data, "restaurant", "sales.csv"),
                        "--set",
                        "problem.baselines=[sS-per-product, sS-per-weekday]",
                        "--set",
                        "training.effort=quick",
                        "--set",
                        "evaluation.periods=400000")
                .expecting(0);
        JsonNode result = Call.result(out());
        assertThat(run.err()).contains("5 days", "closed");
        assertThat(result.at("/measures/fill_rate/mean").asDouble()).isBetween(0.97, 0.972);
        assertThat(result.at("/baselines/sS-per-weekday/saving/mean").asDouble())
                .isGreaterThan(0.01);
        assertThat(result.at("/baselines/sS-per-product/saving/mean").asDouble())
                .isGreaterThan(0.05);
    }

    @Test
    void aSavedRunGivesItsFiguresAgainWithoutItsJobFile() throws IOException {
        Path job = small("{measure: fill_rate, at_least: 0.9, per: product}");
        Call.quickly(job, out()).expecting(0);
        Files.delete(job);
        JsonNode again =
                Call.of("evaluate", out(), "--seed", 1, "--json").expecting(0).json();
        assertThat(again.get("measures")).isEqualTo(Call.result(out()).get("measures"));
        assertThat(again.get("baselines")).isEqualTo(Call.result(out()).get("baselines"));
        assertThat(Call.of("evaluate", out(), "--json").json().get("measures")).isNotEqualTo(again.get("measures"));
    }

    @Test
    void aLimitOfZeroAndOneThatDoesNotBindAreMet() throws IOException {
        Call run = Call.quickly(small("{measure: lost_units, at_most: 0}, {measure: storage, at_most: 1000}"), out())
                .expecting(0);
        assertThat(Call.result(out()).at("/measures/lost_units/mean").asDouble())
                .isZero();
        assertThat(Call.result(out()).at("/products/1/measures/cost/mean").asDouble())
                .isZero();
        assertThat(run.out()).contains("does not bind");
        assertThat(Files.readString(out().resolve("result.json")) + Files.readString(out().resolve("metrics.csv")))
                .doesNotContain("NaN", "Infinity");
    }

    @Test
    void aLimitOutOfReachGivesTheBestValueAndExitCodeThree() throws IOException {
        Call run = Call.quickly(
                        small("{measure: lost_units, at_most: 0.1}"),
                        out(),
                        "--set",
                        "problem.defaults={max_order: 1, shelf_life: 1}")
                .expecting(3);
        // With one unit a day, E[max(0, demand − 1)] = 1.2 is lost.
        assertThat(Call.result(out()).at("/constraints/0/value/mean").asDouble())
                .isCloseTo(1.2, within(0.01));
        assertThat(Call.result(out()).at("/constraints/0/met").asBoolean()).isFalse();
        assertThat(run.out()).contains("NOT MET", "lowest reachable lost_units is 1.2");
    }

    @Test
    void nothingIsOverwrittenUnasked() throws IOException {
        Path job = small("");
        Call.quickly(job, out()).expecting(0);
        Path mine = Call.write(out(), "notes.txt", "mine");
        assertThat(Call.quickly(job, out(), "--seed", 2).expecting(2).err()).contains("--overwrite");
        assertThat(Call.result(out()).at("/provenance/seed").asInt()).isEqualTo(1);
        Call.quickly(job, out(), "--seed", 2, "--overwrite").expecting(0);
        assertThat(Call.result(out()).at("/provenance/seed").asInt()).isEqualTo(2);
        assertThat(mine).hasContent("mine");
        assertThat(Call.quickly(job, folder, "--overwrite").expecting(2).err()).contains("not a run folder");
    }

    @Test
    void theResultIsTheSameOnAnyNumberOfThreads() throws IOException {
        Path job = small("{measure: fill_rate, at_least: 0.9}");
        List<JsonNode> results = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            Call.of(
                            "train",
                            job,
                            "--out",
                            out(),
                            "--overwrite",
                            "--threads",
                            threads,
                            "--set",
                            "training={effort: quick, paths: 32, hidden_layers: [16]}",
                            "--set",
                            "evaluation.periods=100000")
                    .expecting(0);
            assertThat(Call.result(out()).at("/provenance/iterations").asInt()).isEqualTo(133);
            results.add(((ObjectNode) Call.result(out())).without("provenance"));
        }
        assertThat(results.get(0)).isEqualTo(results.get(1));
    }
}
