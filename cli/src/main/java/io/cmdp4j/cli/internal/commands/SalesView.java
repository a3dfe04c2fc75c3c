package io.cmdp4j.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.console.internal.TextTable;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SalesSummary;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shows what was read from the sales, so that a misreading can be seen at a glance. */
final class SalesView {
    private static final int MOST_SHOWN = 40;
    private static final String BARS = "▁▂▃▄▅▆▇█";

    private SalesView() {}

    static String text(SalesSummary sales) {
        boolean stores = SeriesName.haveStores(
                sales.series().stream().map(SalesSummary.Series::name).toList());
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.of(
                        SeriesName.header(stores),
                        Stream.of("total"),
                        sales.period() == Period.WEEK
                                ? Stream.of("a week")
                                : IntStream.range(0, 7)
                                        .mapToObj(day -> Weekdays.name(day).substring(0, 3)),
                        Stream.of("history"))
                .flatMap(cells -> cells)
                .toList());
        // The largest show a misreading best.
        Stream<SalesSummary.Series> shown = sales.series().size() <= MOST_SHOWN
                ? sales.series().stream()
                : sales.series().stream()
                        .sorted(Comparator.comparingDouble(series -> -series.total()))
                        .limit(MOST_SHOWN);
        shown.forEach(series -> rows.add(Stream.of(
                        series.name().cells(stores).map(Words::shortened),
                        Stream.of(Words.rounded(series.total(), 9)),
                        series.weekdays().stream()
                                .map(mean -> mean.isNaN()
                                        ? "-"
                                        : Words.rounded(mean, mean < 100 ? 3 : (int) Math.log10(mean) + 1)),
                        Stream.of(plot(series.history())))
                .flatMap(cells -> cells)
                .toList()));
        long leftOut =
                sales.leftOut().values().stream().mapToLong(Long::longValue).sum();
        return "Read " + Words.count(sales.rows(), "row") + " of sales by "
                + sales.period().noun() + ", from " + sales.from() + " to " + sales.to() + ", and left out "
                + (leftOut == 0
                        ? "none"
                        : Words.list(
                                sales.leftOut().entrySet().stream()
                                        .map(own -> own.getValue() + " " + own.getKey())
                                        .toList(),
                                "and"))
                + ".\n"
                + (sales.stores().isEmpty()
                        ? ""
                        : (sales.storesAdded() ? "Stores, added up: " : "Stores: ") + Words.list(sales.stores(), "and")
                                + ".\n")
                + "\n" + TextTable.of(rows)
                + (sales.series().size() > MOST_SHOWN
                        ? "… and " + (sales.series().size() - MOST_SHOWN) + " that sell less; --json lists them all.\n"
                        : "");
    }

    /** Bars up to the highest stretch, with a point for one without a sale and a gap for one without an open day. */
    private static String plot(List<Double> history) {
        double highest = history.stream()
                .filter(mean -> !mean.isNaN())
                .mapToDouble(Double::doubleValue)
                .max()
                .orElse(0);
        return history.stream()
                .map(mean -> mean.isNaN()
                        ? " "
                        : mean == 0
                                ? "."
                                : String.valueOf(BARS.charAt((int) Math.round(mean / highest * (BARS.length() - 1)))))
                .collect(Collectors.joining());
    }

    static ObjectNode json(SalesSummary sales, ObjectNode reading) {
        ObjectNode document = Json.object()
                .put("rows", sales.rows())
                .put("from", sales.from())
                .put("to", sales.to())
                .put("period", sales.period().noun());
        document.set("left_out", Json.tree(sales.leftOut()));
        document.set("stores", Json.tree(sales.stores()));
        document.put("stores_added", sales.storesAdded()).set("reading", reading);
        for (SalesSummary.Series series : sales.series()) {
            ObjectNode own = document.withArrayProperty("products")
                    .addObject()
                    .put("product", series.name().product());
            if (!series.name().store().isEmpty()) {
                own.put(SeriesName.STORE, series.name().store());
            }
            own.put("total", series.total());
            add(series.weekdays(), own.putArray("weekday_means"));
            add(series.history(), own.putArray("history"));
        }
        return document;
    }

    private static void add(List<Double> means, ArrayNode array) {
        means.forEach(mean -> array.add(mean.isNaN() ? null : Double.valueOf(Words.rounded(mean, 6))));
    }
}
