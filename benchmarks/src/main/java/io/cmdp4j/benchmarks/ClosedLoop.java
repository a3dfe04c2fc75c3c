package io.cmdp4j.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Order;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.Sale;
import io.cmdp4j.planning.Sales;
import io.cmdp4j.planning.Stock;
import io.cmdp4j.planning.StockItem;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A job's held-out days as a shop would live them: each morning's orders come from the public API, which sees only what
 * the earlier orders let the shop sell.
 */
final class ClosedLoop {
    private static final Path WORK = Path.of("target/benchmarks/loop");

    private ClosedLoop() {}

    static void run(List<String> arguments) {
        ResolvedJob job = job(Path.of(arguments.get(0)), List.of());
        ForecastInput input = job.forecast().orElseThrow();
        Run run = trainedBefore(job);
        List<Boolean> kinds = Stream.of(true, false)
                .filter(flags -> !arguments.contains(flags ? "unflagged" : "flagged"))
                .toList();
        Benchmarks.header("sold-out days", "true fill rate", "in the last quarter", "cost");
        Parallel.map(kinds.size(), kind -> play(run, input, kinds.get(kind))).forEach(Benchmarks::row);
    }

    /** A job that has held-out days. */
    static ResolvedJob job(Path file, List<String> changes) {
        ResolvedJob job = ResolvedJob.read(file, changes);
        if (job.forecast().filter(ForecastInput::holdsOut).isEmpty()) {
            throw new InvalidInputException(file + " needs problem.demand_model: forecast, and an evaluation.holdout.");
        }
        return job;
    }

    /** A run that has not even stored the held-out days. */
    static Run trainedBefore(ResolvedJob job) {
        ForecastInput input = job.forecast().orElseThrow();
        ObjectNode written = job.resolved().deepCopy();
        written.withObjectProperty("evaluation").remove("holdout");
        for (JsonNode product : written.at("/problem/products")) {
            String[] sold = product.required("history").asText().split(" ", -1);
            ((ObjectNode) product)
                    .put(
                            "history",
                            Arrays.stream(sold).limit(input.fittedDays()).collect(Collectors.joining(" ")));
        }
        SafeFiles.write(WORK.resolve("job.json"), written.toString());
        return Job.read(WORK.resolve("job.json")).overwrite(WORK.resolve("run")).reportingTo(note -> {}, warning -> {});
    }

    /** The shelves begin with the sales of a week before on order. */
    private static Object[] play(Run run, ForecastInput input, boolean flags) {
        DailySales real = input.sales();
        List<StockModel> models = input.terms().stream().map(StockModel::new).toList();
        List<double[]> shelves =
                models.stream().map(model -> new double[model.slots()]).toList();
        IntStream.range(0, models.size())
                .forEach(series -> Arrays.fill(
                        shelves.get(series),
                        models.get(series).stockSlots(),
                        models.get(series).slots(),
                        real.sold().get(series)[input.fittedDays() - 7]));
        List<Sale> sold = new ArrayList<>();
        double[][] totals = new double[2][Quantities.COUNT];
        double cost = 0;
        int days = real.days() - input.fittedDays();
        for (int day = input.fittedDays(); day < real.days(); day++) {
            LocalDate date = real.date(day);
            List<Order> orders = run.orders(Sales.of(sold), stock(real, models, shelves, date), date);
            for (int series = 0; series < models.size(); series++) {
                double[] tally = new double[Quantities.COUNT];
                double demand = real.sold().get(series)[day];
                SeriesName name = real.names().get(series);
                models.get(series)
                        .play(
                                shelves.get(series),
                                real.weekday(day),
                                true,
                                orders.get(series).quantity(),
                                demand,
                                (long) day << 20 | series << 7,
                                tally);
                boolean soldOut = demand > 0 && demand >= tally[Quantities.STORED];
                sold.add(new Sale(
                        date, name.store(), name.product(), demand - tally[Quantities.LOST], flags && soldOut));
                cost += Vectors.dot(models.get(series).weightsIn("cost"), tally) / days;
                Vectors.addScaled(totals[0], 1, tally);
                Vectors.addScaled(totals[1], real.days() - day <= days / 4 ? 1 : 0, tally);
            }
        }
        Function<double[], String> fillRate =
                sums -> Words.rounded(1 - sums[Quantities.LOST] / sums[Quantities.DEMAND], 4);
        return new Object[] {
            flags ? "flagged" : "not flagged",
            fillRate.apply(totals[0]),
            fillRate.apply(totals[1]),
            Words.rounded(cost, 4)
        };
    }

    static Stock stock(DailySales real, List<StockModel> models, List<double[]> shelves, LocalDate date) {
        List<StockItem> items = new ArrayList<>();
        for (int series = 0; series < models.size(); series++) {
            SeriesName name = real.names().get(series);
            StockModel model = models.get(series);
            items.add(StockItem.onHand(name.product(), 0).inStore(name.store()));
            for (int slot = 0; slot < model.slots(); slot++) {
                double units = shelves.get(series)[slot];
                items.add((slot < model.stockSlots()
                                ? StockItem.onHand(name.product(), units, date.plusDays(slot))
                                : StockItem.onOrder(
                                        name.product(), units, date.minusDays(slot - model.stockSlots() + 1L)))
                        .inStore(name.store()));
            }
        }
        return Stock.of(items);
    }
}
