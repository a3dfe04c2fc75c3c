package io.cmdp4j.sales.internal;

import io.cmdp4j.sales.internal.table.Table;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How likely each column is to name the products, and how likely it is that each product has a column. */
final class ProductEvidence {
    /** The evidence for what the job states. */
    static final double STATED = 100;

    /** With more columns of numbers than these, none of them is taken for a product's code unless its name says so. */
    private static final int FEW_COLUMNS = 12;

    private static final int FEWEST_ROWS = 12;
    private static final Pattern PLAIN_VARIANT = Pattern.compile("(?i)|regular|default( title)?|standard|-");

    private final SalesSample sample;
    private final Optional<Column> date;
    private final Groups days;
    private final List<Column> free;
    private final boolean datesRepeat;

    ProductEvidence(SalesSample sample, Optional<Column> date) {
        this.sample = sample;
        this.date = date;
        days = date.map(DateChoice::days).orElse(Groups.of(Collections.nCopies(sample.alike.rows(), "")));
        free = sample.columns.stream()
                .filter(column ->
                        date.map(day -> day.index != column.index).orElse(!sample.dayColumns.contains(column.index)))
                .toList();
        datesRepeat = sample.inStores(days).count() < 0.75 * sample.alike.count();
    }

    /** The columns that are neither days nor stores. */
    List<Column> free() {
        return free;
    }

    Groups days() {
        return days;
    }

    /** The columns that could name the products, with their evidence. */
    Map<Column, Double> candidates() {
        Optional<String> stated = sample.keys.find(ReadingKeys.PRODUCT_COLUMN);
        if (stated.isPresent()) {
            return stated.get().equalsIgnoreCase(ReadingKeys.NONE)
                    ? Map.of()
                    : Map.of(sample.grouping(sample.named(stated.get(), ProductEvidence::withVariant)), STATED);
        }
        Map<Column, Double> found = new LinkedHashMap<>();
        free.stream()
                .filter(this::mayName)
                .map(sample::grouping)
                .forEach(column -> found.put(column, evidence(column)));
        boolean named = found.entrySet().stream()
                .anyMatch(
                        own -> own.getKey().is(ColumnNames.Role.PRODUCT, ColumnNames.Role.NAME) && own.getValue() >= 6);
        boolean saysProduct = found.entrySet().stream()
                .anyMatch(own -> own.getKey().is(ColumnNames.Role.PRODUCT)
                        && own.getKey().groups.count() > 1
                        && own.getValue() >= Reading.MARGIN);
        Map<Column, Double> kept = new LinkedHashMap<>();
        found.forEach((column, evidence) -> {
            // A name is preferred to a code, and a product to a group of products.
            boolean yields = (named && column.is(ColumnNames.Role.PRODUCT_CODE) && !sample.holdsListed(column))
                    || (saysProduct && !isNamed(column))
                    || found.entrySet().stream()
                            .anyMatch(other -> other.getValue() > evidence
                                    && other.getKey().groups.fixes(column.groups)
                                    && (column.groups.count() > 1 || !isNamed(column))
                                    && recurs(other.getKey()));
            if (!yields && evidence > -4) {
                kept.put(inVariants(column), evidence);
            }
        });
        return kept;
    }

    /** Whether more than its cells speaks for a column. */
    boolean isNamed(Column column) {
        return column.is(ColumnNames.Role.PRODUCT, ColumnNames.Role.PRODUCT_CODE, ColumnNames.Role.NAME)
                || sample.holdsListed(column);
    }

    private boolean mayName(Column column) {
        if (column.isEmpty()
                || (!column.isNumeric()
                        && column.share(text -> Dates.isDate(text) || text.matches("\\d\\d?:\\d\\d.*")) > 0.5)) {
            return false;
        }
        boolean mayBeCode = column.isWhole()
                && free.size() <= FEW_COLUMNS
                && column.is(ColumnNames.Role.UNKNOWN, ColumnNames.Role.ID)
                && (date.isEmpty()
                        || (datesRepeat
                                && recurs(column)
                                && (days.count() < 4 || 3 * column.groups.count() <= days.rows())
                                && (identifies(column)
                                        || column.hasEqualLengths()
                                        || free.stream().anyMatch(other -> other.is(ColumnNames.Role.QUANTITY)))));
        return column.is(ColumnNames.Role.PRODUCT, ColumnNames.Role.PRODUCT_CODE, ColumnNames.Role.NAME)
                || mayBeCode
                || (!column.isNumeric()
                        && (sample.holdsListed(column)
                                || column.is(
                                        ColumnNames.Role.UNKNOWN,
                                        ColumnNames.Role.ID,
                                        ColumnNames.Role.CATEGORY,
                                        ColumnNames.Role.VARIANT)));
    }

    private double evidence(Column column) {
        boolean product = column.is(ColumnNames.Role.PRODUCT, ColumnNames.Role.PRODUCT_CODE);
        double evidence =
                switch (column.role) {
                    case PRODUCT -> 6;
                    case PRODUCT_CODE -> 5;
                    case NAME -> 4;
                    case CATEGORY, VARIANT -> -1;
                    default -> 0;
                };
        evidence += !sample.holdsListed(column) ? 0 : column.isNumeric() && !product ? 2 : 10;
        evidence +=
                !column.isNumeric() ? 3 : !column.isWhole() ? -10 : product ? 2 : column.hasEqualLengths() ? -1 : -2;
        evidence -= column.emptyShare() > 0.2 ? 5 : 0;
        if (column.groups.count() == 1) {
            return evidence - (product ? 2 : 4);
        }
        if (date.isPresent() && (!recurs(column) || days.fixes(column.groups))) {
            // An order's number comes on one day only, and the weather is the same all day.
            return evidence - (product ? 4 : 9);
        }
        return evidence + (identifies(column) ? 4 : 0);
    }

    /** Whether its values come back on other days, as far as there are enough rows to tell. */
    private boolean recurs(Column column) {
        return days.count() < 4 || days.rows() < FEWEST_ROWS || column.groups.shareSplitBy(days) >= 0.3;
    }

    /** Whether it tells a day's rows apart, with any stores and variants. */
    private boolean identifies(Column column) {
        Groups rows = sample.inStores(days).and(column.groups);
        for (Column other : free) {
            rows = other.is(ColumnNames.Role.STORE, ColumnNames.Role.VARIANT) ? rows.and(other.groups) : rows;
        }
        return sample.areSingleRows(rows);
    }

    /** A product in several sizes is several products, unless the job lists it as one. */
    private Column inVariants(Column product) {
        return variant(product)
                .filter(any -> !product.isCarried)
                .map(variant -> sample.joined(List.of(product, variant), ProductEvidence::withVariant))
                .filter(joined -> !sample.holdsListed(product)
                        || joined.values().stream()
                                .anyMatch(name -> sample.isListed(name) && !product.cells.contains(name)))
                .orElse(product);
    }

    /** A column of variants of which a product has several. */
    Optional<Column> variant(Column product) {
        return free.stream()
                .filter(column -> column.is(ColumnNames.Role.VARIANT)
                        && column.index != product.index
                        && product.groups.shareSplitBy(column.groups) > 0)
                .findFirst();
    }

    private static String withVariant(List<String> parts) {
        return parts.get(0).isEmpty()
                ? ""
                : parts.get(0)
                        + parts.stream()
                                .skip(1)
                                .filter(part -> !PLAIN_VARIANT.matcher(part).matches())
                                .map(part -> " (" + part + ")")
                                .collect(Collectors.joining());
    }

    /** The reading with a column for each product, if there are such columns. */
    Optional<Reading> inColumns() {
        Optional<String> stated = sample.keys.find(ReadingKeys.PRODUCT_COLUMN);
        List<Column> products = date.isEmpty()
                        || stated.filter(name -> !name.equalsIgnoreCase(ReadingKeys.NONE))
                                .isPresent()
                ? List.of()
                : ProductColumns.among(free, sample);
        if (products.isEmpty()) {
            return Optional.empty();
        }
        Groups moments = sample.inStores(date.orElseThrow().groups);
        boolean explained = !datesRepeat
                || sample.areSingleRows(moments)
                || free.stream()
                        .anyMatch(column -> !products.contains(column)
                                && sample.areSingleRows(moments.and(column.groups))
                                && (column.is(ColumnNames.Role.STORE, ColumnNames.Role.OTHER)
                                        || (products.stream()
                                                                .filter(Column::isWhole)
                                                                .count()
                                                        > 2
                                                && column.groups.count() <= LayoutDoubts.MOST_KINDS
                                                && !isNamed(column))));
        double evidence = (!explained ? -4 : products.size() > 1 ? 8 : 5)
                + (products.stream().anyMatch(column -> sample.isListed(sample.title(column.index))) ? 10 : 0)
                - (products.stream()
                                        .anyMatch(column -> column.is(ColumnNames.Role.QUANTITY)
                                                && !column.name.contains(Table.LEVELS))
                                && products.size() < 4
                        ? 3
                        : 0)
                - (free.stream()
                                .anyMatch(column -> column.is(ColumnNames.Role.PRODUCT, ColumnNames.Role.PRODUCT_CODE)
                                        && !products.contains(column)
                                        && !column.isEmpty())
                        ? 6
                        : 0);
        return Optional.of(
                new Reading(Optional.empty(), products, Optional.empty(), stated.isPresent() ? STATED : evidence, 1));
    }
}
