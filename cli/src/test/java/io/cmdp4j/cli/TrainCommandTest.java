package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.fixtures.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class TrainCommandTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("run");
    }

    private Path small(String constraint) throws IOException {
        return Call.write(
                folder,
                "job.yaml",
                Files.readString(Call.ROOT.resolve("planning/src/test/cases/milk.yaml")) + "constraints: [" + constraint
                        + "]");
    }

    private double figure(String pointer) throws IOException {
        return Call.result(out()).requiredAt(pointer).asDouble();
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
        Call.quickly(job, out(), "--method", "exact").expecting(0);
        Path mine = Call.write(out(), "notes.txt", "mine");
        assertThat(Call.quickly(job, out(), "--seed", 2).expecting(2).err()).contains("--overwrite");
        assertThat(Call.result(out()).at("/provenance/seed").asInt()).isEqualTo(1);
        Call.quickly(job, out(), "--seed", 2, "--method", "exact", "--threads", 1, "--overwrite")
                .expecting(0);
        assertThat(Call.result(out()).at("/provenance/seed").asInt()).isEqualTo(2);
        assertThat(mine).hasContent("mine");
        assertThat(Call.quickly(job, folder, "--overwrite").expecting(2).err()).contains("not a run folder");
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
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void algorithmOneWithItsOwnStepsKeepsTheLimitsNearTheOptimum() throws IOException {
        Call run = Call.of("train", Call.example("two-limits.yaml"), "--out", out(), "--method", "tabular", "--bound")
                .expecting(0);

        assertThat(figure("/measures/cost/mean")).isBetween(5.635116, 1.005 * 5.635117);
        assertThat(run.out()).contains("best possible");
    }

    @Test
    void aModelTooLargeForABoundKeepsItsTrainedResult() throws IOException {
        Path job = Call.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, products: [{product: cheese, demand: poisson 30, shelf_life: 8, lead_time: 3, waste_cost: 1, shortage_cost: 4}]}");

        assertThat(Call.quickly(job, out(), "--bound").expecting(0).err()).contains("no bound", "cheese is too large");
        assertThat(Call.result(out()).has("lower_bound")).isFalse();
    }

    @Test
    void aRunOfGymnasiumHasCurvesAndNoPictureOfItsPolicy() throws Exception {
        Path stored = StoredRunsTest.RUNS.resolve("gymnasium");
        Call.of(Python.with(
                "train", stored.resolve("job.json"), "--out", Call.copy(stored, folder.resolve("run")), "--resume"));

        assertThat(new Browser(folder).rendered(folder.resolve("run/report.html")))
                .contains("<svg")
                .doesNotContain("The policy for");
        assertThat(new Browser(folder).console()).isEmpty();
    }

    @Test
    void aRunOfTheLinearMethodIsDrawn() throws Exception {
        Path stored = StoredRunsTest.RUNS.resolve("linear");
        Call.of("train", stored.resolve("job.json"), "--out", Call.copy(stored, folder.resolve("run")), "--resume");

        assertThat(new Browser(folder).rendered(folder.resolve("run/report.html")))
                .contains("The policy for", "<svg");
        assertThat(new Browser(folder).console()).isEmpty();
    }
}
