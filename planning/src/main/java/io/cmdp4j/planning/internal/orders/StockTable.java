package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.forecast.internal.screening.Acceptance;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.orders.StockColumns.Field;
import io.cmdp4j.sales.internal.ColumnNames;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.Figures;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A user's table of stock and open orders: a row for each batch or order, in any order. */
final class StockTable {
    private static final Key<Double> UNITS =
            Key.number("the quantity", "").requiring(units -> Math.abs(units) <= 1e8, "must be 100000000 or less");

    /** With a forecast, a bar code in a file is held against the sales, and need not stop the other orders. */
    private static final Key<Double> CHECKED_UNITS = Key.number("the quantity", "");

    private static final int DAYS_IN_YEAR = 366;
    private static final int MOST_ERRORS = 8;
    /** A date is likely up to so many days before or after what the product's terms allow. */
    private static final int LEEWAY = 14;

    private static final List<Field> DATED = List.of(Field.EXPIRES, Field.ORDERED_ON, Field.ARRIVES);

    private final StockColumns columns;
    private final Table table;
    private final LocalDate today;
    private final Period period;
    private final boolean skipsBadRows;
    private final Key<Double> quantities;
    private final Acceptance accepted;
    private final Consumer<String> warnings;
    private final Optional<Dates.Order> dateOrder;
    private final Map<String, LocalDate> dates = new HashMap<>();

    StockTable(StockColumns columns, ResolvedJob job, OrderRequest request, Consumer<String> warnings) {
        this.columns = columns;
        this.warnings = warnings;
        table = columns.table;
        today = request.date();
        period = job.period();
        skipsBadRows = request.skipsBadRows();
        accepted = request.accepted();
        quantities = job.forecast().isPresent() && !table.holdsValues() ? CHECKED_UNITS : UNITS;
        dateOrder = request.stock().dateOrder().or(() -> likelyOrder(job.problem()));
    }

    /** The order of day and month that the dates show or, failing that, the only one under which all are likely. */
    private Optional<Dates.Order> likelyOrder(Problem problem) {
        Map<String, Integer> lives = new HashMap<>();
        Set<Dates.Order> shown = EnumSet.noneOf(Dates.Order.class);
        Set<Dates.Order> likely = EnumSet.allOf(Dates.Order.class);
        table.forEach(
                row -> DATED.stream()
                        .filter(field -> Dates.hasYearLast(day(row, field)))
                        .forEach(field -> {
                            if (lives.isEmpty()) {
                                problem.environments()
                                        .forEach(product -> lives.put(
                                                Table.key(product.name()),
                                                ((Inventory) product)
                                                        .product()
                                                        .terms()
                                                        .find(Product.SHELF_LIFE)
                                                        .orElse(100 * DAYS_IN_YEAR)));
                            }
                            String day = day(row, field);
                            Dates.orderShownBy(day).ifPresent(shown::add);
                            long ahead = field == Field.EXPIRES
                                    ? lives.getOrDefault(Table.key(seriesOf(row).id()), 100 * DAYS_IN_YEAR)
                                            * (long) period.days()
                                    : field == Field.ARRIVES ? LEEWAY : -LEEWAY;
                            likely.removeIf(order -> {
                                long days = ChronoUnit.DAYS.between(today, read(day, Optional.of(order)));
                                return days < -LEEWAY * (long) period.days() || days > ahead + LEEWAY;
                            });
                        }),
                (row, error) -> true);
        return shown.stream().findFirst().or(() -> likely.stream().findFirst().filter(any -> likely.size() == 1));
    }

    private static LocalDate read(String day, Optional<Dates.Order> order) {
        Dates.checkCalendarDay(day);
        return Dates.readOne(day, order, "--date-order");
    }

    String name() {
        return table.name();
    }

    /** The series that it counts and a problem does not have. */
    List<SeriesName> unknownTo(Problem problem) {
        Set<String> seen = problem.environments().stream()
                .map(product -> Table.key(product.name()))
                .collect(Collectors.toCollection(HashSet::new));
        List<SeriesName> unknown = new ArrayList<>();
        table.forEach(
                row -> {
                    SeriesName name = seriesOf(row);
                    if (!problem.has(name.id()) && isCounted(row) && seen.add(Table.key(name.id()))) {
                        unknown.add(name);
                    }
                },
                (row, error) -> true);
        return unknown;
    }

    private SeriesName seriesOf(Table.Row row) {
        return new SeriesName(
                columns.store.isPresent() ? row.text(columns.store.getAsInt()) : "", row.text(columns.product));
    }

    /**
     * The shelf of each product, in the problem's order. A row for any other product is bad. If bad rows are skipped, a
     * product that has one is left out.
     */
    List<Shelf> shelves(Problem problem) {
        List<Shelf> shelves = problem.environments().stream()
                .map(product -> new Shelf((Inventory) product, today, period))
                .toList();
        Map<String, Shelf> byName = new HashMap<>();
        shelves.forEach(shelf -> byName.putIfAbsent(Table.key(shelf.name()), shelf));
        shelves.forEach(shelf -> byName.put(shelf.name(), shelf));
        List<String> errors = new ArrayList<>();
        Set<Shelf> spoilt = new HashSet<>();
        RepeatedStock repeated = new RepeatedStock();
        Set<String> stores = new LinkedHashSet<>();
        table.forEach(
                row -> {
                    columns.addedStores.ifPresent(column -> stores.add(row.text(column)));
                    SeriesName series = seriesOf(row);
                    String product = series.product();
                    String store = series.store();
                    String name = series.id();
                    Shelf shelf = byName.containsKey(name) ? byName.get(name) : byName.get(Table.key(name));
                    if (!isCounted(row)
                            && Stream.of(Field.values())
                                    .allMatch(column -> day(row, column).isEmpty())) {
                        return;
                    }
                    if (row.cells().equals(table.columns())
                            || (product.isEmpty() && row.cells().stream().noneMatch(cell -> cell.matches(".*\\d.*")))) {
                        return;
                    }
                    if (shelf != null) {
                        double before = shelf.onHand() + shelf.onOrder();
                        add(row, shelf);
                        repeated.add(store, shelf, row, shelf.onHand() + shelf.onOrder() - before);
                    } else if (ColumnNames.isTotal(product) || ColumnNames.isTotal(store)) {
                        return;
                    } else if (product.isEmpty() || (columns.store.isPresent() && store.isEmpty())) {
                        throw new InvalidInputException("the " + (product.isEmpty() ? "product" : "store")
                                + " is empty. Name it, or remove the row.");
                    } else {
                        throw new InvalidInputException(
                                Words.unknown(
                                                "product",
                                                name,
                                                shelves.stream()
                                                        .map(Shelf::name)
                                                        .toList())
                                        + " Correct it, or remove the row. If it is new and the run follows a forecast, give its sales with --sales.");
                    }
                },
                (row, error) -> {
                    Optional.ofNullable(byName.get(Table.key(seriesOf(row).id())))
                            .ifPresent(spoilt::add);
                    return errors.add(error) && (skipsBadRows || errors.size() < MOST_ERRORS);
                });
        if (!errors.isEmpty() && !skipsBadRows) {
            throw new InvalidInputException(
                    String.join("\n", errors) + "\nTo order for the other products all the same, add --skip-bad-rows.");
        }
        errors.forEach(error -> warnings.accept(error + " The row is passed over."));
        if (!spoilt.isEmpty()) {
            warnings.accept("There is no order for "
                    + Words.list(
                            shelves.stream()
                                    .filter(spoilt::contains)
                                    .map(Shelf::name)
                                    .toList(),
                            "and") + ", whose stock is not known.");
        }
        if (!accepted.covers(today)) {
            repeated.check(table.name(), today);
        }
        stores.remove("");
        if (stores.size() > 1) {
            warnings.accept(table.name() + " has the stores " + Words.list(stores, "and")
                    + ", but the run has none, so their stock is added up."
                    + " For an order for each, train with problem.store_column, or give each store's rows apart.");
        }
        return shelves.stream().filter(shelf -> !spoilt.contains(shelf)).toList();
    }

    /** A row with no figure in it, as in a form that is not yet filled in, does not say that the shelf is empty. */
    private boolean isCounted(Table.Row row) {
        return !(number(row, Field.QUANTITY) + number(row, Field.ON_ORDER)).isEmpty()
                || columns.slots.keySet().stream()
                        .anyMatch(column -> !row.text(column).isEmpty());
    }

    private void add(Table.Row row, Shelf shelf) {
        shelf.markListed();
        OptionalLong life =
                firstOf(daysFromToday(row, Field.EXPIRES).map(days -> days + 1), whole(row, Field.REMAINING_LIFE));
        OptionalLong age = firstOf(
                LongStream.concat(
                        daysFromToday(row, Field.ORDERED_ON).map(days -> -days),
                        whole(row, Field.DAYS_AGO).map(days -> -Math.floorDiv(-days, period.days()))),
                daysFromToday(row, Field.ARRIVES).map(shelf::ageIfDueIn));
        if (columns.fields.containsKey(Field.QUANTITY)
                && (life.isPresent() || age.isPresent())
                && (number(row, Field.QUANTITY) + number(row, Field.ON_ORDER)).isEmpty()) {
            throw new InvalidInputException("the quantity of " + shelf.name()
                    + " is empty or not known, but the row has a date. Fill it in, with 0 if none is left.");
        }
        double quantity = units(shelf, number(row, Field.QUANTITY));
        // Without a figure of its own, an open order is a row that is still to arrive, or has an order's date and no
        // expiry.
        boolean coming = daysFromToday(row, Field.ARRIVES).anyMatch(days -> days > 0);
        if (life.orElse(0) < -period.of(DAYS_IN_YEAR)) {
            throw new InvalidInputException("this stock of " + shelf.name()
                    + " expired over a year ago. Check the date, and write its year with four digits.");
        }
        if (number(row, Field.ON_ORDER).isEmpty() && age.isPresent() && (coming || life.isEmpty())) {
            shelf.addOrder(quantity, age);
        } else {
            shelf.addStock(quantity, life);
        }
        shelf.addOrder(units(shelf, number(row, Field.ON_ORDER)), age);
        columns.slots.forEach((column, slot) -> {
            OptionalLong days = OptionalLong.of(Long.parseLong(slot.group(2)));
            if (slot.group(1).equals("stock")) {
                shelf.addStock(units(shelf, row.numeric(column)), days);
            } else {
                shelf.addOrder(units(shelf, row.numeric(column)), days);
            }
        });
    }

    private static OptionalLong firstOf(LongStream first, LongStream second) {
        return LongStream.concat(first, second).findFirst();
    }

    private double units(Shelf shelf, String cell) {
        return cell.matches("[-–—]?") ? 0 : shelf.atLeastNone(quantities.read(cell));
    }

    private LongStream daysFromToday(Table.Row row, Field column) {
        return Stream.of(day(row, column))
                .filter(day -> !day.isEmpty())
                .mapToLong(day -> Math.floorDiv(
                        ChronoUnit.DAYS.between(today, dates.computeIfAbsent(day, text -> read(text, dateOrder))),
                        period.days()));
    }

    private LongStream whole(Table.Row row, Field column) {
        String cell = number(row, column);
        return cell.isEmpty()
                ? LongStream.empty()
                : LongStream.of(Key.integer(Words.lowerCase(column), "", -10_000, 10_000)
                        .read(cell));
    }

    private String day(Table.Row row, Field column) {
        Integer index = columns.fields.get(column);
        return index == null || row.text(index).equals("-") || Figures.isUnknown(row.text(index))
                ? ""
                : Dates.withoutTime(row.text(index));
    }

    private String number(Table.Row row, Field column) {
        Integer index = columns.fields.get(column);
        if (index == null || Figures.isUnknown(row.text(index))) {
            return "";
        }
        String cell = row.text(index);
        return table.numeric(
                cell.length() < 2 || cell.chars().allMatch(Character::isDigit) || Figures.hasCurrency(cell)
                        ? cell
                        : Figures.bare(cell),
                index);
    }
}
