package io.cmdp4j.sales.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How likely each column is to hold the units sold, given the column of products, and how likely it is that each row is
 * a unit.
 */
final class QuantityEvidence {
    /** Only so many columns are held against each other. */
    private static final int MOST_COLUMNS = 30;

    /** A line of a receipt seldom has more units. */
    private static final double USUAL_LINE = 20;

    private final SalesSample sample;
    private final Column product;
    private final double forProduct;
    private final Groups days;
    private final List<Column> numbers;
    /** Whether a product has several rows a day, beyond those for stores. */
    private final boolean hasLines;

    QuantityEvidence(SalesSample sample, ProductEvidence products, Column product, double forProduct) {
        this.sample = sample;
        this.product = product;
        this.forProduct = forProduct;
        days = products.days();
        numbers = products.free().stream()
                .filter(column -> column.index != product.index && column.isNumeric())
                .sorted(Comparator.comparing(column -> !column.is(ColumnNames.Role.QUANTITY)))
                .limit(MOST_COLUMNS)
                .toList();
        Groups cells = sample.inStores(days).and(product.groups);
        for (Column column : products.free()) {
            cells = column.is(ColumnNames.Role.STORE) ? cells.and(column.groups) : cells;
        }
        hasLines = cells.count() < (1 - 2 * Column.SLACK) * cells.rows();
    }

    /** The readings. A table of flags has none without a column. */
    List<Reading> readings(boolean flags) {
        Optional<Column> price = sample.keys.find(ReadingKeys.PRICE_COLUMN).map(this::named);
        Optional<String> stated = sample.keys.find(ReadingKeys.QUANTITY_COLUMN);
        if (stated.isPresent()) {
            return List.of(reading(
                    stated.filter(name -> !name.equalsIgnoreCase(ReadingKeys.NONE)).map(this::named).stream()
                            .toList(),
                    price,
                    ProductEvidence.STATED));
        }
        List<Reading> readings = new ArrayList<>();
        for (Column column : numbers) {
            Optional<Column> divisor = price.or(() ->
                    numbers.stream().filter(other -> isPriceOf(column, other)).findFirst());
            if (divisor.isPresent()
                    && !column.equals(divisor.get())
                    && column.is(
                            ColumnNames.Role.UNKNOWN,
                            ColumnNames.Role.AMOUNT,
                            ColumnNames.Role.MONEY,
                            ColumnNames.Role.QUANTITY)) {
                readings.add(reading(List.of(column), divisor, column.is(ColumnNames.Role.QUANTITY) ? 1 : 5));
            }
            if (price.isEmpty()) {
                readings.add(reading(
                        List.of(column),
                        Optional.empty(),
                        evidence(column) - (divisor.isPresent() && !column.is(ColumnNames.Role.QUANTITY) ? 6 : 0)));
            }
        }
        if (!flags && price.isEmpty()) {
            readings.add(reading(List.of(), Optional.empty(), forSingleUnits(readings)));
        }
        return readings;
    }

    private Column named(String name) {
        return sample.named(name, parts -> parts.get(0));
    }

    private Reading reading(List<Column> quantity, Optional<Column> price, double evidence) {
        // Beside several columns of counts without telling names, a column of text may be a remark.
        long unexplained = numbers.stream()
                .filter(column ->
                        column.is(ColumnNames.Role.UNKNOWN) && !quantity.contains(column) && looksLikeCounts(column))
                .count();
        boolean vague = quantity.stream().noneMatch(column -> column.is(ColumnNames.Role.QUANTITY));
        return new Reading(
                Optional.of(product),
                quantity,
                price,
                forProduct - (vague && forProduct < 8 ? Math.min(3, unexplained) : 0),
                evidence);
    }

    private double evidence(Column column) {
        if (column.is(ColumnNames.Role.QUANTITY)) {
            boolean usual = ColumnNames.plain(column.name)
                    .matches(
                            "((total|net|item|lineitem|order|unit|sold|sales)_)?(quantity|qty|units|menge|anzahl)(_?(sold|ordered))?|.*sold");
            return (usual ? 12 : 9)
                    - (column.hasCurrency() ? 12 : 0)
                    - (column.known().allMatch(number -> number == 0) ? 6 : 0);
        }
        double evidence =
                switch (column.role) {
                    case AMOUNT -> 1;
                    case UNKNOWN -> 0;
                    case MONEY -> -4;
                    default -> -9;
                };
        evidence += column.hasCurrency() ? -9 : column.looksLikeMoney() ? -3 : looksLikeCounts(column) ? 2 : -4;
        // A price or a weight belongs to the product, and the temperature to the day.
        boolean ofProduct = numbers.size() > 1
                && column.groups.count() > 1
                && 3 * product.groups.count() < days.rows()
                && product.groups.fixes(column.groups);
        boolean ofDay = product.groups.count() > 1
                && 1.5 * days.count() < days.rows()
                && column.groups.count() > 1
                && days.fixes(column.groups);
        boolean timesPrice = numbers.stream()
                .anyMatch(price -> isPrice(price)
                        && !price.equals(column)
                        && numbers.stream()
                                .anyMatch(revenue -> !revenue.equals(column)
                                        && !revenue.equals(price)
                                        && holds(row -> Math.abs(
                                                        column.numbers[row] * price.numbers[row] - revenue.numbers[row])
                                                < 0.011)));
        return evidence - (ofProduct ? 4 : 0) - (ofDay ? 5 : 0) + (timesPrice ? 5 : 0);
    }

    private boolean looksLikeCounts(Column column) {
        return !column.looksLikeCodes()
                && !column.looksLikeMoney()
                && !(hasLines && column.known().allMatch(number -> number >= 1000));
    }

    private boolean isPrice(Column column) {
        return column.is(ColumnNames.Role.PRICE)
                || (column.is(ColumnNames.Role.UNKNOWN) && !column.isWhole() && product.groups.fixes(column.groups));
    }

    /** Whether a column is always a whole multiple of a price, and not always the same one. */
    private boolean isPriceOf(Column revenue, Column price) {
        IntToDoubleFunction units = row -> revenue.numbers[row] / price.numbers[row];
        return isPrice(price)
                && !revenue.equals(price)
                && price.known().anyMatch(number -> number != 1)
                && holds(
                        row -> Math.abs(Math.rint(units.applyAsDouble(row)) * price.numbers[row] - revenue.numbers[row])
                                < 0.011)
                && IntStream.range(0, days.rows())
                        .anyMatch(row -> units.applyAsDouble(row) > 1.5 && Double.isFinite(units.applyAsDouble(row)));
    }

    private boolean holds(IntPredicate test) {
        return IntStream.range(0, days.rows()).filter(test.negate()).count() <= Column.SLACK * days.rows();
    }

    private double forSingleUnits(List<Reading> others) {
        boolean counted = others.stream()
                .anyMatch(other -> other.forQuantity() >= 2
                        && (other.forQuantity() >= 5
                                || other.quantities().get(0).typical() <= USUAL_LINE));
        // A line's total or weight would differ from line to line of one product, and its price would not.
        boolean amounts = numbers.stream()
                .anyMatch(column -> column.is(
                                ColumnNames.Role.UNKNOWN,
                                ColumnNames.Role.AMOUNT,
                                ColumnNames.Role.MONEY,
                                ColumnNames.Role.PRICE)
                        && (column.role != ColumnNames.Role.UNKNOWN || !column.looksLikeCodes())
                        && !(column.is(ColumnNames.Role.UNKNOWN) && column.isWhole())
                        && variesWidely(column));
        boolean mayBeUnits = numbers.stream()
                .anyMatch(
                        column -> column.is(ColumnNames.Role.UNKNOWN, ColumnNames.Role.AMOUNT, ColumnNames.Role.MONEY));
        return counted ? -2 : amounts ? 0 : hasLines || !mayBeUnits ? 3 : -2;
    }

    private boolean variesWidely(Column column) {
        Map<Integer, Double> least = new HashMap<>();
        IntStream.range(0, days.rows())
                .filter(row -> column.numbers[row] > 0)
                .forEach(row -> least.merge(product.groups.of(row), column.numbers[row], Math::min));
        return IntStream.range(0, days.rows())
                        .filter(row ->
                                column.numbers[row] >= 1.9 * least.getOrDefault(product.groups.of(row), Double.NaN))
                        .count()
                > 2 * Column.SLACK * days.rows();
    }
}
