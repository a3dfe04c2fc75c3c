package io.cmdp4j.sales.internal;

import io.cmdp4j.core.internal.Words;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What speaks against the reading of a table that was taken, each with the keys that settle it. */
final class LayoutDoubts {
    /** A column with more values than these says something of each row, and does not sort them into kinds. */
    static final int MOST_KINDS = 6;

    private LayoutDoubts() {}

    static List<String> of(SalesLayout layout) {
        boolean stated = layout.sample.keys.find(ReadingKeys.PRODUCT_COLUMN).isPresent();
        Stream<String> ofProducts = stated
                ? Stream.empty()
                : layout.reading
                        .product()
                        .map(product -> variants(layout, product))
                        .orElseGet(() -> measurements(layout));
        return layout.flags
                ? List.of()
                : Stream.concat(ofProducts, kinds(layout))
                        .map(text -> layout.sample.table.place() + ": " + text)
                        .toList();
    }

    private static Stream<String> measurements(SalesLayout layout) {
        Map<Column, String> reasons = ProductColumns.unlikeSales(layout.reading.quantities());
        List<String> odd = reasons.keySet().stream().map(column -> column.name).toList();
        boolean listed = layout.reading.quantities().stream().anyMatch(column -> layout.sample.isListed(column.name));
        return odd.isEmpty() || listed
                ? Stream.empty()
                : Stream.of(Words.list(
                                reasons.entrySet().stream()
                                        .map(own -> own.getKey().name + " " + own.getValue())
                                        .toList(),
                                "and")
                        + ", and so may not be a product's sales. "
                        + Reading.setting(ReadingKeys.IGNORE_COLUMNS, odd.size() == 1 ? odd.get(0) : odd.toString())
                        + " leaves that out, and "
                        + Reading.setting(ReadingKeys.PRODUCT_COLUMN, ReadingKeys.NONE)
                        + " takes every column for a product.");
    }

    /** Names that stand for several codes on one day. */
    private static Stream<String> variants(SalesLayout layout, Column product) {
        Groups cells = layout.products.days().and(product.groups);
        return layout.others()
                .filter(column -> column.is(ColumnNames.Role.PRODUCT_CODE, ColumnNames.Role.VARIANT)
                        && column.groups.shareSplitBy(layout.products.days()) > 0.3
                        && column.emptyShare() < Column.SLACK
                        && cells.shareSplitBy(column.groups) > 2 * Column.SLACK)
                .limit(1)
                .map(column -> "one " + product.name + " has several of " + column.name + ". "
                        + Reading.setting(ReadingKeys.PRODUCT_COLUMN, product.name + Column.AND + column.name)
                        + " keeps them apart, and " + Reading.setting(ReadingKeys.PRODUCT_COLUMN, product.name)
                        + " adds them up.");
    }

    /** A column that sorts each product's day into a few rows, such as units and revenue, or movements into kinds. */
    private static Stream<String> kinds(SalesLayout layout) {
        SalesSample sample = layout.sample;
        Groups days = sample.inStores(layout.products.days());
        Groups cells = layout.reading
                .product()
                .map(product -> days.and(product.groups))
                .orElse(days);
        if (layout.quantities.isEmpty()
                || sample.keys.find(ReadingKeys.REPEATED_ROWS).isPresent()
                || sample.keys.find(ReadingKeys.ROW_FILTER).isPresent()) {
            return Stream.empty();
        }
        Set<String> understood =
                RowKinds.of(layout.others().toList(), layout.reading, new RowFilter(sample.table, sample.keys)).stream()
                        .map(RowKinds::name)
                        .collect(Collectors.toSet());
        return layout.others()
                .filter(column -> column.groups.count() <= MOST_KINDS
                        && !understood.contains(column.name)
                        && ((layout.negative && column.is(ColumnNames.Role.STATUS))
                                ? IntStream.range(0, cells.rows())
                                                .filter(row -> layout.reading.units(row) < 0)
                                                .map(column.groups::of)
                                                .distinct()
                                                .count()
                                        > 1
                                : (column.is(
                                                ColumnNames.Role.UNKNOWN,
                                                ColumnNames.Role.STATUS,
                                                ColumnNames.Role.CATEGORY,
                                                ColumnNames.Role.AMOUNT)
                                        && !column.isNumeric()
                                        && cells.shareSplitBy(column.groups) > 0.9
                                        && sample.areSingleRows(cells.and(column.groups)))))
                .limit(1)
                .map(column -> column.name + " sorts the rows into " + Words.list(column.values(), "and")
                        + ", which may not all be sales. "
                        + Reading.setting(
                                ReadingKeys.ROW_FILTER,
                                column.name + " = " + column.values().get(0)) + " takes one kind, "
                        + Reading.setting(ReadingKeys.STORE_COLUMN, column.name) + " takes them for stores, "
                        + (layout.reading.product().isEmpty()
                                ? Reading.setting(ReadingKeys.PRODUCT_COLUMN, column.name) + " for products, "
                                : "")
                        + "and " + Reading.setting(ReadingKeys.REPEATED_ROWS, "add") + " adds them up.");
    }
}
