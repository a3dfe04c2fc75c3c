package io.cmdp4j.planning.internal.forecast;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.sales.DailySales;
import java.time.MonthDay;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Walks through the sales a day at a time, and forecasts each morning before it sees that day.
 *
 * <p>A forecast is base level · weekday factor · exp(weights · {@link DemandPredictors}). The weights are shared by all
 * series, and are fitted each evening to how the earlier forecasts turned out. So a signal counts only as far as it has
 * predicted days that it had not seen, and there is nothing to tune or to store.
 */
final class Forecaster {
    /** News fades with distance, so each of these has its own weights, which also serve those up to the next. */
    private static final int[] DISTANCES = {0, 1, 4};

    /** The signals may raise or lower a forecast by this factor's logarithm at most. */
    private static final double LARGEST_MOVE = 2;

    /** No day counts as surer than this share of its forecast, squared, lest a steady series outweigh all others. */
    private static final double LEAST_RELATIVE_VARIANCE = 0.01;

    private final DailySales sales;
    private final int horizon;
    private final Forecasts forecasts;
    private final List<SeriesTracker> trackers;
    private final DemandPredictors signals;
    private final WeekdayPattern commonWeekdays = new WeekdayPattern(30);
    private final Map<StoreClosures, List<Integer>> stores = new LinkedHashMap<>();
    private final List<RollingRegression> regressions;

    /** By series, distance and the weekday that is forecast: the forecasts whose day has not yet come. */
    private final Pending[][][] pending;

    /** A forecast had the store been open, and what it was made from. */
    private static final class Pending {
        final double[] signals = new double[DemandPredictors.PRIOR.length];
        double move;
        double mean;
    }

    Forecaster(DailySales sales, int horizon) {
        this.sales = sales;
        this.horizon = horizon;
        int count = sales.names().size();
        forecasts = new Forecasts(sales, horizon);
        trackers = Stream.generate(() -> new SeriesTracker(sales.days()))
                .limit(count)
                .toList();
        signals = new DemandPredictors(sales, trackers, horizon);
        IntStream.range(0, count)
                .boxed()
                .collect(Collectors.groupingBy(
                        series -> sales.names().get(series).store(), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(members -> stores.put(new StoreClosures(sales), members));
        regressions = Stream.generate(() -> new RollingRegression(DemandPredictors.PRIOR))
                .limit(DISTANCES.length)
                .toList();
        pending = new Pending[count][DISTANCES.length][7];
        Arrays.stream(pending).flatMap(Arrays::stream).forEach(week -> Arrays.setAll(week, weekday -> new Pending()));
    }

    Forecasts run() {
        for (int day = 0; day < sales.days(); day++) {
            forecast(day);
            observe(day);
        }
        forecast(sales.days());
        return forecasts;
    }

    private void forecast(int morning) {
        signals.advance(morning, horizon);
        Pending spare = new Pending();
        for (int ahead = 0, distance = 0; ahead < horizon; ahead++) {
            distance += distance + 1 < DISTANCES.length && ahead == DISTANCES[distance + 1] ? 1 : 0;
            int day = morning + ahead;
            int weekday = sales.weekday(day);
            MonthDay date = MonthDay.from(sales.date(day));
            for (Map.Entry<StoreClosures, List<Integer>> store : stores.entrySet()) {
                boolean closed = store.getKey().expectsClosed(day, date);
                for (int series : store.getValue()) {
                    SeriesTracker tracker = trackers.get(series);
                    Pending made = ahead == DISTANCES[distance] ? pending[series][distance][weekday] : spare;
                    signals.write(series, day, made.signals);
                    double move = regressions.get(distance).predict(made.signals);
                    made.move = Math.max(-LARGEST_MOVE, Math.min(LARGEST_MOVE, move));
                    made.mean = tracker.base.value() * tracker.weekdays.factor(weekday) * Math.exp(made.move);
                    forecasts.setMean(series, morning, ahead, closed ? 0 : made.mean);
                }
            }
        }
        for (int series = 0; series < trackers.size(); series++) {
            forecasts.setSpread(
                    series, morning, Math.sqrt(trackers.get(series).variance(forecasts.level(series, morning))));
        }
    }

    private void observe(int day) {
        int weekday = sales.weekday(day);
        double[] sold = trainingSets(day);
        double units = 0;
        double usual = 0;
        for (int series = 0; series < sold.length; series++) {
            SeriesTracker tracker = trackers.get(series);
            double forecast = pending[series][0][weekday].mean;
            if (!Double.isNaN(sold[series]) && tracker.isSettled()) {
                for (int distance = 0; distance < DISTANCES.length; distance++) {
                    learn(regressions.get(distance), pending[series][distance][weekday], tracker, sold[series]);
                }
                units += DemandPredictors.share(tracker) * tracker.capped(sold[series], forecast);
                usual += DemandPredictors.share(tracker) * tracker.base.value();
            }
            tracker.observe(weekday, sold[series], forecast, commonWeekdays);
        }
        commonWeekdays.observe(weekday, units, usual);
        commonWeekdays.refresh(any -> 1, usual);
        regressions.forEach(RollingRegression::refit);
    }

    /** Each series' units on a day; NaN where they say nothing about demand, as in a store that was closed. */
    private double[] trainingSets(int day) {
        int weekday = sales.weekday(day);
        double[] sold = Vectors.of(trackers.size(), series -> sales.sold().get(series)[day]);
        stores.forEach((store, members) -> {
            double units = 0;
            double expected = 0;
            boolean known = false;
            for (int series : members) {
                if (!Double.isNaN(sold[series])) {
                    known = true;
                    units += sold[series];
                    expected += pending[series][0][weekday].mean;
                }
            }
            if (known && store.observe(day, units, expected)) {
                members.forEach(series -> sold[series] = Double.NaN);
            }
        });
        return sold;
    }

    /** A step of iteratively reweighted least squares, for a mean that is the exponential of the signals' sum. */
    private void learn(RollingRegression regression, Pending made, SeriesTracker tracker, double sold) {
        double variance = tracker.variance(made.mean);
        if (variance > 0) {
            double error = tracker.capped(sold, made.mean) - made.mean;
            double squared = made.mean * made.mean;
            // Series move together, so many of them tell less than as many separate days would.
            double weight = squared / (variance + LEAST_RELATIVE_VARIANCE * squared) / Math.sqrt(trackers.size());
            regression.add(made.signals, made.move + error / made.mean, weight);
        }
    }
}
