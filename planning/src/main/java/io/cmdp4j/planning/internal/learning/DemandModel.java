package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.forecast.Forecasts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * One series' demand for simulations: its own past forecasts, each with the error of a day whose forecast was about as
 * high. That keeps the shape of real errors, whether the series sells one unit a week or thousands a day.
 */
public final class DemandModel {
    /** An error comes from so many days with the nearest forecasts. */
    private static final int NEIGHBOURS = 150;

    /** A log-normal demand with the forecast's own spread counts as so many more days, which matters if few. */
    private static final double PRIOR_DAYS = 10;

    private final Forecasts forecasts;
    private final int series;

    /** The days with an error, by rising forecast. */
    private final int[] days;

    private final double[] means;

    /** The model with the errors of some days. */
    public DemandModel(Forecasts forecasts, int series, IntStream from) {
        this.forecasts = forecasts;
        this.series = series;
        double[] sold = forecasts.sales().sold().get(series);
        days = from.filter(day -> !Double.isNaN(sold[day]) && forecasts.mean(series, day, 0) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(day -> forecasts.mean(series, day, 0)))
                .mapToInt(Integer::intValue)
                .toArray();
        means = Vectors.of(days.length, place -> forecasts.mean(series, days[place], 0));
    }

    /** A day's demand in whole units, for two uniform draws. */
    public double draw(int day, double which, double rounding) {
        double mean = forecasts.mean(series, day, 0);
        if (mean == 0) {
            return 0;
        }
        double prior = PRIOR_DAYS / (PRIOR_DAYS + days.length);
        double ratio = which < prior
                ? logNormal(variation(day), which / prior)
                : pastRatio(day, mean, (which - prior) / (1 - prior));
        return Math.floor(mean * ratio + rounding);
    }

    private double pastRatio(int day, double mean, double draw) {
        int count = Math.min(days.length, Math.max(NEIGHBOURS / 3, Math.min(NEIGHBOURS, days.length / 2)));
        int found = Arrays.binarySearch(means, mean);
        int first = Math.max(0, Math.min(days.length - count, (found < 0 ? -found - 1 : found) - count / 2));
        int place = first + Math.min(count - 1, (int) (draw * count));
        double ratio = forecasts.sales().sold().get(series)[days[place]] / means[place];
        // A day without a sale stays one. Any other error is stretched to this day's spread.
        return ratio == 0 ? 0 : Math.max(0, 1 + (ratio - 1) * variation(day) / variation(days[place]));
    }

    /** A day's standard deviation as a share of its forecast. */
    private double variation(int day) {
        double mean = forecasts.mean(series, day, 0);
        return Forecasts.spreadAt(mean, forecasts.level(series, day), forecasts.spread(series, day)) / mean + 1e-9;
    }

    /** With a mean of 1. Tukey's lambda distribution stands in for the normal's quantile. */
    private static double logNormal(double variation, double draw) {
        double variance = Math.log1p(variation * variation);
        return Math.exp(Math.sqrt(variance) * 4.91 * (Math.pow(draw, 0.14) - Math.pow(1 - draw, 0.14)) - variance / 2);
    }
}
