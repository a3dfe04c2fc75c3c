package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.Forecasts;
import io.cmdp4j.replenishment.internal.stock.StockModel;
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

    /**
     * A log-normal demand with the forecast's own spread counts as so many more days: a hundred errors tell their shape
     * poorly.
     */
    private static final double PRIOR_DAYS = 300;

    /** Each day is in about so many runs of neighbours. */
    private static final int RUNS_PER_LENGTH = 4;

    private final Forecasts forecasts;
    private final int series;
    private final double resolution;

    /** The forecasts of the days with an error, rising. */
    private final double[] means;

    /**
     * For overlapping runs of those days: their errors in their own deviations, and −∞ without a sale. They rise, so
     * that draws which are spread evenly give demands that are too.
     */
    private final double[][] errors;

    /** The model with the errors of some days, for a product that need not be the series' own. */
    public DemandModel(Forecasts forecasts, int series, StockModel product, IntStream from) {
        this.forecasts = forecasts;
        this.series = series;
        resolution = product.resolution();
        double[] sold = Vectors.of(forecasts.sales().days(), day -> forecasts.demand(series, day));
        int[] days = from.filter(day -> !Double.isNaN(sold[day]) && forecasts.mean(series, day, 0) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(day -> forecasts.mean(series, day, 0)))
                .mapToInt(Integer::intValue)
                .toArray();
        means = Vectors.of(days.length, place -> forecasts.mean(series, days[place], 0));
        double[] all = Vectors.of(
                days.length,
                place -> sold[days[place]] == 0
                        ? Double.NEGATIVE_INFINITY
                        : (sold[days[place]] / means[place] - 1) / variation(days[place]));
        int count = neighbours();
        int last = RUNS_PER_LENGTH * (days.length - count) / Math.max(1, count);
        errors = new double[last + 1][];
        for (int run = 0; run <= last; run++) {
            int first = last == 0 ? 0 : run * (days.length - count) / last;
            errors[run] = Arrays.copyOfRange(all, first, last == 0 ? days.length : first + count);
            Arrays.sort(errors[run]);
        }
    }

    /** One day's demand. It is worth keeping for many draws. */
    public final class Day {
        private final double mean;
        private final double variation;

        private final double[] near;

        private Day(int day) {
            mean = forecasts.mean(series, day, 0);
            variation = variation(day);
            int found = Arrays.binarySearch(means, mean);
            double place =
                    ((found < 0 ? -found - 1 : found) - neighbours() / 2.0) / Math.max(1, means.length - neighbours());
            near = errors[(int) Math.max(0, Math.min(errors.length - 1L, Math.round(place * (errors.length - 1))))];
        }

        /** A multiple of the {@link StockModel#resolution}, for two uniform draws. */
        public double draw(double which, double rounding) {
            if (mean == 0) {
                return 0;
            }
            double prior = PRIOR_DAYS / (PRIOR_DAYS + means.length);
            double ratio =
                    which < prior ? logNormal(variation, which / prior) : pastRatio((which - prior) / (1 - prior));
            return Math.floor(mean * ratio / resolution + rounding) * resolution;
        }

        /** A day without a sale stays one. Any other error is stretched to this day's spread. */
        private double pastRatio(double draw) {
            double ratio = 1 + variation * near[Math.min(near.length - 1, (int) (draw * near.length))];
            return ratio > 0 ? ratio : 0;
        }
    }

    /** The demand of a day. */
    public Day on(int day) {
        return new Day(day);
    }

    private int neighbours() {
        return Math.min(means.length, Math.max(NEIGHBOURS / 3, Math.min(NEIGHBOURS, means.length / 2)));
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
