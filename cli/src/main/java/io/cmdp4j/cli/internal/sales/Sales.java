package io.cmdp4j.cli.internal.sales;

import io.cmdp4j.cli.internal.table.Table;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Demand;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Units sold by day and product, from a table with a date column and a column for each product. */
public final class Sales {
    /** What a day on which nothing at all was sold means. */
    public enum ZeroDays {
        /** The shop was closed, so the day says nothing about demand. */
        CLOSED,
        /** Nobody wanted anything. */
        OPEN
    }

    /** Job key {@code problem.zero_days}. */
    public static final Key<ZeroDays> ZERO_DAYS = Key.choice(
                    "zero_days", "What a day without any sale means.", ZeroDays.class)
            .orElse(ZeroDays.CLOSED);

    private static final Set<String> DATE_COLUMNS =
            Set.of("date", "day", "datum", "fecha", "data", "timestamp", "datetime");
    private static final int LARGEST_DAY = 1_000_000;
    /** A shorter history cannot tell the weekdays apart. */
    private static final int FEWEST_DAYS_FOR_WEEKDAYS = 14;

    private final Path file;
    private final List<String> products = new ArrayList<>();
    private final Map<String, Integer> indexByKey = new HashMap<>();
    /** The days that count toward demand. */
    private final TreeMap<LocalDate, double[]> days = new TreeMap<>();

    private final boolean byWeekday;

    /** Reads the file, and tells of each treatment that changes what the figures mean. */
    public Sales(Path file, Settings settings, Consumer<String> notes) {
        this.file = file;
        Table table = new Table(file);
        int dateColumn = IntStream.range(0, table.columns().size())
                .filter(column ->
                        DATE_COLUMNS.contains(Table.key(table.columns().get(column))))
                .findFirst()
                .orElse(0);
        List<Integer> columns = new ArrayList<>();
        for (int column = 0; column < table.columns().size(); column++) {
            String name = table.columns().get(column);
            if (column != dateColumn && !name.isEmpty()) {
                columns.add(column);
                indexByKey.put(Table.key(name), products.size());
                products.add(name);
            }
        }
        Dates dates = Dates.of(table, dateColumn, settings.find(Dates.ORDER));
        table.forEach(row -> {
            double[] sold = days.computeIfAbsent(dates.read(row.text(dateColumn)), date -> new double[columns.size()]);
            for (int product = 0; product < sold.length; product++) {
                sold[product] += quantity(products.get(product), row.numeric(columns.get(product)));
            }
        });
        if (days.isEmpty() || products.isEmpty()) {
            throw new InvalidInputException(
                    table.place()
                            + ": there are no sales. The file needs a date column, a column for each product and a row for each day.");
        }
        long span = days.lastKey().toEpochDay() - days.firstKey().toEpochDay() + 1;
        byWeekday = span >= FEWEST_DAYS_FOR_WEEKDAYS;
        if (!byWeekday) {
            notes.accept(file + " covers only " + Words.count(span, "day") + ", so all weekdays get the same demand.");
        }
        if (span > days.size()) {
            notes.accept(file + " has no row for " + Words.count(span - days.size(), "day") + " between "
                    + days.firstKey() + " and " + days.lastKey()
                    + ". They are left out; a weekday that never has one has no demand.");
        }
        if (settings.get(ZERO_DAYS) == ZeroDays.CLOSED) {
            dropClosedDays(notes);
        }
    }

    /** The products, in the file's order. */
    public List<String> products() {
        return List.copyOf(products);
    }

    /** A product's demand: for each weekday, the share of days on which each quantity was sold. */
    public Demand demand(String product) {
        Integer index = indexByKey.get(Table.key(product));
        if (index == null) {
            throw new InvalidInputException("the product " + product + " has no column in " + file + "."
                    + Words.nearest(product, products)
                            .map(near -> " Did you mean " + near + "?")
                            .orElse("")
                    + " Add its sales there, or give it a demand.");
        }
        if (!byWeekday) {
            return Demand.of(distribution(index, date -> true));
        }
        return new Demand(Arrays.stream(DayOfWeek.values())
                .map(weekday -> distribution(index, date -> date.getDayOfWeek() == weekday))
                .toList());
    }

    private Distribution distribution(int product, Predicate<LocalDate> counts) {
        double[] quantities = days.entrySet().stream()
                .filter(day -> counts.test(day.getKey()))
                .mapToDouble(day -> Math.min(LARGEST_DAY, day.getValue()[product]))
                .toArray();
        double[] weights = new double[(int) Arrays.stream(quantities).max().orElse(0) + 2];
        weights[0] = quantities.length == 0 ? 1 : 0;
        for (double quantity : quantities) {
            // A fraction is shared between its two neighbours, which keeps the mean.
            int whole = (int) quantity;
            weights[whole] += 1 - (quantity - whole);
            weights[whole + 1] += quantity - whole;
        }
        return Distribution.ofWeights(weights);
    }

    private void dropClosedDays(Consumer<String> notes) {
        List<String> closed = new ArrayList<>();
        days.entrySet().removeIf(day -> {
            boolean nothing = Arrays.stream(day.getValue()).allMatch(sold -> sold == 0);
            return nothing && closed.add(day.getKey().toString());
        });
        if (!closed.isEmpty()) {
            notes.accept(
                    file + ": nothing at all was sold on " + Words.count(closed.size(), "day") + " ("
                            + String.join(", ", closed.subList(0, Math.min(5, closed.size())))
                            + (closed.size() > 5 ? ", …" : "")
                            + "). These count as closed days and are left out. If you were open, set problem.zero_days to open.");
        }
    }

    private static double quantity(String product, String cell) {
        double quantity = cell.isEmpty() ? 0 : Words.parseNumber(cell).orElse(-1);
        if (quantity < 0 || quantity > LARGEST_DAY) {
            throw new InvalidInputException(product + " is " + Words.shortened(cell)
                    + ", but must be the units sold, from 0 to " + LARGEST_DAY + ".");
        }
        return quantity;
    }
}
