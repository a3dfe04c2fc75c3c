package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import java.util.Arrays;
import java.util.List;

/**
 * What one series' {@link Drivers} do to its forecast. They multiply it by exp(weights · scores), where a
 * <em>score</em> is a day's value in standard deviations from the mean of the days up to it. The user's own forecast is
 * then mixed in. All weights are learned from the days so far.
 */
final class SeriesDrivers {
    /** That with which an effect leans on a larger group's. A day tells about 10. */
    static final double PRECISION = 150;

    /** The weights of the user's forecast less ours, and of the user's alone, which takes out its bias. */
    static final double[] TRUST = {0.5, 0};

    private static final double LARGEST_SCORE = 5;

    /** The logarithm of the largest factor. */
    private static final double LARGEST_MOVE = 3;

    /** The usual value is the median of so many of the latest. */
    private static final int USUAL_DAYS = 28;

    /** The levels take up a lasting change in about so many days, whatever its cause. */
    private static final double MEMORY = 10;

    /** By driver and day. */
    final float[][] scores;

    private final OwnWeights effects;
    private final OwnWeights trust;

    /** The place of the user's forecast among the drivers, or −1; and its values by day. */
    private final int forecast;

    private final float[] theirs;
    private final double[] recent;
    private final double[] signals;
    private final double[] mix = new double[TRUST.length];

    /** The drivers of these names over so many days, each given by {@link Drivers#of}. */
    SeriesDrivers(List<String> names, SeriesFacts facts, int days, OwnWeights effects, OwnWeights trust) {
        List<List<float[]>> values = facts.drivers();
        this.effects = effects;
        this.trust = trust;
        scores = new float[names.size()][];
        Arrays.setAll(
                scores, driver -> scores(Drivers.merged(values.get(driver), days), Drivers.isPrice(names.get(driver))));
        forecast = names.indexOf(Drivers.FORECAST);
        theirs = Drivers.merged(forecast < 0 ? List.of() : values.get(forecast), days)
                .clone();
        for (int day = 0; day < theirs.length; day++) {
            theirs[day] = (float) (theirs[day] / facts.resolution());
        }
        recent = new double[scores.length];
        signals = new double[scores.length];
    }

    /** A day without a value has the last one if the driver holds, and else the usual one. */
    private static float[] scores(float[] stated, boolean holds) {
        float[] scores = new float[stated.length];
        float[] latest = new float[USUAL_DAYS];
        int known = 0;
        double value = Double.NaN;
        double mean = 0;
        double squares = 0;
        for (int day = 0, count = 0; day < stated.length; day++) {
            if (!Float.isNaN(stated[day])) {
                value = stated[day];
                latest[known++ % USUAL_DAYS] = stated[day];
            } else if (known == 0) {
                continue;
            } else if (!holds && !Float.isNaN(stated[day - 1])) {
                float[] sorted = Arrays.copyOf(latest, Math.min(known, USUAL_DAYS));
                Arrays.sort(sorted);
                value = sorted[(sorted.length - 1) / 2];
            }
            double step = value - mean;
            mean += step / ++count;
            squares += step * (value - mean);
            double score = squares > 0 ? (value - mean) / Math.sqrt(squares / count) : 0;
            scores[day] = (float) Vectors.clamp(score, -LARGEST_SCORE, LARGEST_SCORE);
        }
        return scores;
    }

    void beginMorning(int morning) {
        effects.beginMorning(morning);
        trust.beginMorning(morning);
    }

    /** The factor on a day's demand. */
    double factor(int day) {
        for (int driver = 0; driver < scores.length; driver++) {
            signals[driver] = driver == forecast ? 0 : scores[driver][day];
        }
        return Math.exp(Vectors.clamp(effects.predict(signals), -LARGEST_MOVE, LARGEST_MOVE));
    }

    /** Our forecast of a day, mixed with any of the user's. */
    double mixed(int day, double ours) {
        if (Float.isNaN(theirs[day])) {
            return ours;
        }
        mix[0] = theirs[day] - ours;
        mix[1] = theirs[day];
        return Math.max(Forecasts.LEAST_SHARE * ours, ours + trust.predict(mix));
    }

    /** Takes a day's demand, and the same without outliers, given its forecast. */
    void observe(int day, double units, double capped, OpenForecast made, SeriesTracker tracker) {
        for (int driver = 0; driver < scores.length; driver++) {
            signals[driver] = driver == forecast ? 0 : scores[driver][day] - recent[driver];
            recent[driver] += signals[driver] / MEMORY;
        }
        if (made.mean > 0) {
            effects.add(
                    signals,
                    effects.predict(signals) + capped / made.mean - 1,
                    CommonSignals.weight(made.mean, tracker.variance(made.mean)));
        }
        if (!Float.isNaN(theirs[day])) {
            double variance = tracker.variance((made.ours + theirs[day]) / 2) + 1;
            double error = units - mixed(day, made.ours);
            trust.add(mix, units - made.ours, OwnWeights.weight(error, variance));
        }
    }
}
