package io.cmdp4j.planning.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class BadJobTest {
    private static final String MILK =
            "problem:\n  type: inventory\n  products:\n    - {product: milk, demand: poisson 2}\n";

    @TempDir
    Path folder;

    static Stream<Arguments> badJobs() {
        return Stream.of(
                Arguments.of(MILK + "discont: 0.9", "job.yaml line 5|\"discont\"|Did you mean discount?"),
                Arguments.of(MILK + "discount: 1.5", "job.yaml line 5|discount is 1.5|below 1"),
                Arguments.of(
                        MILK + "constraints:\n- {measure: fillrate, at_least: 0.9}",
                        "line 6|\"fillrate\"|Did you mean fill_rate?"),
                Arguments.of(MILK + "constraints:\n- {measure: fill_rate, at_least: 97}", "line 6|at_least is 97|0.97"),
                Arguments.of(MILK + "constraints:\n- {measure: orders}", "line 6|at_most or at_least"),
                Arguments.of(
                        MILK + "constraints:\n- {measure: orders, at_most: 1, per: aisle}", "line 6|milk has no aisle"),
                Arguments.of(
                        MILK + "  defaults: {lead_time: 0=0.5 1=0.4}", "line 5|lead_time is 0=0.5 1=0.4|sum to 0.9"),
                Arguments.of(MILK + "  defaults: {waste_cost: -2}", "line 5|waste_cost is -2|0 or more"),
                Arguments.of(MILK + "    - {product: milk, demand: 1}", "line 5|milk is listed twice"),
                Arguments.of(MILK + "    - {product: tea}", "line 5|demand is missing"),
                Arguments.of(MILK + "training: {iterations: many}", "line 5|iterations is many|whole number"),
                Arguments.of(MILK + "seed: 1\nseed: 2", "line 6|seed appears twice"),
                Arguments.of(MILK + "minimize: cost\nmaximize: fill_rate", "line 6|both minimize and maximize"),
                Arguments.of(MILK + "  sales: absent.csv", "line 5|absent.csv|no such file"),
                Arguments.of(MILK + "training: [1,", "job.yaml line|not valid YAML"),
                Arguments.of(MILK + "training: {engine: jvm, device: gpu}", "device is gpu|pytorch"),
                Arguments.of("problem: {type: inventry}", "line 1|Did you mean inventory?"),
                Arguments.of("", "problem is missing"));
    }

    @ParameterizedTest
    @MethodSource("badJobs")
    void aBadJobIsRefusedBeforeAnythingIsWritten(String job, String expected) throws IOException {
        Path file = Files.writeString(folder.resolve("job.yaml"), job);

        assertThatThrownBy(() -> Job.read(file).train(folder.resolve("run")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(expected.split("\\|", -1))
                .hasMessageNotContaining("\tat ");
        assertThat(folder.resolve("run")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "product,shelf_life/milk,0/tea,x # products.csv line 2: shelf_life is 0|Leave it empty|line 3: shelf_life is x",
                "product,shelf_lif/milk,2 # products.csv line 1|Did you mean shelf_life?",
                "product/milk/tae # products.csv line 3|tae has no sales|sales.csv|Did you mean tea?",
                "product,holding_cost/milk,0,5 # products.csv line 2|column 3 holds 5",
            })
    void aBadProductTableIsReportedByLine(String table, String expected) throws IOException {
        Files.writeString(folder.resolve("products.csv"), table.replace('/', '\n'));
        Files.writeString(folder.resolve("sales.csv"), "date,milk,tea\n2025-01-01,1,2\n");
        Path job = Files.writeString(
                folder.resolve("job.yaml"), "problem: {type: inventory, products: products.csv, sales: sales.csv}");
        assertThatThrownBy(() -> Job.read(job))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(expected.split("\\|", -1));
    }

    @Test
    void aRowOfTotalsAmongTheProductsIsPointedOut() throws IOException {
        Files.writeString(folder.resolve("products.csv"), "product,holding_cost\nmilk,1\ntea,2\nTotal,3\n");
        Path job = Files.writeString(
                folder.resolve("job.yaml"),
                "problem: {type: inventory, products: products.csv, defaults: {demand: 3}}");

        assertThat(String.join("\n", Job.read(job).notes())).contains("line 4: Total is read as a product");
    }
}
