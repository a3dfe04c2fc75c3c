package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.forecast.internal.screening.Acceptance;
import io.cmdp4j.forecast.internal.screening.Attention;
import io.cmdp4j.sales.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds rows that a stock table has twice. Two batches may well be alike, so one such row is only pointed out, and none
 * is in a table that has a row for each crate.
 */
final class RepeatedStock {
    /** A store's rows are there twice if all rows of this share of its products are. */
    private static final double NEARLY_ALL = 0.8;

    /** A table has a row for each crate if more than this share of its products, and two, have rows that are alike. */
    private static final double MANY = 0.25;

    /** By store, product and cells: the lines. */
    private final Map<String, Map<Shelf, Map<List<String>, List<Long>>>> lines = new LinkedHashMap<>();

    /** Takes a row that has added so many units to a shelf. Rows of single units are alike by their nature. */
    void add(String store, Shelf shelf, Table.Row row, double units) {
        if (units > 0 && units != 1) {
            lines.computeIfAbsent(store, key -> new LinkedHashMap<>())
                    .computeIfAbsent(shelf, key -> new LinkedHashMap<>())
                    .computeIfAbsent(List.copyOf(row.cells()), key -> new ArrayList<>())
                    .add(row.line());
        }
    }

    /** Throws if a whole store's rows are repeated, and else marks the shelves that have such a row. */
    void check(String table, LocalDate today) {
        lines.forEach((store, shelves) -> {
            Map<Shelf, List<Long>> repeated = new LinkedHashMap<>();
            shelves.forEach((shelf, rows) -> rows.values().stream()
                    .filter(alike -> alike.size() > 1)
                    .forEach(alike -> repeated.putIfAbsent(shelf, alike)));
            List<Integer> copies = shelves.values().stream()
                    .map(rows ->
                            rows.values().stream().mapToInt(List::size).min().orElseThrow())
                    .filter(count -> count > 1)
                    .toList();
            if (copies.size() >= Math.max(2, NEARLY_ALL * shelves.size())
                    && copies.stream().distinct().count() == 1) {
                throw Acceptance.refusal(
                        table + " has nearly every row" + (store.isEmpty() ? "" : " of " + store)
                                + (copies.get(0) == 2 ? " twice" : " " + copies.get(0) + " times") + ", as in "
                                + place(repeated.values().iterator().next()) + ". Remove the copies.",
                        today);
            }
            if (repeated.size() <= Math.max(2, MANY * shelves.size())) {
                repeated.forEach((shelf, alike) -> shelf.remark(Attention.DOUBTFUL.to(
                        place(alike) + " of the stock are alike, and both count. Remove one if it is a copy")));
            }
        });
    }

    private static String place(List<Long> alike) {
        return "lines " + alike.get(0) + " and " + alike.get(1);
    }
}
