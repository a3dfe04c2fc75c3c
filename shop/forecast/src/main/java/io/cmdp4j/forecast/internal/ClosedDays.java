package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.sales.internal.DailySales;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The days on which each series' store was closed, or it was no longer on sale. */
public final class ClosedDays {
    private final DailySales sales;
    private final List<ProductLife> lives;
    private final Map<String, StoreDays> stores = new LinkedHashMap<>();

    /** Finds them in the sales and the calendar. */
    public ClosedDays(DailySales sales, KnownAhead known) {
        this(sales, known.lives(), new EventIndex(known.calendar(), sales, false));
    }

    ClosedDays(DailySales sales, List<ProductLife> lives, EventIndex events) {
        this.sales = sales;
        this.lives = lives;
        List<List<Integer>> members =
                List.copyOf(IntStream.range(0, sales.names().size())
                        .boxed()
                        .collect(Collectors.groupingBy(
                                series -> sales.names().get(series).store(), LinkedHashMap::new, Collectors.toList()))
                        .values());
        List<StoreDays> days = Parallel.map(members.size(), store -> new StoreDays(sales, members.get(store), events));
        IntStream.range(0, days.size())
                .forEach(store ->
                        stores.put(sales.names().get(members.get(store).get(0)).store(), days.get(store)));
    }

    StoreDays of(int series) {
        return Objects.requireNonNull(stores.get(sales.names().get(series).store()));
    }

    /** Whether a series could not be sold on a day. */
    public boolean wasClosed(int series, int day) {
        return of(series).wasClosed(day) || day > lives.get(series).lastDay();
    }

    /** By store: the weekdays that are expected to stay closed, though no calendar says so. */
    public Map<String, List<Integer>> weekdays() {
        Map<String, List<Integer>> weekdays = new LinkedHashMap<>();
        stores.forEach((store, days) -> weekdays.put(store, days.closedWeekdays()));
        return weekdays;
    }
}
