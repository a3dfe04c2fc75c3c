package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.results.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class TrainTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("run");
    }

    private Path small(String constraint) throws IOException {
        return TestFiles.write(
                folder,
                "job.yaml",
                Files.readString(TestFiles.ROOT.resolve("planning/src/test/cases/milk.yaml")) + "constraints: ["
                        + constraint + "]");
    }

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void twoBindingLimitsAreMetNearTheOptimum() throws IOException {
        Outcome run = Runs.withinLimits(Runs.outcome(
                TestFiles.example("two-limits.yaml"),
                out(),
                "training={iterations: 200, hidden_layers: [32, 32]}",
                "evaluation.periods=400000"));
        JsonNode result = TestFiles.result(out());
        // 5.635117 and the prices 9.074 and 0.489 are from the occupation-measure LP, solved with HiGHS.
        assertThat(result.at("/measures/cost/mean").asDouble()).isBetween(5.62, 1.03 * 5.635117);
        assertThat(result.at("/constraints/0/shadow_price").asDouble()).isCloseTo(9.074, withinPercentage(25));
        assertThat(result.at("/constraints/1/shadow_price").asDouble()).isCloseTo(0.489, withinPercentage(25));
        assertThat(Runs.words(run)).contains("storage at most 12.5: met", "sS-per-product");
        assertThat(Files.readAllLines(out().resolve("metrics.csv")))
                .hasSize(1 + result.at("/provenance/iterations").asInt());
    }

    @Test
    void zipkinsLostSalesInstanceIsSolvedWithinOnePerCent() throws IOException {
        Path job = TestFiles.write(folder, "job.json", """
                {"problem": {"type": "inventory", "products": [
                  {"product": "item", "demand": "poisson 5", "lead_time": 2, "holding_cost": 1, "shortage_cost": 9}]}}""");
        Runs.trainWithinLimits(job, out(), "training.effort=quick", "evaluation.periods=1000000");

        assertThat(TestFiles.result(out()).at("/measures/cost/mean").asDouble()).isCloseTo(6.09, withinPercentage(1));
        assertThat(TestFiles.result(out())
                        .at("/baselines/sS-per-product/measures/cost/mean")
                        .asDouble())
                .isCloseTo(6.32, within(0.02));
    }

    @Test
    void theRestaurantsRealDemandBeatsBothRules() throws IOException {
        String data = System.getProperty("cmdp4j.data", "");
        assumeTrue(!data.isEmpty(), "needs -Dcmdp4j.data");
        TestFiles.write(folder, "products.csv", """
                product,shelf_life,lead_time,pack_size,max_order,holding_cost,order_cost,waste_cost
                shrimp,3,1=0.8 2=0.2,2,40,0.10,4,4
                """);
        Path job = TestFiles.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, products: products.csv}\nconstraints: [{measure: fill_rate, at_least: 0.97}]");
        Job read = Job.read(
                job,
                "problem.sales=" + Path.of(data, "restaurant", "sales.csv"),
                "problem.baselines=[sS-per-product, sS-per-weekday]",
                "training={iterations: 80, hidden_layers: [32, 32]}",
                "evaluation.periods=200000");
        assertThat(read.train(out()).meetsAllLimits()).isTrue();
        JsonNode result = TestFiles.result(out());
        assertThat(String.join("\n", read.notes())).contains("5 days", "closed");
        assertThat(result.at("/measures/fill_rate/mean").asDouble()).isBetween(0.97, 0.972);
        assertThat(result.at("/baselines/sS-per-weekday/saving/mean").asDouble())
                .isGreaterThan(0.01);
        assertThat(result.at("/baselines/sS-per-product/saving/mean").asDouble())
                .isGreaterThan(0.05);
    }

    @Test
    void aLimitOfZeroAndOneThatDoesNotBindAreMet() throws IOException {
        Outcome run = Runs.withinLimits(Runs.outcome(
                small("{measure: lost_units, at_most: 0}, {measure: storage, at_most: 1000}"), out(), Runs.quickly()));
        assertThat(TestFiles.result(out()).at("/measures/lost_units/mean").asDouble())
                .isZero();
        assertThat(TestFiles.result(out()).at("/products/1/measures/cost/mean").asDouble())
                .isZero();
        assertThat(Runs.words(run)).contains("does not bind");
        assertThat(Files.readString(out().resolve("result.json")) + Files.readString(out().resolve("metrics.csv")))
                .doesNotContain("NaN", "Infinity");
    }

    @Test
    void theResultIsTheSameOnAnyNumberOfThreads() throws IOException {
        Path job = small("{measure: fill_rate, at_least: 0.9}");
        List<JsonNode> results = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            Runs.trainWithinLimits(
                    job,
                    out(),
                    "training={effort: quick, paths: 32, hidden_layers: [16]}",
                    "training.threads=" + threads,
                    "evaluation.periods=100000");
            assertThat(TestFiles.result(out()).at("/provenance/iterations").asInt())
                    .isEqualTo(133);
            results.add(((ObjectNode) TestFiles.result(out())).without("provenance"));
        }
        assertThat(results.get(0)).isEqualTo(results.get(1));
    }
}
