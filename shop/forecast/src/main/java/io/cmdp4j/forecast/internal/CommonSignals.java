package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one series' forecast takes from the others, morning by morning: the weights of the {@link DemandPredictors},
 * the weekdays and the season of all together, and what each {@link SeriesGroup} shows. Given these, every series is
 * forecast by itself.
 *
 * <p>The weights are fitted each evening to how the earlier forecasts turned out. So a signal counts only as far as it
 * has predicted days that it had not seen, and there is nothing to tune or to store.
 */
final class CommonSignals implements Serializable {
    private static final long serialVersionUID = 1L;

    /** News fades with distance, so each of these has its own weights, which also serve those up to the next. */
    private static final int[] DISTANCES = {0, 1, 4};

    /** No day counts as surer than this share of its forecast, squared, lest a steady series outweigh all others. */
    private static final double LEAST_RELATIVE_VARIANCE = 0.01;

    /** A day's surprise up to this is the weather's, and does not come again next year. */
    private static final double USUAL_SURPRISE = 0.05;

    private static final double PRIOR_PRECISION = 40;

    /** The weights of the {@link QuickLevel}, for a forecaster that has one. */
    final @Nullable SharedWeights quick;

    /** The names of the drivers. */
    final List<String> drivers;

    /** The weights of {@link SeriesDrivers}: the effects on all series and on each product, and the trust. */
    private final SharedWeights driven;

    private final Map<String, SharedWeights> drivenProducts = new HashMap<>();
    private final SharedWeights trust;

    private final Pace pace;
    private final SeriesGroup all;
    private final Map<String, SeriesGroup> products = new HashMap<>();
    private final Map<String, SeriesGroup> stores = new HashMap<>();

    /** By morning. */
    private final boolean[] hidesSellOuts;

    /** By day: how all series surprised on the same weekday of earlier years, and on the same date. */
    private final double[][] anniversaries;

    /** By morning and distance. */
    private final double[][][] weights;

    /** By morning and weekday. */
    private final double[][] weekdays;

    /** By day: the season's logarithm, and its ratio over one series' wider reach. NaN where no earlier year tells. */
    private final double[] season;

    private final double[] wideSeason;

    /** By morning: {@link PastSeason#values}. */
    private final double[][] pastSeasons;

    /** Learns them from some series. From a day on, their sales may have been cut short without a flag. */
    CommonSignals(
            DailySales sales, List<SeriesFacts> facts, int firstUnflagged, List<String> drivers, boolean isQuick) {
        int days = sales.days();
        this.drivers = drivers;
        double[] none = new double[drivers.size()];
        driven = new SharedWeights(none, PRIOR_PRECISION, facts.size(), days, null);
        trust = new SharedWeights(SeriesDrivers.TRUST, PRIOR_PRECISION, facts.size(), days, null);
        sales.names().stream()
                .collect(Collectors.groupingBy(SeriesName::product, Collectors.counting()))
                .forEach((product, series) -> {
                    if (series > 1 && !drivers.isEmpty()) {
                        drivenProducts.put(
                                product,
                                new SharedWeights(none, SeriesDrivers.PRECISION, series.intValue(), days, driven));
                    }
                });
        quick = isQuick
                ? new SharedWeights(QuickLevel.PRIOR, QuickLevel.PRECISION_OF_ALL, facts.size(), days, null)
                : null;
        pace = Pace.of(sales.period());
        weights = new double[days + 1][][];
        weekdays = new double[days + 1][];
        pastSeasons = new double[days + 1][];
        hidesSellOuts = new boolean[days + 1];
        season = new double[days + Forecasts.LONGEST_HORIZON];
        wideSeason = new double[season.length];
        anniversaries = new double[season.length][];
        all = new SeriesGroup(days, null);
        for (SeriesName name : sales.names()) {
            products.computeIfAbsent(name.product(), key -> new SeriesGroup(days, all));
            stores.computeIfAbsent(name.store(), key -> new SeriesGroup(days, all));
        }
        learn(
                sales,
                IntStream.range(0, facts.size())
                        .mapToObj(series -> new SeriesForecaster(sales, series, facts.get(series), this, true))
                        .toList(),
                firstUnflagged);
    }

    private void learn(DailySales sales, List<SeriesForecaster> panel, int firstUnflagged) {
        HiddenSellOuts sellOuts = new HiddenSellOuts();
        List<RollingRegression> regressions = Stream.generate(
                        () -> new RollingRegression(DemandPredictors.PRIOR, PRIOR_PRECISION))
                .limit(DISTANCES.length)
                .toList();
        WeekdayPattern pattern = new WeekdayPattern(30);
        PastSeason past = new PastSeason(pace);
        // By series, distance and the day that is forecast, modulo 7: the forecasts whose day has not yet come.
        OpenForecast[][][] pending = new OpenForecast[panel.size()][DISTANCES.length][7];
        Arrays.stream(pending).flatMap(Arrays::stream).forEach(week -> Arrays.setAll(week, day -> new OpenForecast()));
        for (int morning = 0, prepared = 0; ; morning++) {
            while (prepared < morning + Forecasts.LONGEST_HORIZON) {
                prepareAnniversaries(prepared, sales);
                prepareSeason(prepared++, panel);
            }
            weights[morning] =
                    regressions.stream().map(RollingRegression::weights).toArray(double[][]::new);
            weekdays[morning] = pattern.factors().clone();
            pastSeasons[morning] = past.values().clone();
            if (morning == sales.days()) {
                return;
            }
            int place = morning % 7;
            double units = 0;
            double usual = 0;
            for (int series = 0; series < panel.size(); series++) {
                SeriesForecaster own = panel.get(series);
                own.beginMorning();
                for (int distance = 0; distance < DISTANCES.length; distance++) {
                    own.forecast(DISTANCES[distance], pending[series][distance][(place + DISTANCES[distance]) % 7]);
                }
                OpenForecast today = pending[series][0][place];
                double sold = own.see(today);
                if (!Double.isNaN(sold) && own.tracker.isSettled()) {
                    for (int distance = 0; distance < DISTANCES.length; distance++) {
                        learn(
                                regressions.get(distance),
                                pending[series][distance][place],
                                own.tracker,
                                sold,
                                panel.size());
                    }
                    units += share(own.tracker) * own.tracker.capped(sold, today.mean) / today.events;
                    usual += share(own.tracker) * own.tracker.base.value();
                    own.teach(today, share(own.tracker));
                    if (morning >= firstUnflagged && today.corrected > 0) {
                        sellOuts.add((own.sold[morning] - today.corrected)
                                / Math.sqrt(own.tracker.variance(today.corrected)));
                    }
                }
                own.endDay(today);
            }
            endGroups(morning);
            hidesSellOuts[morning + 1] = sellOuts.endDay();
            pattern.observe(sales.weekday(morning), units, usual);
            if (sales.period() == Period.DAY) {
                pattern.refresh(Vectors.of(7, any -> 1), usual);
            }
            regressions.forEach(regression -> regression.refit(DemandPredictors.PRIOR, RollingRegression.SWEEPS));
            past.observe(season[morning]);
        }
    }

    /** A step of iteratively reweighted least squares, for a mean that is the exponential of the signals' sum. */
    private static void learn(
            RollingRegression regression, OpenForecast made, SeriesTracker tracker, double sold, int series) {
        double variance = tracker.variance(made.mean);
        if (variance > 0) {
            double error = tracker.capped(sold, made.mean) - made.mean;
            // Series move together, so many of them tell less than as many separate days would.
            double weight = weight(made.mean, variance) / Math.sqrt(series);
            regression.add(made.signals, made.move + error / made.mean, weight);
        }
    }

    /** The weight of a day's error as a share of its forecast. */
    static double weight(double forecast, double variance) {
        double squared = forecast * forecast;
        return squared / (variance + LEAST_RELATIVE_VARIANCE * squared);
    }

    /** A series' drivers over so many days, if there are any. */
    @Nullable
    SeriesDrivers driversOf(SeriesName series, SeriesFacts facts, int days, boolean teaches) {
        return drivers.isEmpty()
                ? null
                : new SeriesDrivers(
                        drivers,
                        facts,
                        days,
                        new OwnWeights(
                                drivenProducts.getOrDefault(series.product(), driven),
                                SeriesDrivers.PRECISION,
                                teaches),
                        new OwnWeights(trust, PRIOR_PRECISION, teaches));
    }

    private void endGroups(int day) {
        driven.endDay(day);
        drivenProducts.values().forEach(group -> group.endDay(day));
        trust.endDay(day);
        if (quick != null) {
            quick.endDay(day);
        }
        all.endDay(day);
        products.values().forEach(group -> group.endDay(day));
        stores.values().forEach(group -> group.endDay(day));
    }

    private void prepareAnniversaries(int day, DailySales sales) {
        double[] sums = new double[2];
        int years = 0;
        while (day - pace.years(years + 1) >= 0
                && !sales.date(day).minusYears(years + 1).isBefore(sales.firstDay())) {
            years++;
            sums[0] += all.surprise(day - pace.years(years));
            sums[1] += all.surprise(sales.day(sales.date(day).minusYears(years)));
        }
        anniversaries[day] =
                years == 0 ? sums : new double[] {beyondUsual(sums[0] / years), beyondUsual(sums[1] / years)};
    }

    /** The part of a surprise that is likely to come again. */
    static double beyondUsual(double surprise) {
        return Math.abs(surprise) > USUAL_SURPRISE ? surprise - Math.copySign(USUAL_SURPRISE, surprise) : 0;
    }

    private void prepareSeason(int day, List<SeriesForecaster> panel) {
        double[] narrow = new double[2];
        double[] wide = new double[2];
        for (SeriesForecaster own : panel) {
            Vectors.addScaled(narrow, share(own.tracker), own.tracker.season.around(day, pace.commonReach()));
            Vectors.addScaled(wide, share(own.tracker), own.tracker.season.around(day, pace.ownReach()));
        }
        season[day] = narrow[1] > 0 ? YearlySeason.logRatio(narrow, 1) : Double.NaN;
        wideSeason[day] = wide[1] > 0 ? Math.exp(YearlySeason.logRatio(wide, 1)) : Double.NaN;
    }

    /** A series' share in what is common. Large ones count for less than their units, being no surer than that. */
    private static double share(SeriesTracker tracker) {
        return 1 / (1 + tracker.base.value() / 25);
    }

    double[] weights(int morning, int ahead) {
        int distance = DISTANCES.length - 1;
        while (DISTANCES[distance] > ahead) {
            distance--;
        }
        return weights[morning][distance];
    }

    /**
     * All series, then those of a series' product and of its store. All stand in for a group that it knows nothing of.
     */
    SeriesGroup[] groupsOf(SeriesName series) {
        return new SeriesGroup[] {
            all, products.getOrDefault(series.product(), all), stores.getOrDefault(series.store(), all)
        };
    }

    /** What the events of these names were found to do in the end. */
    List<EventEffect> effects(List<String> events) {
        IntToDoubleFunction factor =
                occasion -> all.days(occasion) == 0 ? Double.NaN : all.effect(occasion, weights.length);
        return IntStream.range(0, events.size())
                .map(event -> event * SeriesCalendar.OCCASIONS)
                .filter(first -> first > 0 || all.days(0) + all.days(1) + all.days(2) > 0)
                .mapToObj(first -> new EventEffect(
                        events.get(first / SeriesCalendar.OCCASIONS),
                        all.days(first),
                        factor.applyAsDouble(first + 1),
                        factor.applyAsDouble(first),
                        factor.applyAsDouble(first + 2)))
                .toList();
    }

    boolean hidesSellOuts(int morning) {
        return hidesSellOuts[morning];
    }

    double anniversary(int day, int kind) {
        return anniversaries[day][kind];
    }

    double[] weekdays(int morning) {
        return weekdays[morning];
    }

    double season(int day) {
        return season[day];
    }

    double wideSeason(int day) {
        return wideSeason[day];
    }

    double[] pastSeason(int morning) {
        return pastSeasons[morning];
    }
}
