package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoodsByWeightTest {
    private static final String HEADER = "date,product,quantity\n";
    private static final int DAYS = 210;
    private static final String TENTHS = GeneratedSales.rows(Map.of("brie", 4, "ham", 6), 0, DAYS, day -> 1);

    @TempDir
    Path folder;

    private Path job(String rows, String terms) throws IOException {
        TestFiles.write(folder, "sales.csv", HEADER + rows);
        return TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: forecast-rule
                  defaults: {shelf_life: 2, lead_time: 1, TERMS}
                training: {effort: quick, iterations: 2, hidden_layers: [8]}
                evaluation: {holdout: 40%, periods: 1000}
                """.replace("TERMS", terms));
    }

    private Path inKg(String terms) throws IOException {
        return job(GeneratedSales.dividedByTen(TENTHS), terms);
    }

    @Test
    void aShopInKgCostsWhatItDoesInTenthsAndOrdersCleanDecimals() throws IOException {
        Path tenths = folder.resolve("tenths");
        Path kg = folder.resolve("kg");
        Runs.train(job(TENTHS, "waste_cost: 1, shortage_cost: 2"), tenths);
        Run run = Runs.train(inKg("pack_size: 0.1, waste_cost: 10, shortage_cost: 20"), kg);
        TestFiles.write(folder, "new.csv", "product;pack_size;min_order;max_order\nfeta;0,3;0,9;1,1\n");
        String newer = TENTHS + GeneratedSales.rows(Map.of("feta", 9), DAYS - 30, DAYS, day -> 1);

        List<Order> orders = run.orders(
                Sales.read(TestFiles.write(folder, "newer.csv", HEADER + GeneratedSales.dividedByTen(newer))),
                Stock.read(TestFiles.write(folder, "stock.csv", "product,quantity\nbrie,0\nham,0\nfeta,0\n"))
                        .withNewProducts(folder.resolve("new.csv")),
                GeneratedSales.FIRST.plusDays(DAYS));

        assertThat(cost(kg)).isCloseTo(cost(tenths), withinPercentage(8));
        // The order, the demand, and what was lost and wasted.
        assertThat(Files.readAllLines(kg.resolve("backtest.csv")).stream().skip(1))
                .allMatch(row -> row.matches("([^,]+,){3}(\\d(\\.\\d)?,){4}[^,]+"));
        assertThat(orders).extracting(Order::toString).hasSize(3).contains("feta: 0.9");
        assertThat(orders).allMatch(order -> order.toString().matches("\\w+: 0\\.[3-9]"));
    }

    private static double cost(Path run) throws IOException {
        return Files.readAllLines(run.resolve("backtest.csv")).stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .sum();
    }

    @Test
    void aBuiltJobKeepsWeightsAndWritesWholePacksAsBefore() throws IOException {
        inKg("issue: fifo");
        JsonNode products = Job.forSales(Sales.read(folder.resolve("sales.csv")))
                .defaults(Map.of("pack_size", 2.5, "shortage_cost", 1))
                .product("brie", Map.of("max_order", 7.5))
                .product("ham", Map.of("pack_size", 6))
                .build()
                .resolved()
                .resolved()
                .at("/problem/products");

        assertThat(products.get(0).toString()).contains("\"pack_size\":2.5,\"max_order\":7.5,");
        assertThat(products.get(1).toString()).contains("\"pack_size\":6,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pack_size: 0.0125                              | forecast | pack_size is 0.0125, but may have three decimals at most
            pack_size: 0                                   | forecast | pack_size is 0, but must be 0.001 or more
            max_order: 0.5                                 | forecast | max_order of brie is 0.5, but its pack_size is 1
            pack_size: 0.3, min_order: 1, max_order: 1.1   | forecast | its largest order in whole packs is 0.9,
            pack_size: 2.5                                 | fixed    | pack_size of brie is 2.5, but fixed demand counts in whole units
            min_order: 0.5                                 | fixed    | min_order of brie is 0.5, but fixed demand counts in whole units
            """)
    void termsThatCannotHoldAreRefused(String terms, String demand, String message) throws IOException {
        Path job = inKg(terms);

        assertThat(Runs.refusal(() -> Runs.check(job, "problem.demand_model=" + demand)))
                .contains("job.yaml line", message);
    }

    @Test
    void smallWeightsWithoutAPackSizeGetANote() throws IOException {
        String note = "are ordered in whole units: brie and ham. If you can order less, give them a pack_size";

        assertThat(Runs.notes(inKg("shortage_cost: 1"))).contains(note);
        assertThat(Runs.notes(inKg("shortage_cost: 1, pack_size: 1"))).doesNotContain("whole units");
        assertThat(Runs.notes(job(TENTHS, "shortage_cost: 1"))).doesNotContain("whole units");
        assertThat(Runs.notes(job(TENTHS.replace("\n", "0.5\n"), "shortage_cost: 1")))
                .doesNotContain("whole units");
    }
}
