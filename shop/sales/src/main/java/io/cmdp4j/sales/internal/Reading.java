package io.cmdp4j.sales.internal;

import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One way to read a table's products and units, and the evidence for it. Evidence is in points: a name that says so
 * gives about 6, and rows that look so 2 to 4.
 *
 * @param product the product of each row; absent where the products are columns
 * @param quantities the columns of units sold: one for each product, one for all, or none if each row is a unit or the
 *     days are columns
 * @param price if the quantity is revenue, the price of a unit
 * @param forProduct the evidence for its products
 * @param forQuantity that for its units
 */
record Reading(
        Optional<Column> product,
        List<Column> quantities,
        Optional<Column> price,
        double forProduct,
        double forQuantity) {
    /** A reading is clearly better than another with so much more evidence. */
    static final double MARGIN = 3;

    static final String CHOOSE = "Add the flags of the right reading to the command, or their keys to the job:";

    private static final int SHOWN = 3;

    double evidence() {
        return forProduct + forQuantity;
    }

    /** A sampled row's units, where each row has one product. */
    double units(int row) {
        double units = quantities.isEmpty()
                ? 1
                : quantities.get(0).numbers[row]
                        / price.map(column -> column.numbers[row]).orElse(1.0);
        return Double.isFinite(units) ? units : 0;
    }

    /** Whether another gives the same sales, if under other names. */
    boolean givesTheSameAs(Reading other) {
        if (product.isEmpty() || other.product.isEmpty()) {
            return false;
        }
        Groups own = product.get().groups;
        Groups others = other.product.get().groups;
        return own.fixes(others)
                && others.fixes(own)
                && IntStream.range(0, own.rows())
                                .filter(row -> Math.abs(units(row) - other.units(row)) > 0.01)
                                .count()
                        <= Column.SLACK * own.rows();
    }

    /** The keys that select it. */
    Settings keys(boolean hasDateColumn) {
        Settings keys = Settings.defaults()
                .with(
                        ReadingKeys.PRODUCT_COLUMN,
                        product.map(column -> column.name).orElse(ReadingKeys.NONE));
        if (product.isPresent() && hasDateColumn) {
            keys = keys.with(
                    ReadingKeys.QUANTITY_COLUMN, quantities.isEmpty() ? ReadingKeys.NONE : quantities.get(0).name);
        }
        return price.isPresent() ? keys.with(ReadingKeys.PRICE_COLUMN, price.get().name) : keys;
    }

    /** Its keys, and what they would make of the sampled rows of so many days; 0 days if those are columns. */
    String offer(int days) {
        Map<String, Double> totals = new LinkedHashMap<>();
        product.ifPresentOrElse(
                column -> IntStream.range(0, column.cells.size())
                        .forEach(row -> totals.merge(column.cells.get(row), units(row), Double::sum)),
                () -> quantities.forEach(
                        column -> totals.put(column.name, column.known().sum())));
        Settings keys = keys(days > 0);
        return Stream.of(ReadingKeys.PRODUCT_COLUMN, ReadingKeys.QUANTITY_COLUMN, ReadingKeys.PRICE_COLUMN)
                        .flatMap(key -> keys.find(key).map(value -> setting(key, value)).stream())
                        .collect(Collectors.joining(" "))
                + (product.isEmpty()
                        ? " takes each column for a product, and"
                        : quantities.isEmpty() && days > 0 ? " counts each row as one unit, and" : "")
                + " gives " + Words.count(totals.size(), "product") + ": "
                + totals.entrySet().stream()
                        .limit(SHOWN)
                        .map(total -> Words.shortened(total.getKey())
                                + (days > 0 ? " " + Words.rounded(total.getValue() / days, 3) + " a day" : ""))
                        .collect(Collectors.joining(", "))
                + (totals.size() > SHOWN ? ", …" : "");
    }

    /** A key with its value, as a flag that is safe to paste into a shell. */
    static String setting(Key<?> key, String value) {
        String text = "problem." + key + "=" + value;
        return "--set " + (text.matches("[\\w.=-]+") ? text : "'" + text.replace("'", "'\\''") + "'");
    }
}
