package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.DailySales;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds where a calendar and the sales contradict each other. */
public final class SalesOnClosedDays {
    private final DailySales sales;
    private final Map<String, List<Integer>> byStore;

    /** A finder in these sales. */
    public SalesOnClosedDays(DailySales sales) {
        this.sales = sales;
        byStore = IntStream.range(0, sales.names().size())
                .boxed()
                .collect(Collectors.groupingBy(
                        series -> sales.names().get(series).store()));
        byStore.put("", IntStream.range(0, sales.names().size()).boxed().toList());
    }

    /** What is wrong with an entry, if anything was sold while it says closed. */
    public Optional<String> in(CalendarEntry entry) {
        // Only the periods that lie within it.
        int first = Math.max(0, sales.day(entry.from().minusDays(1)) + 1);
        int end = Math.min(sales.days(), sales.day(entry.to().plusDays(1)));
        return byStore.getOrDefault(entry.store(), List.of()).stream()
                .filter(series -> entry.closes()
                        && (entry.product().isEmpty()
                                || entry.product()
                                        .equals(sales.names().get(series).product())))
                .flatMap(
                        series -> IntStream.range(first, end)
                                .filter(day -> sales.sold().get(series)[day] > 0)
                                .mapToObj(
                                        day -> sales.date(day) + " is marked closed, but "
                                                + sales.names().get(series).id() + " sold "
                                                + Words.number(sales.sold().get(series)[day])
                                                + " units on it. Correct the calendar or the sales; for short hours, give the day another event."))
                .findFirst();
    }
}
