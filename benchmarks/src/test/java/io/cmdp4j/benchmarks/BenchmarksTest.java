package io.cmdp4j.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.benchmarks.tasks.FrozenLake;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Training;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs in the checkout's root, as {@code benchmarks/run} does. */
class BenchmarksTest {
    /** Numbers beyond the 200 that the benchmark reports: 3, 5 and 8 limits, the last two under a discount. */
    @ParameterizedTest
    @ValueSource(ints = {1010, 1004, 1007})
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void randomProblemsKeepTheirLimitsNearTheOptimum(int number) {
        RandomLimits.Result result = RandomLimits.solve(
                number,
                Settings.defaults()
                        .with(Training.ITERATIONS, 200)
                        .with(Training.PATHS, 64)
                        .with(Training.HIDDEN_LAYERS, List.of(16, 16))
                        .with(Evaluator.PERIODS, 1_000_000));

        assertThat(result.kept()).isTrue();
        assertThat(result.gap()).isBetween(0.0, 0.03);
    }

    /** Gymnasium's thresholds rest on these optima. */
    @Test
    void theLakeHasItsKnownOptimum() {
        assertThat(Bound.of(Problem.of(new FrozenLake())
                                .under(Criterion.episodes(200))
                                .maximize("reward"))
                        .value())
                .isCloseTo(0.913, within(0.0005));
    }

    @Test
    void thePapersExactExperimentsWriteTheirTablesAndCharts() throws IOException {
        Path folder = Path.of("target", "benchmarks");
        Files.deleteIfExists(folder.resolve("paper-6.1.csv"));
        Files.deleteIfExists(folder.resolve("paper-7.2.csv"));
        Files.deleteIfExists(folder.resolve("paper-7.2.html"));

        Benchmarks.main(new String[] {"paper", "quick", "6.1", "7.2"});

        // The optima are those of SciPy's HiGHS on the occupation-measure programme.
        assertThat(folder.resolve("paper-6.1.csv")).content().contains("4.571226", "3.6324");
        assertThat(folder.resolve("paper-7.2.csv")).content().contains("10.56", "12.0333");
        assertThat(folder.resolve("paper-7.2.html")).content().contains("Figure 2", "Figure 3");
    }

    @Test
    void theDocsNameEveryBenchmarkAndNoOther() throws IOException {
        String docs = Files.readString(Path.of("docs/results.md")) + Files.readString(Path.of("docs/paper.md"));

        assertThat(Pattern.compile("benchmarks/run (\\w+)")
                        .matcher(docs)
                        .results()
                        .map(match -> match.group(1)))
                .hasSameElementsAs(Benchmarks.names());
    }
}
