package io.cmdp4j.benchmarks;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Order;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.Sales;
import io.cmdp4j.planning.Stock;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A generated shop with a trained run, and the files of one morning on which nothing has gone wrong. */
final class RandomShop {
    /** A row of the sales, the stock or the drivers. For the stock, the date is that on which it expires. */
    record Row(LocalDate date, String store, String product, String figure) {
        Row times(double factor) {
            return with(Words.rounded(Double.parseDouble(figure) * factor, 9));
        }

        Row with(String other) {
            return new Row(date, store, product, other);
        }

        Row on(LocalDate other) {
            return new Row(other, store, product, figure);
        }
    }

    /** A morning's files. The calendar is the text of its rows. */
    record Morning(List<Row> sales, List<Row> stock, List<Row> prices, String calendar) {}

    final LocalDate today;
    final LocalDate firstNewDay;
    final Morning clean;
    private final Path folder;
    private final Run run;

    RandomShop(long seed, Path parent) {
        folder = parent.resolve(String.valueOf(seed));
        SplittableRandom random = new SplittableRandom(seed);
        LocalDate first = LocalDate.of(2024, 1, 1).plusDays(random.nextInt(365));
        firstNewDay = first.plusDays(random.nextInt(100, 400));
        today = firstNewDay.plusDays(random.nextInt(3, 45));
        int pack = random.nextInt(3) == 0 ? 4 : 1;
        int life = random.nextInt(2, 8);
        int stores = random.nextInt(1, 4);
        double[] means = Vectors.of(random.nextInt(3, 8), any -> Math.exp(random.nextDouble(0, 5)));
        double[] sizes = Vectors.of(stores, any -> random.nextDouble(0.5, 1.5));
        double[] week = Vectors.of(7, any -> random.nextDouble(0.7, 1.4));
        week[6] *= random.nextInt(3) == 0 ? 0 : 1;
        double noise = random.nextDouble(0.05, 0.3);
        double season = random.nextDouble(0.3);
        boolean priced = random.nextInt(4) == 0;
        boolean listsZeros = random.nextBoolean();
        List<Row> sales = new ArrayList<>();
        List<Row> prices = new ArrayList<>();
        for (LocalDate date : first.datesUntil(today.plusDays(14)).toList()) {
            double ofDay = week[date.getDayOfWeek().getValue() - 1]
                    * Math.exp(season * Math.sin(date.toEpochDay() / 58.1) + noise / 3 * random.nextGaussian());
            for (int product = 0; product < means.length; product++) {
                boolean cheap = priced && random.nextInt(5) == 0;
                if (priced) {
                    prices.add(new Row(date, "", "p" + product, cheap ? "2.4" : "3"));
                }
                for (int store = 0; store < stores && date.isBefore(today); store++) {
                    int units = poisson(
                            means[product]
                                    * sizes[store]
                                    * ofDay
                                    * (cheap ? 1.4 : 1)
                                    * Math.exp(noise * random.nextGaussian()),
                            random);
                    if (units > 0 || listsZeros) {
                        sales.add(new Row(date, "s" + store, "p" + product, String.valueOf(units)));
                    }
                }
            }
        }
        List<Row> stock = IntStream.range(0, stores * means.length)
                .mapToObj(series -> new Row(
                        today.plusDays(random.nextInt(1, life)),
                        "s" + series / means.length,
                        "p" + series % means.length,
                        String.valueOf(Math.round(means[series % means.length]
                                * sizes[series / means.length]
                                * random.nextDouble(1, 2)))))
                .toList();
        clean = new Morning(newer(sales, true), stock, newer(prices, true), "");
        write("sales.csv", "quantity", newer(sales, false));
        write("drivers.csv", "price", newer(prices, false));
        SafeFiles.write(
                folder.resolve("job.yaml"),
                "problem: {type: inventory, demand_model: forecast, sales: sales.csv, store_column: store,"
                        + (priced ? " drivers: drivers.csv," : "")
                        + " baselines: forecast-rule, defaults: {shelf_life: "
                        + life + ", lead_time: 1, pack_size: " + pack + ", holding_cost: 0.03, waste_cost: 1}}\n"
                        + "constraints: [{measure: fill_rate, at_least: 0.95}]\n"
                        + "training: {effort: quick, iterations: 2, hidden_layers: [8]}\nevaluation: {periods: 1000}\n");
        run = Job.read(folder.resolve("job.yaml"))
                .overwrite(folder.resolve("run"))
                .reportingTo(note -> {}, warning -> {});
    }

    private List<Row> newer(List<Row> rows, boolean newer) {
        return rows.stream()
                .filter(row -> row.date.isBefore(firstNewDay) != newer)
                .toList();
    }

    private static int poisson(double mean, SplittableRandom random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }

    /** The orders for a morning's files, which are written and read as a user's are. */
    List<Order> orders(Morning morning) {
        SafeFiles.write(folder.resolve("calendar.csv"), "from,to,event,store,product,effect\n" + morning.calendar);
        Run dated = morning.calendar.isEmpty() ? run : run.withCalendar(folder.resolve("calendar.csv"));
        Run driven = morning.prices.isEmpty() ? dated : dated.withDrivers(write("prices.csv", "price", morning.prices));
        return driven.orders(
                Sales.read(write("new.csv", "quantity", morning.sales)),
                Stock.read(write("stock.csv", "expires", "quantity", morning.stock)),
                today);
    }

    private Path write(String name, String figure, List<Row> rows) {
        return write(name, "date", figure, rows);
    }

    private Path write(String name, String date, String figure, List<Row> rows) {
        SafeFiles.write(
                folder.resolve(name),
                rows.stream()
                        .map(row -> row.date + "," + row.store + "," + row.product + "," + row.figure + "\n")
                        .collect(Collectors.joining("", date + ",store,product," + figure + "\n", "")));
        return folder.resolve(name);
    }
}
