package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The method that trains only with the native library which this module brings. */
class LinearTest {
    @TempDir
    Path folder;

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void theFirstWardsBeatThePapersPolicyAndEveryRule() throws IOException {
        Path out = folder.resolve("run");
        Call.of("train", Call.example("paper/wards-1.yaml"), "--out", out, "--set", "evaluation.periods=2000000")
                .expecting(0);

        // The exact optimum is 28.11, and the best mixture of the paper's four thresholds 39.8. All thresholds do
        // better.
        assertThat(Call.result(out).at("/measures/cost/mean").asDouble()).isBetween(27.9, 29.5);
        assertThat(Call.result(out)
                        .at("/baselines/rule-mixture/measures/cost/mean")
                        .asDouble())
                .isBetween(29.5, 39.8);
        assertThat(Call.of(
                                "act",
                                out,
                                Call.write(folder, "states.csv", "queue_1,queue_2,busy_1,busy_2\n2,2,4,4\n20,0,5,1\n"))
                        .expecting(0)
                        .out())
                .contains("2,2,4,4,none", "20,0,5,1,1>2:");
    }

    @Test
    void inventoryIsLearnedFromSampledNextFeatures() throws IOException {
        Path out = folder.resolve("run");
        Call.of(
                        "train",
                        Call.example("two-limits.yaml"),
                        "--method",
                        "linear",
                        "--out",
                        out,
                        "--set",
                        "evaluation.periods=400000")
                .expecting(0);

        assertThat(Call.result(out).at("/measures/cost/mean").asDouble()).isBetween(5.62, 1.03 * 5.635117);
    }

    @Test
    void aLimitForEachProductIsKeptBesideAnOverallOne() throws IOException {
        Path out = folder.resolve("run");
        Call.quickly(Call.ROOT.resolve("planning/src/test/cases/limit-per-product.yaml"), out, "--method", "linear")
                .expecting(0);

        assertThat(Call.result(out).at("/products/1/measures/fill_rate/mean").asDouble())
                .isBetween(0.85 - 1e-6, 0.9);
    }
}
