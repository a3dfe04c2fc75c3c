package io.cmdp4j.forecast.internal;

import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.PublicHolidays;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A calendar's entries in the sales' own days, by the store and product that they are for. */
final class EventIndex {
    /** The stated effect of an event that has a holiday among so many days at most is that holiday's effect. */
    private static final int LONG_WEEKEND = 4;

    private final List<String> names = new ArrayList<>(List.of(CalendarEntry.CLOSED));
    private final Map<SeriesName, List<SeriesCalendar.Span>> byScope = new HashMap<>();
    private final int lastDay;
    private final boolean asListed;

    /**
     * For the first forecaster, holidays and events are taken as they are listed. Otherwise a holiday's days are told
     * apart, and an event that is a holiday or another event under a second name does not count twice.
     */
    EventIndex(ShopCalendar calendar, DailySales sales, boolean asListed) {
        this.asListed = asListed;
        lastDay = calendar.lastDay().map(sales::day).orElse(-1);
        LocalDate end = sales.date(sales.days() + Forecasts.LONGEST_HORIZON);
        List<CalendarEntry> entries = asListed
                ? calendar.withListedHolidays(sales.firstDay(), end)
                : calendar.withHolidays(sales.firstDay(), end);
        Set<String> duplicates = asListed ? Set.of() : DuplicateEvents.among(entries, sales);
        Set<LocalDate> holidays = entries.stream()
                .filter(entry -> !asListed && PublicHolidays.isHoliday(entry.event()))
                .flatMap(EventIndex::dates)
                .collect(Collectors.toSet());
        Map<String, Integer> indices = new HashMap<>(Map.of(CalendarEntry.CLOSED, 0));
        for (CalendarEntry entry : entries) {
            if (entry.event().equals(CalendarEntry.NONE) || (duplicates.contains(entry.event()) && !entry.isStated())) {
                continue;
            }
            int event = indices.computeIfAbsent(entry.event(), name -> {
                names.add(name);
                return names.size() - 1;
            });
            List<SeriesCalendar.Span> spans = byScope.computeIfAbsent(entry.scope(), key -> new ArrayList<>());
            spans.add(new SeriesCalendar.Span(
                    sales.day(entry.from()),
                    sales.day(entry.to()),
                    event,
                    entry.closes() ? Double.NaN : entry.effect(),
                    kind(entry, holidays),
                    entry.narrowness()));
            // A week is closed only if all its days are. Otherwise closing is an event like any other.
            int first = sales.day(entry.from().minusDays(1)) + 1;
            int last = sales.day(entry.to().plusDays(1)) - 1;
            if (entry.closes() && first <= last) {
                spans.add(new SeriesCalendar.Span(
                        first, last, event, Double.NaN, SeriesCalendar.Kind.CLOSES, entry.narrowness()));
            }
        }
    }

    private static SeriesCalendar.Kind kind(CalendarEntry entry, Set<LocalDate> holidays) {
        if (!entry.isStated()) {
            return PublicHolidays.isHoliday(entry.event()) ? SeriesCalendar.Kind.HOLIDAY : SeriesCalendar.Kind.OTHER;
        }
        return entry.isEvent()
                        && entry.from().plusDays(LONG_WEEKEND).isAfter(entry.to())
                        && dates(entry).anyMatch(holidays::contains)
                ? SeriesCalendar.Kind.REPLACES_HOLIDAY
                : SeriesCalendar.Kind.OTHER;
    }

    private static Stream<LocalDate> dates(CalendarEntry entry) {
        return entry.from().datesUntil(entry.to().plusDays(1));
    }

    /** Whether it is for the first forecaster. */
    boolean isAsListed() {
        return asListed;
    }

    /** The events by their indices. */
    List<String> names() {
        return List.copyOf(names);
    }

    /** The last day that the planner's own entries reach. */
    int lastDay() {
        return lastDay;
    }

    /** The spans that are for a series, in lists that many series share. With no product, those of its whole store. */
    List<List<SeriesCalendar.Span>> of(SeriesName series) {
        return Stream.of(
                        new SeriesName("", ""),
                        new SeriesName(series.store(), ""),
                        new SeriesName("", series.product()),
                        series)
                .distinct()
                .map(byScope::get)
                .filter(Objects::nonNull)
                .toList();
    }
}
