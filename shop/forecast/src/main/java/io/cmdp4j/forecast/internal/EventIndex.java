package io.cmdp4j.forecast.internal;

import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A calendar's entries in the sales' own days, by the store and product that they are for. */
final class EventIndex {
    private final List<String> names = new ArrayList<>(List.of(CalendarEntry.CLOSED));
    private final Map<SeriesName, List<SeriesCalendar.Span>> byScope = new HashMap<>();
    private final int lastDay;

    EventIndex(ShopCalendar calendar, DailySales sales) {
        lastDay = calendar.lastDay().map(sales::day).orElse(-1);
        Map<String, Integer> indices = new HashMap<>(Map.of(CalendarEntry.CLOSED, 0));
        for (CalendarEntry entry :
                calendar.withHolidays(sales.firstDay(), sales.date(sales.days() + Forecasts.LONGEST_HORIZON))) {
            if (entry.event().equals(CalendarEntry.NONE)) {
                continue;
            }
            int event = indices.computeIfAbsent(entry.event(), name -> {
                names.add(name);
                return names.size() - 1;
            });
            List<SeriesCalendar.Span> spans =
                    byScope.computeIfAbsent(new SeriesName(entry.store(), entry.product()), key -> new ArrayList<>());
            boolean forAll = entry.product().isEmpty();
            spans.add(new SeriesCalendar.Span(
                    sales.day(entry.from()),
                    sales.day(entry.to()),
                    event,
                    entry.closes() ? Double.NaN : entry.effect(),
                    false,
                    forAll));
            // A week is closed only if all its days are. Otherwise closing is an event like any other.
            int first = sales.day(entry.from().minusDays(1)) + 1;
            int last = sales.day(entry.to().plusDays(1)) - 1;
            if (entry.closes() && first <= last) {
                spans.add(new SeriesCalendar.Span(first, last, event, Double.NaN, true, forAll));
            }
        }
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
