package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.trainers.Training;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public API, in a module that has no native library to train with. */
class PlanningTest {
    private static final LocalDate TODAY = LocalDate.of(2026, 1, 5);
    private static final Stock STOCK = Stock.of(List.of(
            StockItem.onHand("bread", 4, TODAY).inStore("north"),
            StockItem.onOrder("bread", 30, TODAY.minusDays(1)).inStore("north"),
            StockItem.onHand("Total", 0).inStore("north"),
            StockItem.onHand("bread", 0).inStore("south")));

    @TempDir
    static Path home;

    private static List<Sale> sold;
    private static Run run;

    private static JobBuilder job(Sales sales) {
        return Job.forSales(sales)
                .defaults(Map.of("shelf_life", 2, "lead_time", 1, "waste_cost", 1.5, "pack_size", 2))
                .limit(Constraint.atLeast("fill_rate", 0.9))
                .set(
                        "training",
                        Map.of("effort", Training.Effort.QUICK, "iterations", 10, "hidden_layers", List.of(16)))
                .set("evaluation", Map.of("holdout", "25%", "periods", 20_000));
    }

    /** One product is named as a file's row of totals would be. */
    @BeforeAll
    static void train() {
        Random random = new Random(3);
        sold = TODAY.minusDays(200)
                .datesUntil(TODAY)
                .flatMap(day -> Stream.of(
                        new Sale(day, "north", "bread", 25 + random.nextInt(10)),
                        new Sale(day, "north", "Total", 5 + random.nextInt(6)),
                        new Sale(day, "south", "bread", 10.5 + random.nextInt(5))))
                .toList();
        run = job(Sales.of(sold)).build().train(home.resolve("run"));
    }

    @Test
    void salesInMemoryBecomeOrdersThatCoverTheForecast() {
        List<Order> orders = Run.open(home.resolve("run")).orders(Sales.of(sold), STOCK, TODAY);

        assertThat(orders)
                .extracting(Order::store, Order::product)
                .containsExactly(tuple("north", "bread"), tuple("north", "Total"), tuple("south", "bread"));
        assertThat(orders.get(0)).extracting(Order::onHand, Order::onOrder).containsExactly(4.0, 30.0);
        double[] means = {29.5, 7.5, 12.5};
        for (int series = 0; series < means.length; series++) {
            Order order = orders.get(series);
            assertThat(order.arrives()).contains(TODAY.plusDays(1));
            assertThat(order.forecast().orElseThrow()).isCloseTo(means[series], withinPercentage(15));
            assertThat(order.units() + order.stockAtArrival().orElseThrow())
                    .isBetween(0.6 * means[series], 2.2 * means[series]);
            assertThat(order.units()).isEqualTo(2 * order.packs());
        }
        assertThat(run.orders(Sales.of(List.of()), STOCK, TODAY))
                .isEqualTo(orders)
                .isEqualTo(run.orders(STOCK, TODAY));
    }

    @Test
    void filesAndValuesGiveTheSameRunAndOrders(@TempDir Path folder) throws IOException {
        List<Sale> bread =
                sold.stream().filter(sale -> sale.product().equals("bread")).toList();
        Files.writeString(
                folder.resolve("sales.csv"),
                bread.stream()
                        .map(sale -> sale.date() + "," + sale.store() + ",bread," + sale.units() + "\n")
                        .collect(Collectors.joining("", "day,shop,item,units\n", "")));
        Path file = Files.writeString(folder.resolve("job.yaml"), """
                problem:
                  {type: inventory, demand_model: forecast, sales: sales.csv, store_column: shop,
                   defaults: {shelf_life: 2, lead_time: 1, waste_cost: 1.5, pack_size: 2}}
                constraints: [{measure: fill_rate, at_least: 0.9}]
                training: {effort: quick, hidden_layers: [16]}
                evaluation: {holdout: 25%, periods: 20000}
                """);
        Path stock = Files.writeString(
                folder.resolve("stock.csv"), "shop,product,quantity,expires\nnorth,bread,4,05/01/2026\n");

        Run fromFiles = Job.read(file, "training.iterations=10").train(folder.resolve("files"));
        Run fromValues = job(Sales.of(bread)).build().train(folder.resolve("values"));

        assertThat(folder.resolve("files/backtest.csv")).hasSameTextualContentAs(folder.resolve("values/backtest.csv"));
        assertThat(fromFiles.orders(
                        Sales.of(bread), Stock.read(stock).withDayFirst(true).missingSkipped(), TODAY))
                .hasSize(1)
                .isEqualTo(fromValues.orders(
                        Stock.of(List.of(StockItem.onHand("bread", 4, TODAY).inStore("north")))
                                .missingSkipped(),
                        TODAY));
    }

    @Test
    void theBacktestSumsUpItsDays() throws IOException {
        BacktestSummary backtest = run.backtest().orElseThrow();
        double cost = Files.readAllLines(home.resolve("run/backtest.csv")).stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .sum();

        assertThat(backtest.firstDay()).isEqualTo(TODAY.minusDays(50));
        assertThat(backtest.lastDay()).isEqualTo(TODAY.minusDays(1));
        assertThat(backtest.measure("cost").mean()).isCloseTo(cost / 50, within(1e-4));
        assertThat(backtest.meetsAllLimits())
                .isEqualTo(backtest.measure("fill_rate").mean() >= 0.9);
        assertThat(backtest.baselines()).containsExactly("standing-order", "moving-average", "forecast-rule");
        assertThat(backtest.measureOf("forecast-rule", "fill_rate").mean()).isBetween(0.85, 1.0);
        assertThatThrownBy(() -> backtest.measure("costs"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("cost");
    }

    @Test
    void staleSalesAreWarnedOfAndAFolderIsNotOverwrittenUnasked() {
        List<String> warnings = new ArrayList<>();
        run.reportingTo(note -> {}, warnings::add).orders(Stock.of(List.of()).missingAsEmpty(), TODAY.plusDays(9));

        assertThat(warnings).anyMatch(warning -> warning.contains("stale"));
        assertThatThrownBy(() -> job(Sales.of(sold)).build().train(home.resolve("run")))
                .hasMessageContaining("already holds a run");
    }

    @Test
    void badValuesAreNamedWithTheirPlace() {
        assertThatThrownBy(() -> job(Sales.of(sold))
                        .product("bread", Map.of("shelf_life", 0))
                        .build())
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("problem.products.0.shelf_life: shelf_life is 0");
        assertThatThrownBy(
                        () -> job(Sales.of(sold)).set("training.iteration", 3).build())
                .hasMessageContaining("iterations");
        assertThatThrownBy(() -> job(Sales.of(List.of(new Sale(TODAY, "a", 1), new Sale(TODAY, "a", Double.NaN))))
                        .build())
                .hasMessageStartingWith("the sales, row 2: quantity is NaN");
        assertThatThrownBy(() -> job(Sales.of(List.of())).build()).hasMessageStartingWith("the sales are empty");
        assertThatThrownBy(() -> run.orders(Stock.of(List.of(StockItem.onHand("bread", 1))), TODAY))
                .hasMessageContaining("The job has stores");
        assertThatThrownBy(() -> run.orders(
                        Stock.of(List.of(StockItem.onHand("bread", 200_000_000).inStore("north"))), TODAY))
                .hasMessageStartingWith("the stock, row 1: the quantity is 200000000");
        assertThatThrownBy(() ->
                        run.orders(Stock.of(List.of(StockItem.onHand("bread", 0).inStore("north"))), TODAY))
                .hasMessageContaining("no quantity for north/Total");
    }
}
