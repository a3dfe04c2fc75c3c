package io.cmdp4j.forecast.internal;

import java.util.Arrays;

/**
 * Moves a series' forecasts toward what it sold on its last few days. The model's level resists outliers, and so lags
 * behind a product that wakes up, jumps or fades. How far each gap between the two is closed is learned from the
 * forecasts that were made a day ahead.
 */
final class QuickLevel {
    /** The periods that its levels remember. */
    private static final double[] MEMORIES = {2, 5, 14};

    /** The signals are the gap to each level and, while nothing sells, the gap to 0. */
    static final double[] PRIOR = new double[MEMORIES.length + 1];

    static final double PRECISION_OF_ALL = 4;
    private static final double OWN_PRECISION = 500;

    /** After so many periods without a sale, the gap to 0 counts in full. */
    private static final double SILENCE = 2;

    /** A day counts as this multiple of its forecast or of the day before at most, and some units more. */
    private static final double LARGEST_MULTIPLE = 2;

    private static final double SPARE_UNITS = 10;

    private final SmoothedLevel[] levels =
            Arrays.stream(MEMORIES).mapToObj(SmoothedLevel::new).toArray(SmoothedLevel[]::new);
    private final SeriesTracker tracker;
    private final OwnWeights weights;
    private Morning today = new Morning();
    private Morning yesterday = new Morning();
    private double lastSold;

    /** What a morning saw, in units of a plain day. */
    private static final class Morning {
        final double[] gaps = new double[PRIOR.length];
        double model;
        double move;

        /** Between that of a count and the series' own, so that noisy series teach too; 0 if it is not on sale. */
        double variance;
    }

    QuickLevel(SeriesTracker tracker, SharedWeights ofAll, boolean teaches) {
        this.tracker = tracker;
        weights = new OwnWeights(ofAll, OWN_PRECISION, teaches);
    }

    /** Moves on to a morning on which the model expects so much of a plain day. */
    void beginMorning(int morning, double model) {
        Morning now = yesterday;
        yesterday = today;
        today = now;
        weights.beginMorning(morning);
        now.model = model;
        now.move = 0;
        now.variance = 0;
        if (tracker.hasStarted() && !tracker.silence.hasStopped()) {
            for (int level = 0; level < levels.length; level++) {
                now.gaps[level] = levels[level].value() - model;
            }
            // A slow seller's silence says little.
            now.gaps[levels.length] = -model * model / (model + 1) * Math.min(1, tracker.silence.length() / SILENCE);
            now.move = Math.max((Forecasts.LEAST_SHARE - 1) * model, weights.predict(now.gaps));
            double higher = Math.max(model, levels[1].value());
            now.variance = Math.sqrt(higher * tracker.variance(higher)) + 1;
        }
    }

    /** The model's forecast, moved. */
    double moved(OpenForecast made) {
        return today.move < 0 ? made.mean * (1 + today.move / today.model) : made.mean + today.move * made.factor;
    }

    /** What it adds to a day's variance: a rise may as well not last, or go as far again. */
    double variance() {
        return today.move > 0 ? today.move * today.move : 0;
    }

    /** Takes a day's demand, which was expected to be this multiple of a plain day's. */
    void observe(double units, double factor) {
        double sold = today.variance == 0
                ? units
                : Math.min(
                        units,
                        factor * (LARGEST_MULTIPLE * Math.max(today.model + today.move, lastSold) + SPARE_UNITS));
        if (yesterday.variance > 0) {
            double gap = sold / factor - yesterday.model;
            weights.add(
                    yesterday.gaps,
                    gap,
                    Math.min(1, factor) * OwnWeights.weight(gap - yesterday.move, yesterday.variance));
        }
        for (SmoothedLevel level : levels) {
            if (today.variance == 0) {
                level.restart(0, 0);
            }
            level.observe(sold, factor);
        }
        lastSold = units / factor;
    }
}
