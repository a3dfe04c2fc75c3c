package io.cmdp4j.forecast.internal.screening;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One day of a file or a store, against what is usual for its series.
 *
 * @param day the day
 * @param side how it differs
 * @param factor the median series' sales, as a multiple of its usual
 * @param broad the factor by which three in four are off, in either direction; 1 or more
 * @param hasEvent whether most have an event whose effect is learned
 */
record GroupDay(int day, Side side, double factor, double broad, boolean hasEvent) {
    /** How a day differs. */
    enum Side {
        /** Nothing is expected of it. */
        IDLE,
        USUAL,
        HIGH,
        LOW,
        /** Most of the series that should have sold have not. */
        MISSING
    }

    /** A day is off where the median series is by this factor, and three in four are by the next. */
    private static final double OFF = 1.5;

    private static final double BROADLY_OFF = 1.15;

    /** Of so many series, the median alone tells. */
    private static final int MANY_SERIES = 12;

    /** After such a day, the median series alone need be by this one. */
    private static final double STILL_OFF = 1.3;

    /** Below so many expected units, chance moves a day by that much, though not by the next factor. */
    private static final double FEWEST_UNITS = 20;

    private static final double BEYOND_CHANCE = 4;

    /**
     * A series that usually sells fewer units cannot sell much less, and is left out where so many others sell more.
     */
    private static final double SMALL = 3;

    private static final int ENOUGH_SERIES = 3;

    /** An event may explain this factor. */
    private static final double OF_EVENT = 3;

    /**
     * Measures a day.
     *
     * @param total its units; NaN if none of its figures is known
     * @param isUsuallyOpen whether its weekday nearly always has sales
     * @param followsOne whether the day before it was off
     */
    static GroupDay of(NewDays days, int[] members, int day, double total, boolean isUsuallyOpen, boolean followsOne) {
        int weekday = days.given.weekday(day);
        double[] ratios = new double[members.length];
        double[] ofLarge = new double[members.length];
        int selling = 0;
        int large = 0;
        int events = 0;
        double units = 0;
        double due = 0;
        double absent = 0;
        for (int series : members) {
            UsualSales usual = days.usual.get(series);
            double size = usual.size(weekday) * days.calendar.stated(series, day);
            if (size > 0 && days.couldSell(series, day)) {
                due += usual.chance(weekday);
                if (days.sold(series, day) > 0) {
                    ratios[selling++] = days.sold(series, day) / size;
                    ofLarge[large] = ratios[selling - 1];
                    large += size >= SMALL * days.calendar.resolution(series) ? 1 : 0;
                    events += days.calendar.hasEvent(series, day) ? 1 : 0;
                    units += size / days.calendar.resolution(series);
                } else {
                    absent += usual.chance(weekday);
                }
            }
        }
        if (!(total > 0) || absent - due / 2 > Math.sqrt(due) / 2 + 1) {
            boolean expected = due > 0
                    && isUsuallyOpen
                    && !days.calendar.isHoliday(members[0], day)
                    && IntStream.of(members).anyMatch(series -> !days.calendar.expectsClosed(series, day, 0));
            return new GroupDay(day, expected ? Side.MISSING : Side.IDLE, 1, 1, false);
        }
        if (selling < 2) {
            return new GroupDay(day, selling == 0 ? Side.IDLE : Side.USUAL, 1, 1, false);
        }
        double[] sorted = large >= ENOUGH_SERIES ? Arrays.copyOf(ofLarge, large) : Arrays.copyOf(ratios, selling);
        Arrays.sort(sorted);
        int last = sorted.length - 1;
        double median = Math.sqrt(sorted[last / 2] * sorted[last - last / 2]);
        double broad = Math.max(1, Math.max(sorted[sorted.length / 4], 1 / sorted[last - sorted.length / 4]));
        double far = Math.max(median, 1 / median);
        boolean off =
                (followsOne ? far >= STILL_OFF : far >= OFF && (broad >= BROADLY_OFF || sorted.length >= MANY_SERIES))
                        && (units >= FEWEST_UNITS || broad >= BEYOND_CHANCE);
        return new GroupDay(
                day, !off ? Side.USUAL : median > 1 ? Side.HIGH : Side.LOW, median, broad, 2 * events > selling);
    }

    /** How far the median series is off in either direction, beyond what an event explains. */
    double unexplained() {
        return Math.max(factor, 1 / factor) / (hasEvent ? OF_EVENT : 1);
    }

    /** The same of three in four. */
    double broadlyUnexplained() {
        return broad / (hasEvent ? OF_EVENT : 1);
    }
}
