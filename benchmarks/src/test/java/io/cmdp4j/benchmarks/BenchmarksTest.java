package io.cmdp4j.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs in the checkout's root, as {@code benchmarks/run} does. */
class BenchmarksTest {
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
