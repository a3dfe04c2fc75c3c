package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much worse the forecasts are without some drivers. Each forecast was made a day ahead, from earlier sales alone.
 *
 * @param drivers one of them, or all
 * @param gain the share of the squared error that they take away
 * @param error its standard error; NaN where there are too few days
 */
public record DriverGain(List<String> drivers, double gain, double error) {
    /** The errors of so many days together are taken to be independent of the others. */
    private static final int BLOCK = 14;

    private static final int FEWEST_BLOCKS = 4;
    private static final double LEAST_GAIN = 0.005;

    /** Whether the gain is more than chance, and large enough to matter. */
    public boolean helped() {
        return gain > Math.max(LEAST_GAIN, 2 * error);
    }

    /** That of each driver and, if there are several, of all. A sample of the series stands for a large job. */
    public static List<DriverGain> of(Forecaster forecaster, DailySales all, KnownAhead known) {
        List<String> names = known.drivers().names();
        if (names.isEmpty()) {
            return List.of();
        }
        int[] sample = SeriesName.sample(all.names(), SmoothingForecaster.PANEL);
        DailySales sales = all.only(sample);
        List<ProductLife> lives =
                Arrays.stream(sample).mapToObj(known.lives()::get).toList();
        List<List<String>> cases = new ArrayList<>(List.of(List.of()));
        names.forEach(name -> cases.add(List.of(name)));
        if (names.size() > 1) {
            cases.add(names);
        }
        List<double[]> errors = Parallel.map(cases.size(), left -> {
            Drivers rest = known.drivers().without(cases.get(left));
            return squaredErrors(forecaster.forecast(
                    sales,
                    new KnownAhead(known.calendar(), rest, lives, known.firstUnflagged()),
                    series -> 7,
                    sample.length));
        });
        return IntStream.range(1, cases.size())
                .mapToObj(left -> between(cases.get(left), errors.get(0), errors.get(left)))
                .toList();
    }

    private static DriverGain between(List<String> drivers, double[] with, double[] without) {
        double whole = Vectors.mean(without);
        if (whole == 0) {
            return new DriverGain(drivers, 0, Double.NaN);
        }
        double ratio = Vectors.mean(with) / whole;
        double[] rests = Vectors.of(with.length, block -> (with[block] - ratio * without[block]) / whole);
        return new DriverGain(
                drivers,
                1 - ratio,
                with.length < FEWEST_BLOCKS ? Double.NaN : Vectors.deviation(rests) / Math.sqrt(with.length));
    }

    /** By block of days, without the first block and the days that sold out. */
    private static double[] squaredErrors(Forecasts forecasts) {
        DailySales sales = forecasts.sales();
        int length = sales.period().of(BLOCK);
        double[] sums = new double[Math.max(1, (sales.days() - 1) / length)];
        for (int series = 0; series < sales.names().size(); series++) {
            for (int day = length; day < sales.days(); day++) {
                if (!Float.isNaN(forecasts.of(series).counted()[day])
                        && !sales.soldOut().get(series).get(day)) {
                    double error = sales.sold().get(series)[day] - forecasts.mean(series, day - 1, 1);
                    sums[day / length - 1] += error * error;
                }
            }
        }
        return sums;
    }
}
