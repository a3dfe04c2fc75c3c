package io.cmdp4j.benchmarks;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Order;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.Sales;
import io.cmdp4j.planning.Stock;
import io.cmdp4j.planning.StockItem;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.Training;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The VN2 inventory contest, played week by week through the public API with the default settings. Its files hold the
 * scored weeks too. Training holds them out, and an order never sees the sales from its own date on.
 */
final class Contest {
    private static final LocalDate FIRST_WEEK = LocalDate.of(2024, 4, 15);
    private static final int ORDERS = 6;
    private static final int LEAD_TIME = 2;
    private static final double HOLDING_COST = 0.2;

    private Contest() {}

    static void run(List<String> arguments) {
        Path folder = Path.of(arguments.get(0));
        Sales sales = Sales.read(folder.resolve("sales.csv")).withInStock(folder.resolve("in-stock.csv"));
        Map<SeriesName, double[]> demand = columns(
                folder.resolve("sales.csv"),
                IntStream.range(0, ORDERS + LEAD_TIME)
                        .mapToObj(week -> FIRST_WEEK.plusWeeks(week).toString())
                        .toList());
        Benchmarks.header("seed", "weeks 1 and 2", "score", "of which holding", "seconds");
        for (long seed :
                Benchmarks.settings(arguments).find(Training.SEED).map(List::of).orElse(List.of(1L, 2L, 3L))) {
            long start = System.nanoTime();
            Run run = Job.forSales(sales)
                    .set("problem.store_column", "Store")
                    .defaults(Map.of("lead_time", LEAD_TIME, "holding_cost", HOLDING_COST, "shortage_cost", 1))
                    // 14 weeks, the fewest that can be held out.
                    .set("evaluation.holdout", "8.5%")
                    .set("seed", seed)
                    .build()
                    .overwrite(Path.of("target/benchmarks/contest"))
                    .reportingTo(note -> {}, warning -> {});
            double[][] costs = play(
                    run,
                    sales,
                    demand,
                    columns(
                            folder.resolve("initial-state.csv"),
                            List.of("End Inventory", "In Transit W+1", "In Transit W+2")));
            Benchmarks.row(
                    seed,
                    Words.rounded(sum(costs, 0, LEAD_TIME), 5),
                    Words.rounded(sum(costs, LEAD_TIME, ORDERS + LEAD_TIME), 5),
                    Words.rounded(
                            Arrays.stream(costs[0], LEAD_TIME, ORDERS + LEAD_TIME)
                                    .sum(),
                            5),
                    Math.round(Benchmarks.secondsSince(start)));
        }
    }

    /**
     * Each week's cost of holding, and then of shortage. A state is the stock, and what arrives this week and the next.
     */
    private static double[][] play(
            Run run, Sales sales, Map<SeriesName, double[]> demand, Map<SeriesName, double[]> states) {
        double[][] costs = new double[2][ORDERS + LEAD_TIME];
        for (int week = 0; week < ORDERS + LEAD_TIME; week++) {
            LocalDate date = FIRST_WEEK.plusWeeks(week);
            List<StockItem> items = new ArrayList<>();
            states.forEach((name, state) -> Stream.of(
                            StockItem.onHand(name.product(), state[0]),
                            StockItem.onOrder(name.product(), state[1], date.minusWeeks(2)),
                            StockItem.onOrder(name.product(), state[2], date.minusWeeks(1)))
                    .forEach(item -> items.add(item.inStore(name.store()))));
            Map<SeriesName, Long> ordered = (week < ORDERS
                            ? run.orders(sales, Stock.of(items), date)
                            : List.<Order>of())
                    .stream()
                            .collect(Collectors.toMap(
                                    order -> new SeriesName(order.store(), order.product()), Order::units));
            for (Map.Entry<SeriesName, double[]> series : states.entrySet()) {
                double[] state = series.getValue();
                double left = state[0] + state[1] - Objects.requireNonNull(demand.get(series.getKey()))[week];
                costs[0][week] += HOLDING_COST * Math.max(0, left);
                costs[1][week] += Math.max(0, -left);
                series.setValue(new double[] {Math.max(0, left), state[2], ordered.getOrDefault(series.getKey(), 0L)});
            }
        }
        return costs;
    }

    private static double sum(double[][] costs, int from, int to) {
        return Arrays.stream(costs)
                .flatMapToDouble(weeks -> Arrays.stream(weeks, from, to))
                .sum();
    }

    private static Map<SeriesName, double[]> columns(Path file, List<String> names) {
        Table table = Table.of(file, Optional.empty());
        int[] columns = names.stream().mapToInt(table::column).toArray();
        Map<SeriesName, double[]> rows = new LinkedHashMap<>();
        table.forEach(row -> rows.put(
                new SeriesName(row.text(0), row.text(1)),
                Vectors.of(columns.length, index -> Double.parseDouble(row.text(columns[index])))));
        return rows;
    }
}
