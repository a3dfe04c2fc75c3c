package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.CalendarTable;
import io.cmdp4j.forecast.internal.calendar.PublicHolidays;
import io.cmdp4j.forecast.internal.calendar.SalesOnClosedDays;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.ReadingKeys;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A problem's {@code calendar} and {@code holidays}. */
final class CalendarSection {
    static final Key<String> CALENDAR = Key.text("calendar", "A table of closed days and events, or a list of them.");

    private static final List<Key<String>> ENTRY_KEYS = CalendarTable.COLUMNS.stream()
            .map(name -> Key.text(name, "").orElse(""))
            .toList();

    private CalendarSection() {}

    /** The calendar for some sales. Its entries may also be for other series that are known, and are then left out. */
    static ShopCalendar read(ProblemSection source, Settings settings, DailySales sales, List<SeriesName> others) {
        Optional<String> region = settings.find(PublicHolidays.REGION)
                .map(code ->
                        source.problem().get(PublicHolidays.REGION.name()).located(() -> PublicHolidays.checked(code)));
        JobNode node = source.problem().get(CALENDAR.name());
        if (node.isEmpty()) {
            return new ShopCalendar(List.of(), region);
        }
        Table table = node.isText() ? source.table(CALENDAR) : listed(node);
        SalesOnClosedDays conflicts = new SalesOnClosedDays(sales);
        Set<String> stores = sales.names().stream().map(SeriesName::store).collect(Collectors.toSet());
        Set<String> products = sales.names().stream().map(SeriesName::product).collect(Collectors.toSet());
        CalendarTable rows = new CalendarTable(
                table,
                settings.find(ReadingKeys.STORE_COLUMN),
                settings.find(Dates.ORDER),
                "problem." + Dates.ORDER,
                source.notes());
        List<SeriesName> known =
                Stream.concat(sales.names().stream(), others.stream()).toList();
        Consumer<CalendarEntry> check = entry -> conflicts.in(entry).ifPresent(text -> {
            throw new InvalidInputException(text);
        });
        boolean isStored = !node.isText()
                && settings.find(ForecastDemandReader.HISTORY_FROM).isPresent();
        return new ShopCalendar(
                (isStored ? rows.storedEntries(known, check) : rows.entries(known, check))
                        .stream()
                                .filter(entry -> (entry.store().isEmpty() || stores.contains(entry.store()))
                                        && (entry.product().isEmpty() || products.contains(entry.product())))
                                .toList(),
                region);
    }

    private static Table listed(JobNode node) {
        List<Key<?>> keys = List.copyOf(ENTRY_KEYS);
        return Table.ofValues(
                node.place() + ": the calendar",
                CalendarTable.COLUMNS,
                node.elements(CALENDAR.name()).stream()
                        .map(entry -> entry.settings("an entry of the calendar", keys, List.of()))
                        .map(entry -> ENTRY_KEYS.stream().map(entry::get).toList())
                        .toList());
    }

    /** Adds a calendar to a resolved problem, in a form that needs no other file. */
    static void write(ShopCalendar calendar, ObjectNode problem) {
        calendar.region().ifPresent(code -> problem.put(PublicHolidays.REGION.name(), code));
        for (CalendarEntry entry : calendar.entries()) {
            ObjectNode node = problem.withArrayProperty(CALENDAR.name())
                    .addObject()
                    .put("from", entry.from().toString())
                    .put("to", entry.to().toString())
                    .put("event", entry.event())
                    .put("store", entry.store())
                    .put("product", entry.product())
                    .put("effect", Double.isNaN(entry.effect()) ? "" : Words.number(entry.effect()));
            node.properties().removeIf(field -> field.getValue().asText().isEmpty());
        }
    }
}
