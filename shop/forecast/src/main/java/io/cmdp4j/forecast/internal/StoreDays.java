package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** One store's closed days: those that were, and on each morning those that are expected. */
final class StoreDays implements Serializable {
    private static final long serialVersionUID = 1L;

    private final boolean[] closed;

    /** By morning: a bit for each day ahead. */
    private final int[] expected;

    private final List<Integer> closedWeekdays;

    /**
     * The days of the store that has these series. As far as the calendar reaches, it says which days are closed, and
     * only the closings that it does not explain are expected again. Beyond it, all are.
     */
    StoreDays(DailySales sales, List<Integer> members, EventIndex events) {
        double[] totals = Vectors.of(sales.days(), day -> Double.NaN);
        for (int series : members) {
            double[] sold = sales.sold().get(series);
            for (int day = 0; day < sold.length; day++) {
                if (sales.tellsOfDemand(series, day)) {
                    totals[day] = sold[day] + (Double.isNaN(totals[day]) ? 0 : totals[day]);
                }
            }
        }
        List<List<SeriesCalendar.Span>> spans =
                events.of(new SeriesName(sales.names().get(members.get(0)).store(), ""));
        SeriesCalendar calendar = new SeriesCalendar(spans, sales.days() + Forecasts.LONGEST_HORIZON, sales.period());
        YearlyPlaces yearly = events.isAsListed()
                ? YearlyPlaces.firstOfEachDay(sales, calendar, events.names())
                : YearlyPlaces.of(sales, spans, events.names());
        StoreClosures all = new StoreClosures(sales, yearly);
        StoreClosures unexplained = events.lastDay() < 0 ? all : new StoreClosures(sales, yearly);
        closed = new boolean[sales.days()];
        expected = new int[sales.days() + 1];
        for (int morning = 0; morning <= sales.days(); morning++) {
            for (int ahead = 0; ahead < Forecasts.LONGEST_HORIZON; ahead++) {
                int day = morning + ahead;
                expected[morning] |=
                        calendar.isClosed(day) || (day <= events.lastDay() ? unexplained : all).expectsClosed(day)
                                ? 1 << ahead
                                : 0;
            }
            if (morning < sales.days() && !Double.isNaN(totals[morning])) {
                boolean stated = calendar.isClosed(morning) && totals[morning] == 0;
                closed[morning] = all.observe(morning, totals[morning], stated);
                if (unexplained != all && !stated) {
                    unexplained.observe(morning, totals[morning], false);
                }
            }
        }
        List<Integer> weekdays = IntStream.range(0, sales.period() == Period.DAY ? 7 : 0)
                .filter(unexplained::isClosedWeekday)
                .boxed()
                .toList();
        closedWeekdays = weekdays.size() < 7 ? weekdays : List.of();
    }

    /** The weekdays that are closed in the end, by the sales alone. */
    List<Integer> closedWeekdays() {
        return closedWeekdays;
    }

    boolean wasClosed(int day) {
        return closed[day];
    }

    boolean expectsClosed(int morning, int ahead) {
        return (expected[morning] >> ahead & 1) == 1;
    }
}
