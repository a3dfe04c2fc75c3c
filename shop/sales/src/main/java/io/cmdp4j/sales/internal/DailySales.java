package io.cmdp4j.sales.internal;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The units sold of every series on every day of a stretch of the calendar. Days are counted from the first.
 *
 * @param firstDay the date of day 0
 * @param period how long a day is
 * @param names the series
 * @param sold by series and day, NaN where it is not known; nobody may change the arrays
 * @param soldOut by series: the days on which its shelf was empty, from the start or by the end
 * @param zeroDays what a day means on which a store sold nothing
 */
public record DailySales(
        LocalDate firstDay,
        Period period,
        List<SeriesName> names,
        List<double[]> sold,
        List<BitSet> soldOut,
        RecordedSales.ZeroDays zeroDays)
        implements Serializable {
    /** How many days it covers. */
    public int days() {
        return sold.get(0).length;
    }

    /** The date of a day. */
    public LocalDate date(int day) {
        return firstDay.plusDays((long) day * period.days());
    }

    /** The day of a date, which may lie outside the stretch. */
    public int day(LocalDate date) {
        return Math.toIntExact(Math.floorDiv(ChronoUnit.DAYS.between(firstDay, date), period.days()));
    }

    /** A day's weekday, from 0 for Monday. Weeks are all alike, and have 0. */
    public int weekday(int day) {
        return period == Period.WEEK ? 0 : Math.floorMod(firstDay.getDayOfWeek().getValue() - 1 + day, 7);
    }

    /** Whether a day is known, and the series had any stock on it. */
    public boolean tellsOfDemand(int series, int day) {
        double units = sold.get(series)[day];
        return units > 0 || (units == 0 && !soldOut.get(series).get(day));
    }

    /** The first so many days, followed by so many that are not known. It shares nothing that can be changed. */
    public DailySales before(int end, int unknown) {
        return new DailySales(
                firstDay,
                period,
                names,
                sold.stream()
                        .map(units -> {
                            double[] copy = Arrays.copyOf(units, end + unknown);
                            Arrays.fill(copy, Math.min(end, units.length), copy.length, Double.NaN);
                            return copy;
                        })
                        .toList(),
                soldOut.stream().map(days -> days.get(0, end)).toList(),
                zeroDays);
    }

    /** The first so many days. Any beyond the last are not known. */
    public DailySales before(int end) {
        return before(end, 0);
    }

    /** Whether its first days are just those of other sales of the same series. */
    public boolean beginsWith(DailySales earlier) {
        return IntStream.range(0, sold.size())
                .allMatch(series ->
                        Arrays.equals(sold.get(series), 0, earlier.days(), earlier.sold.get(series), 0, earlier.days())
                                && soldOut.get(series).get(0, earlier.days()).equals(earlier.soldOut.get(series)));
    }

    /** Those of some series. */
    public DailySales only(int[] series) {
        return new DailySales(
                firstDay, period, picked(names, series), picked(sold, series), picked(soldOut, series), zeroDays);
    }

    private static <T> List<T> picked(List<T> all, int[] some) {
        return Arrays.stream(some).mapToObj(all::get).toList();
    }
}
