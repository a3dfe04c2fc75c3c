package io.cmdp4j.forecast.internal;

import io.cmdp4j.sales.internal.Period;
import java.io.Serializable;
import java.util.List;

/**
 * How far a forecast looks back, in periods.
 *
 * @param base what the base level remembers
 * @param recent what each of the recent levels does
 * @param noise what the size of the errors does
 * @param lately what counts as of late for a season
 * @param settling after so many on sale, a series' forecasts mean something
 * @param ownReach one series' season is the mean over so many on each side
 * @param commonReach and that of all together over so many
 * @param period how long they are
 */
record Pace(
        double base,
        List<Double> recent,
        double noise,
        double lately,
        int settling,
        int ownReach,
        int commonReach,
        Period period)
        implements Serializable {
    private static final Pace DAYS = new Pace(90, List.of(1.5, 6.0, 20.0), 150, 8, 7, 14, 3, Period.DAY);
    private static final Pace WEEKS = new Pace(26, List.of(1.5, 4.0, 10.0), 60, 4, 3, 2, 0, Period.WEEK);

    private static final int DAYS_IN_FOUR_YEARS = 1461;

    static Pace of(Period period) {
        return period == Period.DAY ? DAYS : WEEKS;
    }

    /** So many years, in whole weeks so that weekdays stay in step. */
    int years(int count) {
        return (count * DAYS_IN_FOUR_YEARS + 14) / 28 * (period == Period.DAY ? 7 : 1);
    }
}
