package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.fixtures.Browser;
import io.cmdp4j.fixtures.TestFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
    private static final List<String> NAMES = List.of("</script><script>alert(1)</script>", "=1+1", "../x", "寿司");

    @TempDir
    Path folder;

    private Browser browser() {
        return new Browser(folder);
    }

    @Test
    void theReportDrawsOfflineAndUsersTextStaysText() throws Exception {
        String products = NAMES.stream()
                .map(name -> "{product: '" + name + "', demand: poisson " + (1 + NAMES.indexOf(name)) + "}")
                .collect(Collectors.joining(", "));
        Path job = TestFiles.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, defaults: {shelf_life: 2, holding_cost: 0.1, waste_cost: 1}, products: ["
                        + products + "]}\nconstraints: [{measure: fill_rate, at_least: 0.9, per: product}]");
        Path run = folder.resolve("run");
        Runs.trainWithinLimits(job, run, Runs.quickly("method=tabular", "training.iterations=300"));

        String page = browser().rendered(run.resolve("report.html"));

        assertThat(browser().console()).isEmpty();
        assertThat(page)
                .contains(
                        "&lt;/script&gt;&lt;script&gt;alert(1)", ">=1+1<", ">../x<", ">寿司<", "saving on sS-per-product")
                .doesNotContain("<script");
        // The cost, four violations, four prices, the split and the policy.
        assertThat(Pattern.compile("(?s)<svg.*?<path.*?</svg>").matcher(page).results())
                .hasSize(11);

        assertThat(folder.resolve("x")).doesNotExist();

        // The same page, clicked on, and with a request to show that one would be seen.
        String clicks =
                "<script>document.querySelectorAll('#products th button')[1].click(); document.querySelector('#products td button').click()</script><img src='absent.png'>";
        page = browser()
                .rendered(
                        TestFiles.write(folder, "clicked.html", Files.readString(run.resolve("report.html")) + clicks));
        JsonNode dearest = TestFiles.result(run)
                .get("products")
                .valueStream()
                .max(Comparator.comparingDouble(
                        product -> product.at("/measures/cost/mean").asDouble()))
                .orElseThrow();
        assertThat(page)
                .contains("The policy for "
                        + dearest.get("product").asText().replace("<", "&lt;").replace(">", "&gt;"));
        assertThat(browser().console()).singleElement().asString().contains("Content Security Policy");
    }

    @Test
    void theReportOfAForecastLeadsWithTheRealDaysAndDrawsThem() throws Exception {
        Path stored = TestFiles.STORED_RUNS.resolve("forecast");
        Job.read(stored.resolve("job.json")).resume(TestFiles.copy(stored, folder.resolve("run")));

        assertThat(browser().rendered(folder.resolve("run/report.html")))
                .containsSubsequence(
                        "24 real days",
                        "at equal service",
                        "Service from day to day",
                        "<svg",
                        "In simulation",
                        "Sales, forecast and orders for north/sandwich",
                        "<svg");
        assertThat(browser().console()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "table", "masked"})
    void otherKindsOfRunAreDrawnToo(String kind) throws Exception {
        Path stored = TestFiles.STORED_RUNS.resolve(kind);
        Job.read(stored.resolve("job.json")).resume(TestFiles.copy(stored, folder.resolve("run")));

        assertThat(browser().rendered(folder.resolve("run/report.html"))).contains("The policy for", "<svg");
        assertThat(browser().console()).isEmpty();
    }
}
