package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.ColumnNames;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a user's calendar: a row for each stretch of days with an event. */
public final class CalendarTable {
    /** Its columns, which are also the keys of an entry in a job. */
    public static final List<String> COLUMNS = List.of("from", "to", "date", "event", "store", "product", "effect");

    private static final int LONGEST_ENTRY = 20 * 366;

    private final Table table;
    private final Consumer<String> notes;

    private final OptionalInt from;
    private final OptionalInt to;
    private final OptionalInt date;
    private final int event;
    private final OptionalInt store;
    private final OptionalInt product;
    private final OptionalInt effect;
    private final Map<String, LocalDate> dates;

    /** Finds the columns and the dates. The column of stores may have the name that it has in the sales. */
    public CalendarTable(
            Table table,
            Optional<String> storeColumn,
            Optional<Dates.Order> order,
            String orderKey,
            Consumer<String> notes) {
        this.table = table;
        this.notes = notes;

        from = find(table, "from", "start", "first_day");
        to = find(table, "to", "end", "last_day", "until");
        date = find(table, "date", "day");
        event = find(table, "event", "name").orElseGet(() -> table.column("event"));
        store = find(table, storeColumn.orElse(SeriesName.STORE), SeriesName.STORE);
        product = ColumnNames.productColumn(table.columns()).stream()
                .filter(column -> column != event)
                .findFirst();
        effect = find(table, "effect");
        if (from.isEmpty() && date.isEmpty()) {
            throw new InvalidInputException(table.place() + ": there is no column from or date, among "
                    + Words.list(table.columns(), "and") + ". A calendar has from and to, or date, and event.");
        }
        Set<Integer> used = Stream.of(from, to, date, OptionalInt.of(event), store, product, effect)
                .flatMapToInt(OptionalInt::stream)
                .boxed()
                .collect(Collectors.toSet());
        List<String> unused = IntStream.range(0, table.columns().size())
                .filter(column ->
                        !used.contains(column) && !table.columns().get(column).isEmpty())
                .mapToObj(table.columns()::get)
                .toList();
        if (!unused.isEmpty()) {
            notes.accept(table.place() + ": left out " + Words.list(unused, "and")
                    + ". Every row is for all stores and products unless store or product says otherwise.");
        }
        dates = dates(table, List.of(from, to, date), order, orderKey);
    }

    /** The dates in some columns of a table, by what {@link #day} gives. */
    static Map<String, LocalDate> dates(
            Table table, List<OptionalInt> columns, Optional<Dates.Order> order, String orderKey) {
        Map<String, String> written = new LinkedHashMap<>();
        table.forEach(row -> columns.stream()
                .map(column -> day(row, column))
                .filter(day -> !day.isEmpty())
                .forEach(day -> {
                    Dates.checkCalendarDay(day);
                    written.putIfAbsent(day, row.place());
                }));
        List<String> days = List.copyOf(written.keySet());
        List<LocalDate> read = Dates.read(days, List.copyOf(written.values()), order, orderKey);
        Map<String, LocalDate> dates = new HashMap<>();
        IntStream.range(0, days.size()).forEach(index -> dates.put(days.get(index), read.get(index)));
        return dates;
    }

    /**
     * The entries, whose stores and products must be among those of some series. Each is also handed to a check, whose
     * error is then about its row.
     */
    public List<CalendarEntry> entries(Collection<SeriesName> known, Consumer<CalendarEntry> check) {
        IdentityHashMap<CalendarEntry, String> lines = new IdentityHashMap<>();
        List<String> doubts = new ArrayList<>();
        List<CalendarEntry> entries = read(
                known,
                row -> StatedEffect.read(
                        text(row, effect),
                        number -> table.numeric(number, effect.orElseThrow()),
                        doubt -> doubts.add(row.place() + ": " + doubt)),
                (entry, row) -> {
                    check.accept(entry);
                    lines.put(entry, table.holdsValues() ? "row " + (row.line() - 1) : "line " + row.line());
                });
        doubts.stream().findFirst().ifPresent(notes);
        CalendarOverlaps.check(entries, table.name(), entry -> lines.getOrDefault(entry, ""), notes);
        return entries;
    }

    /** The same for the calendar of a run folder. Its bare numbers are factors, and nothing in it is asked again. */
    public List<CalendarEntry> storedEntries(Collection<SeriesName> known, Consumer<CalendarEntry> check) {
        return read(
                known,
                row -> StatedEffect.read(
                        text(row, effect).replaceFirst("^[\\d.]+$", "x$0"), number -> number, doubt -> {}),
                (entry, row) -> check.accept(entry));
    }

    private List<CalendarEntry> read(
            Collection<SeriesName> known,
            ToDoubleFunction<Table.Row> factor,
            BiConsumer<CalendarEntry, Table.Row> check) {
        Map<String, String> stores = spellings(known, SeriesName::store);
        Map<String, String> products = spellings(known, SeriesName::product);
        List<CalendarEntry> entries = new ArrayList<>();
        table.forEach(row -> {
            CalendarEntry entry = entry(
                    row,
                    known("store", text(row, store), stores),
                    known("product", text(row, product), products),
                    factor.applyAsDouble(row));
            check.accept(entry, row);
            entries.add(entry);
        });
        return entries;
    }

    private CalendarEntry entry(Table.Row row, String ofStore, String ofProduct, double factor) {
        LocalDate first = dates.get(day(row, from).isEmpty() ? day(row, date) : day(row, from));
        if (first == null || row.text(event).isEmpty()) {
            throw new InvalidInputException(
                    "the " + (first == null ? "date" : "event") + " is empty. Fill it in, or remove the row.");
        }
        LocalDate last = dates.getOrDefault(day(row, to), first);
        if (last.isBefore(first) || ChronoUnit.DAYS.between(first, last) > LONGEST_ENTRY) {
            throw new InvalidInputException(row.text(event) + " runs from " + first + " to " + last + ", which is "
                    + (last.isBefore(first)
                            ? "backwards. Swap the dates, or correct one."
                            : "over 20 years. Check the dates."));
        }
        return new CalendarEntry(first, last, Table.plain(row.text(event)), ofStore, ofProduct, factor);
    }

    static String known(String kind, String name, Map<String, String> spellings) {
        String known = name.isEmpty() ? "" : spellings.get(Table.key(name));
        if (known == null) {
            throw new InvalidInputException(Words.unknown(kind, name, spellings.values())
                    + (spellings.isEmpty() ? " The job has no stores." : "")
                    + " Correct it, or leave it empty for all.");
        }
        return known;
    }

    static Map<String, String> spellings(Collection<SeriesName> series, Function<SeriesName, String> part) {
        Map<String, String> spellings = new LinkedHashMap<>();
        series.stream()
                .map(part)
                .distinct()
                .filter(name -> !name.isEmpty())
                .forEach(name -> spellings.putIfAbsent(Table.key(name), name));
        return spellings;
    }

    static OptionalInt find(Table table, String... names) {
        return Arrays.stream(names)
                .flatMapToInt(name -> table.find(name).stream())
                .findFirst();
    }

    static String day(Table.Row row, OptionalInt column) {
        return Dates.withoutTime(text(row, column));
    }

    static String text(Table.Row row, OptionalInt column) {
        return column.isPresent() ? row.text(column.getAsInt()) : "";
    }
}
