package io.cmdp4j.planning.internal.forecast;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.sales.DailySales;
import java.util.List;
import java.util.stream.Stream;

/**
 * What may move a day's demand away from its series' base level and weekday, each as the logarithm of a ratio: its
 * recent sales, its recent weekdays, and the season of earlier years, its own and that of all series together.
 */
final class DemandPredictors {
    /** What each signal weighs until the sales have told, in the order of {@link #write}. */
    static final double[] PRIOR = {0.05, 0.2, 0.3, 0.2, 0.15, 0.1, 0.1, 0.1};

    /** A season is the mean over so many days on each side: many for one series, and fewer for all together. */
    private static final int OWN_REACH = 14;

    private static final int COMMON_REACH = 3;

    private static final double LAST_WEEK = 8;

    /** A recent level is drawn toward the base as if so many more units had sold at that pace. */
    private static final double PRIOR_UNITS = 10;

    private final DailySales sales;
    private final List<SeriesTracker> trackers;
    private final int memories = SeriesTracker.MEMORIES.length;

    /** By series: each recent level over the base. */
    private final double[][] recent;

    /** By series, and at last for all together, and by day: the season, NaN where no earlier year tells. */
    private final float[][] seasons;

    /** Likewise: the season's mean over the days that the base remembers, and over the last week or so. */
    private final List<List<SmoothedLevel>> pastSeasons;

    private int prepared;

    DemandPredictors(DailySales sales, List<SeriesTracker> trackers, int horizon) {
        this.sales = sales;
        this.trackers = trackers;
        recent = new double[trackers.size()][memories];
        seasons = new float[trackers.size() + 1][sales.days() + horizon];
        pastSeasons = Stream.generate(
                        () -> List.of(new SmoothedLevel(SeriesTracker.BASE_MEMORY), new SmoothedLevel(LAST_WEEK)))
                .limit(trackers.size() + 1L)
                .toList();
    }

    /** A series' share in what is common. Large ones count for less than their units, being no surer than that. */
    static double share(SeriesTracker tracker) {
        return 1 / (1 + tracker.base.value() / 25);
    }

    /** Moves on to a morning, for forecasts of so many days. */
    void advance(int morning, int horizon) {
        int all = trackers.size();
        for (int series = 0; series < all; series++) {
            SeriesTracker tracker = trackers.get(series);
            for (int memory = 0; memory < memories; memory++) {
                SmoothedLevel level = tracker.recent.get(memory);
                recent[series][memory] =
                        Math.log((level.units() + PRIOR_UNITS) / (level.days() * tracker.base.value() + PRIOR_UNITS));
            }
        }
        while (prepared < morning + horizon) {
            prepareSeason(prepared++);
        }
        for (int series = 0; series <= all && morning > 0; series++) {
            double yesterday = seasons[series][morning - 1];
            if (!Double.isNaN(yesterday)) {
                pastSeasons.get(series).forEach(past -> past.observe(yesterday, 1));
            }
        }
    }

    /** Writes a series' signals for a day. */
    void write(int series, int day, double[] signals) {
        SeriesTracker tracker = trackers.get(series);
        int weekday = sales.weekday(day);
        System.arraycopy(recent[series], 0, signals, 0, memories);
        int at = memories;
        signals[at++] = Math.log(tracker.recentWeekdays.factor(weekday) / tracker.weekdays.factor(weekday));
        for (int source : new int[] {series, trackers.size()}) {
            for (SmoothedLevel past : pastSeasons.get(source)) {
                double season = seasons[source][day];
                signals[at++] = Double.isNaN(season) || past.days() == 0 ? 0 : season - past.value();
            }
        }
    }

    private void prepareSeason(int day) {
        double[] narrow = common(day, COMMON_REACH);
        double[] wide = common(day, OWN_REACH);
        seasons[trackers.size()][day] = narrow[1] > 0 ? (float) YearlySeason.logRatio(narrow, 1) : Float.NaN;
        double prior = Math.exp(YearlySeason.logRatio(wide, 1));
        for (int series = 0; series < trackers.size(); series++) {
            double[] own = trackers.get(series).season.around(day, OWN_REACH);
            seasons[series][day] = wide[1] > 0 ? (float) YearlySeason.logRatio(own, prior) : Float.NaN;
        }
    }

    private double[] common(int day, int reach) {
        double[] total = new double[2];
        for (SeriesTracker tracker : trackers) {
            Vectors.addScaled(total, share(tracker), tracker.season.around(day, reach));
        }
        return total;
    }
}
