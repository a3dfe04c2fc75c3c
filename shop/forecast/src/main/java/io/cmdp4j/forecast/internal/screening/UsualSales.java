package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.sales.internal.Period;
import java.util.Arrays;
import java.util.BitSet;

/** What a series or a store has sold on the open days that are believed. Every figure resists outliers or is one. */
final class UsualSales {
    /** A weekday is judged by so many of its latest weeks, of which so many must have had a sale. */
    private static final int WEEKS = 8;

    private static final int FEWEST_WEEKS = 3;
    /** A day is low below this share of its weekday's usual. */
    private static final double LOW = 0.25;

    private static final int RECENT_DAYS = 91;
    private static final int YEAR = 365;

    private final double[][] weekdays = new double[7][WEEKS];
    private final int[] weeks = new int[7];
    private final double[] sizes = Vectors.of(7, any -> Double.NaN);
    private final double[] chances = new double[7];
    private final double[] recent;
    private final BitSet low = new BitSet();
    private final double[] sorted = new double[WEEKS];
    private final int year;
    private int days;
    private int sellingDays;
    private double highest;
    private long step;
    private boolean hasFractions;
    private int silence;
    private int gap;
    private int longestGap;
    private int longestGapEnd;

    UsualSales(Period period) {
        recent = new double[period.of(RECENT_DAYS)];
        year = period.of(YEAR);
    }

    /**
     * Takes the next day. Those before the first sale do not count, and one with an event is not its weekday's usual.
     */
    void observe(int weekday, double units, boolean hasEvent) {
        if (units == 0 && sellingDays == 0) {
            return;
        }
        boolean isLow = isLow(weekday, units);
        low.set(days % recent.length, isLow);
        recent[days++ % recent.length] = units;
        highest = Math.max(highest, units);
        sellingDays += units > 0 ? 1 : 0;
        hasFractions |= units != Math.rint(units);
        step = commonDivisor(step, (long) units);
        silence = units > 0 ? 0 : silence + 1;
        gap = isLow ? gap + 1 : 0;
        if (gap >= longestGap || days - longestGapEnd > year) {
            longestGap = gap;
            longestGapEnd = days;
        }
        if (!hasEvent) {
            observeWeekday(weekday, units);
        }
    }

    private void observeWeekday(int weekday, double units) {
        weekdays[weekday][weeks[weekday]++ % WEEKS] = units;
        int count = 0;
        for (double figure : weekdays[weekday]) {
            sorted[count] = figure;
            count += figure > 0 ? 1 : 0;
        }
        Arrays.sort(sorted, 0, count);
        sizes[weekday] = count < FEWEST_WEEKS ? Double.NaN : (sorted[count / 2] + sorted[(count - 1) / 2]) / 2;
        chances[weekday] = (double) count / Math.min(WEEKS, weeks[weekday]);
    }

    static long commonDivisor(long first, long second) {
        return first == 1 || second == 0 ? first : commonDivisor(second, first % second);
    }

    /** The median of a weekday's days with a sale; NaN if it has too few. */
    double size(int weekday) {
        return sizes[weekday];
    }

    /** The share of that weekday's days that had a sale. */
    double chance(int weekday) {
        return chances[weekday];
    }

    /** The most of any day of the last three months, but for so many of the latest. */
    double peak(int latest) {
        double peak = 0;
        for (int day = Math.max(0, days - recent.length); day < days - latest; day++) {
            peak = Math.max(peak, recent[day % recent.length]);
        }
        return peak;
    }

    /** Whether a figure is none, or far below its weekday's. */
    boolean isLow(int weekday, double units) {
        return !(units > 0) || units < LOW * sizes[weekday];
    }

    /** The chance of such a day, by the last three months. */
    double chanceOfLow() {
        return (low.cardinality() + 0.5) / (Math.min(days, recent.length) + 1);
    }

    /** The most of any day. */
    double highest() {
        return highest;
    }

    /** Whether it has sold within the last two weeks. */
    boolean isSelling() {
        return sellingDays > 0 && silence < recent.length / 6;
    }

    int sellingDays() {
        return sellingDays;
    }

    /** The most low days in a row, within about a year. */
    int longestGap() {
        return longestGap;
    }

    boolean hasFractions() {
        return hasFractions;
    }

    /** The largest number that divides every figure, if all are whole. */
    long step() {
        return step;
    }
}
