package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.orders.FixedDemandOrders;
import io.cmdp4j.planning.internal.orders.OrderRequest;
import io.cmdp4j.planning.internal.orders.Shelf;
import io.cmdp4j.sales.internal.TableSource;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From a sales file to the day's orders. */
class PlannerTest {
    @TempDir
    static Path shared;

    private static Path run;
    private static Call trained;

    @TempDir
    Path folder;

    @BeforeAll
    static void train() {
        run = shared.resolve("run");
        trained = Call.quickly(
                        Call.example("cafe/cafe.yaml"),
                        run,
                        "--set",
                        "evaluation.holdout=20%",
                        "--set",
                        "constraints=[{measure: fill_rate, at_least: 0.95, per: category}, {measure: waste_units, at_most: 9}]",
                        "--set",
                        "problem.baselines=sS-per-product")
                .expecting(0);
    }

    private Call order(String stock, Object... more) throws IOException {
        return Call.of(Stream.concat(
                        Stream.of("order", run, Call.write(folder, "stock.csv", stock), "--date", "2026-01-05"),
                        Arrays.stream(more))
                .toArray());
    }

    private int units(String stock) throws IOException {
        return Integer.parseInt(order(stock, "--missing", "skip")
                .expecting(0)
                .out()
                .lines()
                .toList()
                .get(1)
                .split(",", -1)[2]);
    }

    @Test
    void theBacktestIsReportedAndCanBeRepeatedFromTheRunFolderAlone() throws IOException {
        JsonNode backtest = Call.result(run).get("backtest");

        assertThat(backtest.get("days").asInt()).isEqualTo(73);
        assertThat(backtest.get("to").asText()).isEqualTo("2025-12-31");
        assertThat(backtest.get("constraints")).hasSize(4);
        assertThat(backtest.at("/baselines/sS-per-product/priced_saving/mean").asDouble())
                .isGreaterThan(0.1);
        assertThat(Call.of("evaluate", run, "--json").json().get("backtest")).isEqualTo(backtest);
        assertThat(trained.out()).contains("73 real days from 2025-10-20", "4 of 4");
        assertThat(Files.readString(run.resolve("report.html"))).contains("73 real days");
    }

    @Test
    void heldOutDaysDoNotReachTheFitAndAMissThereIsToldPlainly() throws IOException {
        Call.write(
                folder,
                "sales.csv",
                "date,tea\n"
                        + IntStream.range(0, 140)
                                .mapToObj(day ->
                                        LocalDate.of(2025, 1, 6).plusDays(day) + "," + (day < 112 ? 4 : 12) + "\n")
                                .collect(Collectors.joining()));
        Path job = Call.write(
                folder,
                "job.yaml",
                "{problem: {type: inventory, sales: sales.csv, defaults: {shelf_life: 1, waste_cost: 1}}, method: exact, evaluation: {holdout: 0.2}, constraints: [{measure: fill_rate, at_least: 0.9}]}");

        assertThat(Call.of("check", job, "--json")
                        .json()
                        .at("/products/0/mean_demand")
                        .asDouble())
                .isEqualTo(4);
        assertThat(Call.of("train", job, "--out", folder.resolve("run"))
                        .expecting(0)
                        .out())
                .contains("MISSED on the real days (31.3%", "more than chance explains");
        assertThat(Call.of("check", job, "--set", "evaluation.holdout=5%")
                        .expecting(2)
                        .err())
                .contains("keeps 7 back", "14 or more");
        assertThat(Call.of("check", Call.example("two-limits.yaml"), "--set", "evaluation.holdout=20%")
                        .expecting(2)
                        .err())
                .contains("no sales to hold out");
    }

    @Test
    void everyWayToWriteTheSameStockGivesThePolicysOwnOrder() throws IOException {
        ProductPolicy cake = TrainedPolicy.load(run).product("cake");
        List<Integer> ofMembers = cake.mixture().members().stream()
                .map(member -> 2 * member.policy().act(new double[] {0, 3, 9, 0, 6, 0}, 0.5))
                .toList();

        assertThat(cake.stateNames())
                .containsExactly("stock_1", "stock_2", "stock_3", "ordered_1", "ordered_2", "weekday");
        assertThat(List.of(
                        units(
                                "product,quantity,expires,ordered_on\ncake,3,2026-01-06,\ncake,4,2026-01-07,\ncake,5,2026-01-07,\ncake,6,,2026-01-03\ncake,50,2026-01-04,\n"),
                        units(
                                "Item;Qty;Best before;Delivery date\nCAKE;3;06.01.2026;\nCake ;9;07.01.2026;\ncake;6;;05.01.2026\n"),
                        units("product,on hand,remaining life,on order,days ago\ncake,3,2,6,2\ncake,9,3,,\n"),
                        units("product,quantity,remaining_life\ncake,3,2\ncake,9,3\ncake,6,4\n"),
                        units("product,stock_2,stock_3,ordered_2\ncake,3,9,6\n")))
                .isSubsetOf(ofMembers)
                .containsOnly(units("product,stock_2,stock_3,ordered_2\ncake,3,9,6\n"));
    }

    @Test
    void stockFarOutsideTrainingGetsASaneOrderAndAWarning() throws IOException {
        Call plenty = order("product,quantity,remaining_life\nmilk,90000,5\nsandwich,5000,1\n", "--missing", "skip")
                .expecting(0);

        assertThat(plenty.out()).contains("milk,0,0,90000").doesNotContain("sandwich,0,");
        assertThat(plenty.err()).contains("Warning: milk: the stock is far outside", "Warning: sandwich");
    }

    @Test
    void anUnknownOrMissingProductIsNamed() throws IOException {
        assertThat(order("product,quantity\nmilks,0\ncake,1e9\ncake,4\n,3\n")
                        .expecting(2)
                        .err())
                .contains(
                        "line 2: unknown product \"milks\"",
                        "Did you mean milk",
                        "line 3: the quantity is 1e9",
                        "line 5: the product is empty");
        assertThat(order("product,quantity\nmilk,0\ncake,0\nsalad,\n")
                        .expecting(2)
                        .err())
                .contains("no quantity for sandwich and salad");
        assertThat(order("product,quantity\nmilk,0\n", "--missing", "empty")
                        .expecting(0)
                        .out())
                .hasLineCount(5);
        assertThat(order("product,quantity,expires\nmilk,1,02/03/2026\n")
                        .expecting(2)
                        .err())
                .contains("02/03/2026", "--date-order");
        assertThat(order("product,quantity\nmilk,0\n", "--out", folder.resolve("stock.csv"), "--overwrite")
                        .expecting(2)
                        .err())
                .contains("is read by this command");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            headers         | 14 | ''
            ambiguous-date  | 14 | ''
            negative        | 0  | below 0 counts as 0
            unknown-product | 14 | unknown product "fig roll"
            two-stores      | 40 | Quay and Hill, but the run has none
            """)
    void anOddStockTableStillGivesOrders(String name, int milk, String warning) {
        Call ordered = Call.of(
                        "order",
                        run,
                        Call.ROOT.resolve("cli/src/test/cases/stock/" + name + ".csv"),
                        "--date",
                        "2026-01-06",
                        "--missing",
                        "skip",
                        "--skip-bad-rows")
                .expecting(0);

        assertThat(ordered.out()).containsPattern("2026-01-06,milk,\\d+,\\d+," + milk + ",0,");
        assertThat(ordered.err()).contains(warning).doesNotContain("longer than the shelf life");
    }

    @Test
    void aBadRowNamesTheFlagThatLetsTheOthersThrough() throws IOException {
        Path stock = Call.write(
                folder,
                "stock.csv",
                "product,quantity,expires\nmilk,14,2026-01-08\nsalad,3,2026-01-07\nsalad,lots,2026-01-08\n");

        assertThat(Call.of("order", run, stock, "--date", "2026-01-06", "--missing", "empty")
                        .expecting(2)
                        .err())
                .contains("line 4", "lots", "--skip-bad-rows");
        assertThat(Call.of("order", run, stock, "--date", "2026-01-06", "--missing", "empty", "--skip-bad-rows")
                        .expecting(0)
                        .out())
                .contains("milk", "cake")
                .doesNotContain("salad");
    }

    @Test
    void theMembersOfAMixtureTakeTurnsByTheirWeights() throws IOException {
        ResolvedJob job = ResolvedJob.read(run.resolve("job.json"), List.of());
        LocalDate monday = LocalDate.of(2026, 1, 5);
        TableSource stock = TableSource.of(List.of(Call.write(folder, "stock.csv", "product,quantity\nsandwich,0\n")));
        Shelf shelf = new OrderRequest(
                        monday,
                        stock,
                        Optional.empty(),
                        OrderRequest.Missing.SKIP,
                        false,
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty())
                .shelves(job, note -> {}, warning -> {})
                .get(0);
        Inventory sandwich = (Inventory) job.problem().environments().get(0);
        Mixture mixture = new Mixture(
                List.of(new Mixture.Member(0.3, sandwich.rule(8, 8)), new Mixture.Member(0.7, sandwich.rule(12, 12))));
        IntFunction<Long> ofTurn = turn -> FixedDemandOrders.of(
                        job.series().get(0), "", shelf, mixture, sandwich.rule(0, 0), monday.plusDays(28L * turn), 1)
                .units();

        assertThat(IntStream.range(0, 20)
                        .filter(turn -> ofTurn.apply(turn) == 8)
                        .count())
                .isBetween(5L, 7L);
    }

    @Test
    void initWritesAJobThatRunsAndKeepsNamesAsText() throws IOException {
        Path sales =
                Call.write(folder, "my: sales.csv", "date,=A1+B1,\"crème, brûlée\"\n01/02/2025,1,2\n02/02/2025,3,4\n");
        Object[] init = {"init", sales, "--out", folder.resolve("shop"), "--set", "problem.date_order=day_first"};

        Call.of(init).expecting(0);

        assertThat(Call.of("check", folder.resolve("shop/job.yaml"), "--json")
                        .json()
                        .get("products")
                        .findValuesAsText("product"))
                .containsExactly("=A1+B1", "crème, brûlée");
        assertThat(Files.readString(folder.resolve("shop/products.csv")))
                .startsWith("\uFEFFproduct,")
                .contains("\n'=A1+B1,");
        assertThat(Call.of(init).expecting(2).err()).contains("job.yaml exists");
    }

    @Test
    void aWarmFrontierStaysNearTheExactOne() throws IOException {
        Function<String, List<Double>> costs = method -> {
            Path out = folder.resolve(method);
            Call.of(
                            "frontier",
                            Call.example("two-limits.yaml"),
                            "--method",
                            method,
                            "--set",
                            "constraints=[{measure: fill_rate, at_least: 0.8}]",
                            "--values",
                            "0.7,0.75,0.8",
                            "--set",
                            "training={iterations: 150, hidden_layers: [32, 32]}",
                            "--set",
                            "evaluation.periods=200000",
                            "--out",
                            out)
                    .expecting(0);
            assertThat(out.resolve("frontier.html")).content().contains("fill rate at least");
            return Assertions.linesOf(out.resolve("frontier.csv")).stream()
                    .filter(line -> line.contains(",ours,"))
                    .map(line -> Double.valueOf(line.split(",", -1)[2]))
                    .toList();
        };
        List<Double> exact = costs.apply("exact");

        assertThat(exact).hasSize(3).isSorted();
        assertThat(costs.apply("neural"))
                .zipSatisfy(exact, (ours, best) -> assertThat(ours / best).isBetween(0.99, 1.04));
    }

    @ParameterizedTest
    @ValueSource(strings = {"neural", "linear", "tabular", "exact"})
    void everyMethodKeepsALimitForEachProductBesideAnOverallOne(String method) throws IOException {
        Path job = Call.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  defaults: {shelf_life: 2, max_order: 6, demand: poisson 2, order_cost: 1}
                  products: [{product: cheap, waste_cost: 1}, {product: dear, waste_cost: 9}]
                constraints: [{measure: fill_rate, at_least: 0.85, per: product}, {measure: fill_rate, at_least: 0.91}]
                """);

        Call.quickly(job, folder.resolve("run"), "--method", method).expecting(0);

        assertThat(Call.result(folder.resolve("run"))
                        .at("/products/1/measures/fill_rate/mean")
                        .asDouble())
                .isBetween(0.85 - 1e-6, 0.9);
    }

    @Test
    void aFolderWithAUsersOwnJobIsNoRunFolder() throws IOException {
        Path job = Call.write(
                folder,
                "job.json",
                "{\"problem\": {\"type\": \"inventory\", \"products\": [{\"product\": \"a\", \"demand\": 1}]}}");

        assertThat(Call.of("train", job, "--out", folder, "--overwrite")
                        .expecting(2)
                        .err())
                .contains("is not a run folder");
    }
}
