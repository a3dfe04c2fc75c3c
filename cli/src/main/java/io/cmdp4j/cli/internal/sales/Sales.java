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
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The days that count toward each product's demand, from a sales table in any {@link Layout}. */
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
    /** The keys that say how to read the file. */
    public static final List<Key<?>> KEYS =
            List.of(ZERO_DAYS, Dates.ORDER, Layout.DATE_COLUMN, Layout.PRODUCT_COLUMN, Layout.QUANTITY_COLUMN);

    private static final int LARGEST_DAY = 1_000_000;
    /** A shorter history cannot tell the weekdays apart. */
    private static final int FEWEST_DAYS_FOR_WEEKDAYS = 14;
    /** A product was not on offer where it sold nothing for so many days, on which it should have sold on as many. */
    private static final int LONGEST_SILENCE = 28;

    private static final int LONGEST_SPAN = 40_000;

    private final Path file;
    private final Ledger ledger;
    /** The days that count, each with its places in the ledger. */
    private final TreeMap<LocalDate, List<Integer>> days = new TreeMap<>();

    private final boolean byWeekday;
    private final List<String> partial = new ArrayList<>();

    /** Reads the file, and tells of each treatment that changes what the figures mean. The job may list its products. */
    public Sales(Path file, Settings settings, Set<String> listed, Consumer<String> notes) {
        this.file = file;
        Table table = new Table(file);
        Layout layout =
                new Layout(table, settings, listed.stream().map(Table::key).collect(Collectors.toSet()));
        notes.accept(layout.describe());
        if (table.isGuessed()) {
            notes.accept(
                    file + " is not UTF-8, and is read as Windows-1252. If names look wrong, save it as CSV UTF-8.");
        }
        ledger = new Ledger(table, layout);
        if (ledger.days.isEmpty() || ledger.products.isEmpty()) {
            throw new InvalidInputException(
                    table.place() + ": there are no sales below the header. Export the file again.");
        }
        List<LocalDate> dates = Dates.read(ledger.days, ledger.places, settings.find(Dates.ORDER), notes);
        IntStream.range(0, dates.size())
                .forEach(place -> days.computeIfAbsent(dates.get(place), date -> new ArrayList<>())
                        .add(place));
        long span = days.lastKey().toEpochDay() - days.firstKey().toEpochDay() + 1;
        if (span > LONGEST_SPAN) {
            throw new InvalidInputException(file + " runs from " + days.firstKey() + " to " + days.lastKey()
                    + ", but may span " + Words.count(LONGEST_SPAN, "day") + " at most. Check those dates.");
        }
        byWeekday = span >= FEWEST_DAYS_FOR_WEEKDAYS;
        if (!byWeekday) {
            notes.accept(file + " covers only " + Words.count(span, "day") + ", so all weekdays get the same demand.");
        }
        if (ledger.totals > 0) {
            notes.accept(file + ": left out " + Words.count(ledger.totals, "row") + " of totals.");
        }
        if (ledger.returns > 0) {
            notes.accept(file + " has " + Words.count(ledger.returns, "return")
                    + ". Each is taken off its own day, down to 0.");
        }
        if (settings.get(ZERO_DAYS) == ZeroDays.CLOSED) {
            dropClosedDays(span, notes);
        } else if (layout.date.isPresent() && layout.product.isPresent()) {
            // Such a file has no row for a day on which nothing sold.
            days.firstKey().datesUntil(days.lastKey()).forEach(date -> days.putIfAbsent(date, List.of()));
        }
    }

    /** The products, in the file's order. */
    public List<String> products() {
        return List.copyOf(ledger.products);
    }

    /** A product's demand: for each weekday, the share of days on which each quantity was sold. */
    public Demand demand(String product) {
        int index = ledger.find(product)
                .orElseThrow(() -> new InvalidInputException("the product " + product + " has no sales in " + file + "."
                        + Words.nearest(product, ledger.products)
                                .map(near -> " Did you mean " + near + "?")
                                .orElse("") + " Add its sales there, or give it a demand."));
        List<LocalDate> dates = List.copyOf(days.keySet());
        double[] sold = days.values().stream()
                .mapToDouble(places -> soldOn(index, places))
                .toArray();
        int[] offered = offered(sold);
        if (offered.length < sold.length) {
            partial.add(product + " (" + dates.get(offered[0]) + " to " + dates.get(offered[offered.length - 1]) + ")");
        }
        Function<Predicate<LocalDate>, Distribution> over = counts -> distribution(Arrays.stream(offered)
                .filter(day -> counts.test(dates.get(day)))
                .mapToDouble(day -> sold[day])
                .toArray());
        boolean weekly = byWeekday && (offered.length == sold.length || offered.length >= FEWEST_DAYS_FOR_WEEKDAYS);
        return weekly
                ? new Demand(Arrays.stream(DayOfWeek.values())
                        .map(weekday -> over.apply(date -> date.getDayOfWeek() == weekday))
                        .toList())
                : Demand.of(over.apply(date -> true));
    }

    /** Tells of the products whose demand has been fitted from a part of the days. */
    public void tellOfPartialHistories(Consumer<String> notes) {
        if (!partial.isEmpty()) {
            notes.accept(file + ": these start late or stop early, and are fitted from the days between: "
                    + Words.list(partial, "and") + ". If one is no longer sold, leave it out of the products.");
        }
    }

    /** All days, but for a silence at either end that is too long to be chance. */
    private static int[] offered(double[] sold) {
        int[] selling =
                IntStream.range(0, sold.length).filter(day -> sold[day] > 0).toArray();
        if (selling.length < 2) {
            return IntStream.range(0, sold.length).toArray();
        }
        int first = selling[0];
        int last = selling[selling.length - 1];
        double share = (selling.length - 1.0) / (last - first + 1);
        IntPredicate tooLong =
                silence -> selling.length > 7 && silence >= LONGEST_SILENCE && silence * share >= LONGEST_SILENCE / 2.0;
        return IntStream.range(
                        tooLong.test(first) ? first : 0, tooLong.test(sold.length - 1 - last) ? last + 1 : sold.length)
                .toArray();
    }

    private double soldOn(int product, List<Integer> places) {
        double[] row = ledger.sold.get(product);
        double sum = 0;
        for (int place : places) {
            sum += place < row.length ? row[place] : 0;
        }
        if (sum > LARGEST_DAY) {
            throw new InvalidInputException(ledger.places.get(places.get(0)) + ": " + ledger.products.get(product)
                    + " sells " + Words.number(sum) + " units on this day, but the most is " + LARGEST_DAY
                    + ". Count in larger units.");
        }
        return Math.max(0, sum);
    }

    private static Distribution distribution(double[] quantities) {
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

    private void dropClosedDays(long span, Consumer<String> notes) {
        if (span > days.size()) {
            notes.accept(file + " has nothing for " + Words.count(span - days.size(), "day") + " between "
                    + days.firstKey() + " and " + days.lastKey()
                    + ". They are left out; a weekday that never has a sale has no demand.");
        }
        List<String> closed = new ArrayList<>();
        days.entrySet()
                .removeIf(day -> IntStream.range(0, ledger.products.size())
                                .allMatch(product -> soldOn(product, day.getValue()) == 0)
                        && closed.add(day.getKey().toString()));
        if (!closed.isEmpty()) {
            notes.accept(
                    file + ": nothing at all was sold on " + Words.count(closed.size(), "day") + " ("
                            + String.join(", ", closed.subList(0, Math.min(5, closed.size())))
                            + (closed.size() > 5 ? ", …" : "")
                            + "). These count as closed days and are left out. If you were open, set problem.zero_days to open.");
        }
    }
}
