package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Holds the effects that a calendar states against the sales of their days. A forecast divides each day's sales by its
 * stated effect, so one that did not happen would move the level by its whole factor.
 */
public final class StatedEffects {
    /** A day is held against its weekday in so many weeks before the event. */
    private static final int WEEKS = 4;

    /** The logarithm by which a stated effect may be off, and so many standard errors more. */
    private static final double TOLERANCE = 0.1;

    private static final double ERRORS = 2.5;

    /** The variance of a day's total, as a share of its square, beyond that of a count. */
    private static final double RELATIVE_VARIANCE = 0.02;

    private StatedEffects() {}

    /**
     * An effect that the sales do not bear out.
     *
     * @param entry its entry, as it was stated
     * @param series those that it is for
     * @param text what a planner is told
     */
    public record Missed(CalendarEntry entry, List<Integer> series, String text) {}

    /**
     * The calendar, in which the entries that are checked have what the sales show of their effect, if that is less.
     */
    public static ShopCalendar borneOut(
            ShopCalendar calendar, Predicate<CalendarEntry> checked, DailySales sales, Consumer<Missed> told) {
        Map<SeriesName, List<Integer>> members = Drivers.byScope(sales.names());
        List<CalendarEntry> entries = new ArrayList<>();
        for (CalendarEntry entry : calendar.entries()) {
            List<Integer> series = members.getOrDefault(entry.scope(), List.of());
            double seen = entry.isStated() && checked.test(entry) ? seen(entry, series, sales) : entry.effect();
            if (Double.compare(seen, entry.effect()) != 0) {
                told.accept(new Missed(
                        entry,
                        series,
                        entry.event() + " from " + entry.from() + " was to change demand by " + change(entry.effect())
                                + ", but the sales show " + (seen == 1 ? "no such change" : change(seen))
                                + ", and they are believed"));
            }
            entries.add(
                    new CalendarEntry(entry.from(), entry.to(), entry.event(), entry.store(), entry.product(), seen));
        }
        return new ShopCalendar(entries, calendar.region());
    }

    /** The stated factor, or one between it and 1 if the sales fall short of it by more than chance. */
    private static double seen(CalendarEntry entry, List<Integer> members, DailySales sales) {
        int first = Math.max(0, sales.day(entry.from()));
        int end = Math.min(sales.days(), sales.day(entry.to()) + 1);
        int week = sales.period().of(7);
        double units = 0;
        double usual = 0;
        for (int series : members) {
            double[] sold = sales.sold().get(series);
            for (int day = first; day < end; day++) {
                int latest = first - week + (day - first) % week;
                double before = IntStream.range(0, WEEKS)
                        .map(ago -> latest - ago * week)
                        .filter(earlier -> earlier >= 0 && !Double.isNaN(sold[earlier]))
                        .mapToDouble(earlier -> sold[earlier])
                        .average()
                        .orElse(Double.NaN);
                // An empty shelf shows only that demand was no less.
                if (!Double.isNaN(before + sold[day])
                        && !sales.soldOut().get(series).get(day)) {
                    units += sold[day];
                    usual += before;
                }
            }
        }
        if (units == 0 || usual == 0) {
            return entry.effect();
        }
        double seen = Vectors.clamp(units / usual, Math.min(1, entry.effect()), Math.max(1, entry.effect()));
        double error = Math.sqrt(1 / units + 1 / (usual * WEEKS) + RELATIVE_VARIANCE / (end - first));
        return Math.abs(Math.log(seen / entry.effect())) <= TOLERANCE + ERRORS * error
                ? entry.effect()
                : Math.abs(Math.log(seen)) <= error ? 1 : Double.parseDouble(Words.rounded(seen, 3));
    }

    private static String change(double factor) {
        return String.format(Locale.ROOT, "%+.0f%%", 100 * (factor - 1));
    }
}
