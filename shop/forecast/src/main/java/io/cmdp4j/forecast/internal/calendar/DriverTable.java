package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.ColumnNames;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads a user's drivers: a row for each day and scope, and a column for each driver. */
public final class DriverTable {
    private static final int MOST_DRIVERS = 20;
    private static final double LARGEST = 1e15;

    /** A date so many days after the sales is a slip. */
    private static final int FARTHEST = 3660;

    private static final Set<String> NO_VALUE = Set.of("", "na", "n/a", "#n/a", "nan", "null");
    private static final Map<String, String> FLAGS = Map.of("true", "1", "yes", "1", "false", "0", "no", "0");

    private final Table table;
    private final DailySales sales;
    private final OptionalInt date;
    private final OptionalInt store;
    private final OptionalInt product;
    private final NavigableMap<String, Integer> columns = new TreeMap<>();
    private final Map<String, LocalDate> dates;

    /** Finds the columns and the dates. The column of stores may have the name that it has in the sales. */
    public DriverTable(
            Table table, DailySales sales, Optional<String> storeColumn, Optional<Dates.Order> order, String orderKey) {
        this.table = table;
        this.sales = sales;
        List<String> names = table.columns();
        date = OptionalInt.of(CalendarTable.find(table, "date", "day", "week", "datum", "fecha")
                .orElseGet(() -> table.column("date")));
        store = IntStream.concat(
                        table.find(storeColumn.orElse(SeriesName.STORE)).stream(),
                        IntStream.range(0, names.size()).filter(column -> ColumnNames.isStore(names.get(column))))
                .findFirst();
        product = ColumnNames.productColumn(names);
        for (int column = 0; column < names.size(); column++) {
            if (!names.get(column).isEmpty()
                    && !List.of(date, store, product).contains(OptionalInt.of(column))
                    && columns.put(Table.key(names.get(column)), column) != null) {
                throw new InvalidInputException(
                        table.place() + ": there are two columns " + names.get(column) + ". Rename one.");
            }
        }
        if (columns.isEmpty() || columns.size() > MOST_DRIVERS) {
            throw new InvalidInputException(table.place() + ": there are " + columns.size()
                    + " columns of drivers, but there must be 1 to " + MOST_DRIVERS
                    + ". Give date, perhaps store and product, and a column for each driver, such as price.");
        }
        dates = CalendarTable.dates(table, List.of(date), order, orderKey);
    }

    /** The drivers, whose stores and products must be among those of some series. An empty column has no scopes. */
    public Drivers read(Collection<SeriesName> known, Consumer<String> notes) {
        Map<String, String> stores = CalendarTable.spellings(known, SeriesName::store);
        Map<String, String> products = CalendarTable.spellings(known, SeriesName::product);
        Map<List<String>, SeriesName> scopes = new HashMap<>();
        Map<SeriesName, List<SeriesName>> members = new HashMap<>();
        known.stream()
                .map(name -> new SeriesName(
                        CalendarTable.known("store", name.store(), stores),
                        CalendarTable.known("product", name.product(), products)))
                .distinct()
                .forEach(name -> Drivers.scopesOf(name)
                        .forEach(scope -> members.computeIfAbsent(scope, key -> new ArrayList<>())
                                .add(name)));
        Map<String, Map<SeriesName, Cells>> read = new HashMap<>();
        List<String> repeats = new ArrayList<>();
        table.forEach(row -> {
            int day = day(row);
            SeriesName scope = scopes.computeIfAbsent(
                    List.of(CalendarTable.text(row, store), CalendarTable.text(row, product)),
                    cells -> new SeriesName(
                            CalendarTable.known("store", cells.get(0), stores),
                            CalendarTable.known("product", cells.get(1), products)));
            columns.forEach((driver, column) -> {
                float value = value(row, driver, column);
                if (Float.isNaN(value)) {
                    return;
                }
                // A forecast is of one series, and must not pass to one that comes later.
                List<SeriesName> meant =
                        driver.equals(Drivers.FORECAST) ? members.getOrDefault(scope, List.of(scope)) : List.of(scope);
                if (meant.size() > 1) {
                    throw new InvalidInputException(
                            "forecast is " + row.text(column) + ", but the row is for " + meant.size()
                                    + " series. Name its " + (scope.product().isEmpty() ? "product." : "store."));
                }
                float before = read.computeIfAbsent(driver, key -> new LinkedHashMap<>())
                        .computeIfAbsent(meant.get(0), key -> new Cells())
                        .put(day, value);
                if (before == value && repeats.isEmpty()) {
                    repeats.add(row.place() + " repeats the " + driver + " of an earlier row. Such rows count once.");
                } else if (before != value && !Float.isNaN(before)) {
                    throw new InvalidInputException(driver + " is " + row.text(column) + " on " + sales.date(day)
                            + ", but an earlier row has " + Words.rounded(before, 6)
                            + ". Keep one of them, or tell them apart in columns named store and product.");
                }
            });
        });
        repeats.forEach(notes);
        NavigableMap<String, Map<SeriesName, float[]>> values = new TreeMap<>();
        for (String driver : columns.keySet()) {
            Map<SeriesName, float[]> own = new LinkedHashMap<>();
            read.getOrDefault(driver, Map.of())
                    .forEach((scope, cells) -> own.put(scope, cells.values(Drivers.isPrice(driver))));
            own.values().removeIf(array -> array.length == 0);
            values.put(driver, own);
        }
        return new Drivers(values);
    }

    private int day(Table.Row row) {
        LocalDate stated = dates.get(CalendarTable.day(row, date));
        if (stated == null) {
            throw new InvalidInputException("the date is empty. Fill it in, or remove the row.");
        }
        int day = sales.day(stated);
        if (sales.period() == Period.WEEK && !sales.date(day).equals(stated)) {
            throw new InvalidInputException("the date is " + stated + ", but the sales are by the week, dated on "
                    + Weekdays.name(sales.firstDay().getDayOfWeek().getValue() - 1)
                    + "s. Give one row a week on that day, with the week's mean, or its total for a forecast.");
        }
        if (day - sales.days() > sales.period().of(FARTHEST)) {
            throw new InvalidInputException("the date is " + stated + ", but the sales end on "
                    + sales.date(sales.days() - 1) + ". Check its year.");
        }
        return day;
    }

    private static float value(Table.Row row, String driver, int column) {
        String cell = row.text(column).toLowerCase(Locale.ROOT);
        if (NO_VALUE.contains(cell)) {
            return Float.NaN;
        }
        boolean percent = cell.endsWith("%");
        String plain = percent ? cell.replaceAll("[%\\s\\h]", "").replace(',', '.') : row.numeric(column);
        double value = Words.parseNumber(FLAGS.getOrDefault(cell, plain.replace('−', '-')))
                .orElse(Double.NaN);
        boolean isForecast = driver.equals(Drivers.FORECAST);
        if (!(Math.abs(value) < LARGEST) || (isForecast && (value < 0 || percent))) {
            throw new InvalidInputException(driver + " is " + Words.shortened(row.text(column)) + ", but must be "
                    + (isForecast ? "a number of units, 0 or more" : "a number of up to 15 digits")
                    + ". Correct it, leave it empty, or remove the column.");
        }
        // Adding 0 turns −0 into 0.
        return (float) (percent ? value / 100 : value) + 0f;
    }

    /** One driver's values in one scope, as they come. */
    private static final class Cells {
        private float[] values = {};
        private int length;

        /** The latest day before the sales that has a value. */
        private int earlierDay = Integer.MIN_VALUE;

        private float earlier = Float.NaN;

        /** Gives the value that the day had. */
        float put(int day, float value) {
            if (day < 0) {
                earlier = day > earlierDay ? value : earlier;
                earlierDay = Math.max(earlierDay, day);
                return Float.NaN;
            }
            if (day >= values.length) {
                values = Drivers.merged(List.of(values), day + 1 + day / 4);
            }
            length = Math.max(length, day + 1);
            float before = values[day];
            values[day] = value;
            return before;
        }

        /** A value from before the sales may still hold on their first day. */
        float[] values(boolean holds) {
            return holds && !Float.isNaN(earlier)
                    ? Drivers.merged(List.of(values, new float[] {earlier}), Math.max(1, length))
                    : Arrays.copyOf(values, length);
        }
    }
}
