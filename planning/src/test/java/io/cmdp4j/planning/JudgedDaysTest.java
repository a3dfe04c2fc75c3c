package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.report.FrontierTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.replenishment.internal.policy.LevelRange;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which days the figures and the verdict of a forecast job come from. */
class JudgedDaysTest {
    private static final Path STORED = TestFiles.STORED_RUNS.resolve("forecast");

    @TempDir
    Path folder;

    private Path ledByItsNetwork() throws IOException {
        Path file = TestFiles.copy(STORED, folder.resolve("run")).resolve("policy.json");
        JsonNode policy = Json.parse(Files.readString(file));
        policy.get("products")
                .forEach(product -> ((ObjectNode) product)
                        .set("network_levels", Json.tree(List.of(LevelRange.ALL.lowest(), LevelRange.ALL.highest()))));
        return Files.writeString(file, Json.text(policy)).getParent();
    }

    @Test
    void aSimulatedPolicyHasTheVerdictAndTheFrontierOfItsHeldOutDays() {
        Outcome outcome = Runs.evaluate(STORED, false);
        JsonNode result = outcome.toJson();
        List<List<String>> rows = new FrontierTable(
                        outcome.problem(),
                        List.of(new FrontierTable.Point(
                                outcome.problem().constraints().get(0), outcome)))
                .rows();

        assertThat(result.get("figures_from").asText()).isEqualTo("simulation");
        assertThat(result.get("constraints").findValues("met"))
                .isEqualTo(result.at("/backtest/constraints").findValues("met"));
        JsonNode equal = result.at("/backtest/equal_service");
        assertThat(Double.valueOf(rows.get(1).get(2)))
                .isCloseTo(equal.at("/cost/mean").asDouble(), within(1e-4));
        assertThat(Double.valueOf(rows.get(2).get(7)))
                .isCloseTo(
                        equal.at("/baselines/" + rows.get(2).get(1) + "/saving/mean")
                                .asDouble(),
                        within(1e-6));
    }

    @Test
    void aLeadingNetworkHasTheFiguresOfTheHeldOutDays() throws IOException {
        JsonNode result = Runs.evaluate(ledByItsNetwork(), false).toJson();

        assertThat(result.get("figures_from").asText()).isEqualTo("held_out_days");
        assertThat(result.get("measures")).isEqualTo(result.at("/backtest/measures"));
        assertThat(result.at("/constraints/0/shadow_price").asDouble()).isPositive();
    }

    @Test
    void withoutHeldOutDaysItHasThoseOfTheLatestFittedOnesAndSaysSo() throws IOException {
        Outcome outcome = Runs.evaluate(ledByItsNetwork(), false, "evaluation.holdout=null", "evaluation.periods=3000");

        assertThat(outcome.toJson().get("figures_from").asText()).isEqualTo("fitted_days");
        assertThat(outcome.toJson().fieldNames())
                .toIterable()
                .contains("equal_service")
                .doesNotContain("backtest");
        assertThat(Runs.words(outcome))
                .contains("which training saw", "flatter", "evaluation.holdout", "evaluation.periods has no effect")
                .doesNotContain("simulat");
    }
}
