package io.cmdp4j.forecast.internal;

import java.util.Arrays;

/**
 * What may move a day's demand away from its series' base level, weekday and events, each as the logarithm of a ratio:
 * its recent sales and weekdays, the season of earlier years, the recent sales of its product, its store and all
 * series, how the day's anniversaries surprised, and how far a holiday is like a weekend.
 */
final class DemandPredictors {
    /** What each signal weighs until the sales have told, in the order of {@link #write}. */
    static final double[] PRIOR = {0.05, 0.2, 0.3, 0.2, 0.15, 0.1, 0.1, 0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.2, 0.3, 0.3};

    /** From here on, the signals are those of the day's anniversaries. */
    static final int EARLIER_YEARS = PRIOR.length - 3;

    /** The signal of the recent weekdays, and the first of those that close the list and are of one day alone. */
    private static final int WEEKDAY = 3;

    private static final int OF_THE_DAY = EARLIER_YEARS - 3;

    /** A recent level is drawn toward the base as if so many more units had sold at that pace. */
    private static final double PRIOR_UNITS = 10;

    private static final int SATURDAY = 5;
    private static final int SUNDAY = 6;

    private final SeriesTracker tracker;
    private final CommonSignals common;
    private final SeriesCalendar calendar;
    private final SeriesGroup[] groups;
    private final Pace pace;

    /** Each of its own recent levels over the base, and then those of its groups. */
    private final double[] recent;

    /** By day: NaN where no earlier year tells. */
    private final float[] seasons;

    private final PastSeason past;
    private int prepared;

    /** The groups are all series, its product's and its store's. */
    DemandPredictors(
            SeriesTracker tracker,
            CommonSignals common,
            SeriesCalendar calendar,
            SeriesGroup[] groups,
            Pace pace,
            int days) {
        this.tracker = tracker;
        this.common = common;
        this.calendar = calendar;
        this.groups = groups;
        this.pace = pace;
        recent = new double[tracker.recent.length + groups.length * SeriesGroup.RECENT];
        seasons = new float[days + Forecasts.LONGEST_HORIZON];
        past = new PastSeason(pace);
    }

    /** Moves on to a morning. */
    void advance(int morning) {
        double base = tracker.base.value();
        int at = 0;
        for (SmoothedLevel level : tracker.recent) {
            recent[at++] = Math.log((level.units() + PRIOR_UNITS) / (level.days() * base + PRIOR_UNITS));
        }
        for (SeriesGroup group : groups) {
            for (int memory = 0; memory < SeriesGroup.RECENT; memory++) {
                recent[at++] = group.recent(morning, memory);
            }
        }
        if (morning > 0) {
            past.observe(season(morning - 1));
        }
    }

    /** Writes that morning's signals for a day, whose events were learned to have this factor. */
    void write(int morning, int day, int weekday, double events, double[] signals) {
        int own = tracker.recent.length;
        System.arraycopy(recent, 0, signals, 0, own);
        int at = own;
        signals[at++] = Math.log(tracker.recentWeekdays.factor(weekday) / tracker.weekdays.factor(weekday));
        for (double before : past.values()) {
            signals[at++] = orZero(season(day) - before);
        }
        for (double before : common.pastSeason(morning)) {
            signals[at++] = orZero(common.season(day) - before);
        }
        System.arraycopy(recent, own, signals, at, recent.length - own);
        at += recent.length - own;
        signals[at++] = events == 1 ? 0 : Math.log(events);
        signals[at++] = calendar.isSpecial(day) ? toward(SUNDAY, weekday) : 0;
        signals[at++] = !calendar.isSpecial(day) && calendar.isSpecial(day + 1) ? toward(SATURDAY, weekday) : 0;
        signals[at++] = common.anniversary(day, 0);
        signals[at++] = common.anniversary(day, 1);
        signals[at] = day < pace.years(1) ? 0 : CommonSignals.beyondUsual(groups[1].surprise(day - pace.years(1)));
        if (calendar.replacesHoliday(day)) {
            Arrays.fill(signals, EARLIER_YEARS, signals.length, 0);
        }
    }

    /** The part of a move that is for its day alone, and says nothing of the days around. */
    static double ofTheDay(double[] weights, double[] signals) {
        double move = weights[WEEKDAY] * signals[WEEKDAY];
        for (int signal = OF_THE_DAY; signal < signals.length; signal++) {
            move += weights[signal] * signals[signal];
        }
        return move;
    }

    /** How much more the series sells on one weekday than on another. */
    private double toward(int other, int weekday) {
        return Math.log(tracker.weekdays.factor(other) / tracker.weekdays.factor(weekday));
    }

    /** It rests on days half a year before and earlier, so it is the same on whatever morning it is first asked for. */
    private double season(int day) {
        for (; prepared <= day; prepared++) {
            double prior = common.wideSeason(prepared);
            seasons[prepared] = Double.isNaN(prior)
                    ? Float.NaN
                    : (float) YearlySeason.logRatio(tracker.season.around(prepared, pace.ownReach()), prior);
        }
        return seasons[day];
    }

    private static double orZero(double value) {
        return Double.isNaN(value) ? 0 : value;
    }
}
