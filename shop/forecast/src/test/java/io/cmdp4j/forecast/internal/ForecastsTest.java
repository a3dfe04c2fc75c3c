package io.cmdp4j.forecast.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.RecordedSales;
import io.cmdp4j.sales.internal.SeriesName;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sales are drawn around means that the tests know, and the forecasts are held against those. */
class ForecastsTest {
    private static final LocalDate MONDAY = LocalDate.of(2023, 1, 2);
    private static final double[] WEEK = {0.6, 0.7, 0.8, 0.9, 1.2, 1.9, 0.9};

    private static double[] drawn(int days, long seed, IntToDoubleFunction mean) {
        Random random = new Random(seed);
        return Vectors.of(days, day -> {
            int count = 0;
            for (double time = random.nextExponential();
                    time < mean.applyAsDouble(day);
                    time += random.nextExponential()) {
                count++;
            }
            return count;
        });
    }

    private static Forecasts of(double[]... sold) {
        return of(SmoothingForecaster.SMOOTHING_2, sold);
    }

    private static Forecasts of(Forecaster forecaster, double[]... sold) {
        return of(forecaster, Drivers.NONE, sold);
    }

    /** With one driver, which is the same for all series. */
    private static Forecasts driven(String driver, IntToDoubleFunction value, double[]... sold) {
        float[] values = new float[sold[0].length + 9];
        IntStream.range(0, values.length).forEach(day -> values[day] = (float) value.applyAsDouble(day));
        return of(
                SmoothingForecaster.SMOOTHING_2,
                new Drivers(new TreeMap<>(Map.of(driver, Map.of(new SeriesName("", ""), values)))),
                sold);
    }

    /** A standard normal figure that lasts for some days. */
    private static double weather(int day) {
        return RandomStream.of(1, "weather", "", day / 3).nextGaussian();
    }

    private static Forecasts of(Forecaster forecaster, Drivers drivers, double[]... sold) {
        List<SeriesName> names = IntStream.range(0, sold.length)
                .mapToObj(index -> new SeriesName("", "p" + index))
                .toList();
        return forecaster.forecast(
                new DailySales(
                        MONDAY,
                        Period.DAY,
                        names,
                        List.of(sold),
                        Collections.nCopies(sold.length, new BitSet()),
                        RecordedSales.ZeroDays.CLOSED),
                new KnownAhead(ShopCalendar.EMPTY, drivers, Collections.nCopies(sold.length, ProductLife.UNKNOWN)),
                series -> 9,
                sold.length);
    }

    /** The first series' mean error two days ahead, as a share of the true mean. */
    private static double error(Forecasts forecasts, int from, int to, IntToDoubleFunction mean) {
        return IntStream.range(from, to)
                .mapToDouble(day -> Math.abs(forecasts.mean(0, day - 2, 2) / mean.applyAsDouble(day) - 1))
                .average()
                .orElseThrow();
    }

    @Property(tries = 10, seed = "1")
    void noForecastKnowsItsOwnDayOrALaterOne(@ForAll @IntRange(max = 492) int change) {
        double[] first = drawn(500, 1, day -> 20 * WEEK[day % 7]);
        double[] second = drawn(500, 2, day -> 3);
        Forecasts before = of(first, second);
        Forecasts after = of(
                Vectors.of(500, day -> day < change ? first[day] : 3 * first[day] + 9),
                Vectors.of(500, day -> day < change ? second[day] : 0));

        for (int series = 0; series < 2; series++) {
            for (int morning = 0; morning <= change; morning++) {
                assertThat(after.level(series, morning)).isEqualTo(before.level(series, morning));
                assertThat(after.mean(series, morning, 8)).isEqualTo(before.mean(series, morning, 8));
                assertThat(after.spread(series, morning)).isEqualTo(before.spread(series, morning));
            }
        }
        assertThat(after.level(0, change + 7)).isGreaterThan(before.level(0, change + 7));
    }

    @Test
    void kgWithAResolutionOfATenthAreForecastAsTenthsAre() {
        double[] tenths = drawn(200, 1, day -> (day < 150 ? 4 : 8) * WEEK[day % 7]);
        BitSet soldOut = new BitSet();
        IntStream.range(0, tenths.length).filter(day -> day % 5 == 0).forEach(soldOut::set);
        List<Forecasts> both = List.of(1.0, 0.1).stream()
                .map(resolution -> SmoothingForecaster.SMOOTHING_2.forecast(
                        new DailySales(
                                MONDAY,
                                Period.DAY,
                                List.of(new SeriesName("", "brie")),
                                List.of(Vectors.of(tenths.length, day -> tenths[day] * resolution)),
                                List.of(soldOut),
                                RecordedSales.ZeroDays.CLOSED),
                        new KnownAhead(ShopCalendar.EMPTY, Drivers.NONE, List.of(ProductLife.UNKNOWN)),
                        series -> 7,
                        series -> resolution,
                        1))
                .toList();

        assertThat(Vectors.of(200, day -> 10 * both.get(1).mean(0, day, 1)))
                .containsExactly(Vectors.of(200, day -> both.get(0).mean(0, day, 1)), within(1e-4));
    }

    @Test
    void steadySalesGiveTheirWeekdaysAndTheSpreadOfCounts() {
        IntToDoubleFunction mean = day -> 40 * WEEK[day % 7];
        Forecasts forecasts = of(drawn(400, 1, mean));

        assertThat(error(forecasts, 200, 400, mean)).isLessThan(0.05);
        assertThat(forecasts.spread(0, 400)).isCloseTo(Math.sqrt(40), withinPercentage(20));
    }

    @Test
    void aSeasonIsForecastBetterOnceItHasBeenSeen() {
        IntToDoubleFunction mean = day -> 60 * Math.exp(Math.cos(2 * Math.PI * day / 365.25));
        Forecasts forecasts =
                of(SmoothingForecaster.SMOOTHING_1, drawn(1096, 1, mean), drawn(1096, 2, mean), drawn(1096, 3, mean));

        assertThat(error(forecasts, 760, 1096, mean))
                .isLessThan(0.06)
                .isLessThan(0.9 * error(forecasts, 30, 365, mean));
    }

    @Test
    void aSlowSellerKeepsItsMeanAndBorrowsItsWeekdays() {
        Forecasts forecasts = of(drawn(700, 1, day -> 0.15 * WEEK[day % 7]), drawn(700, 2, day -> 50 * WEEK[day % 7]));

        assertThat(IntStream.range(200, 700).mapToDouble(day -> forecasts.level(0, day)))
                .allSatisfy(level -> assertThat(level).isBetween(0.05, 0.3));
        assertThat(forecasts.mean(0, 700, 5) / forecasts.mean(0, 700, 0))
                .isCloseTo(WEEK[5] / WEEK[0], withinPercentage(35));
    }

    @Test
    void aSeriesHasTheSameForecastsAloneAndFromALaterMorning() {
        Forecasts all = of(drawn(500, 1, day -> 20 * WEEK[day % 7]), drawn(500, 2, day -> 3 + day / 100.0));
        Forecasts part = all.only(new int[] {1}).from(430);

        for (int morning = 430; morning <= 500; morning++) {
            assertThat(part.mean(0, morning, 8)).isPositive().isEqualTo(all.mean(1, morning, 8));
            assertThat(part.spread(0, morning)).isEqualTo(all.spread(1, morning));
        }
    }

    @Test
    void oneHugeDayHardlyMovesIt() {
        double[] sold = drawn(200, 1, day -> 30);
        sold[199] = 30_000;

        assertThat(of(sold).level(0, 200)).isCloseTo(30, withinPercentage(15));
        assertThat(of(sold).spread(0, 200)).isLessThan(8);
    }

    @Test
    void closedDaysTeachNothingAndAClosedWeekdayIsForeseen() {
        Forecasts forecasts = of(drawn(210, 1, day -> day % 7 == 6 || (day >= 196 && day < 208) ? 0 : 30));

        assertThat(forecasts.mean(0, 210, 0)).isCloseTo(30, withinPercentage(15));
        assertThat(forecasts.mean(0, 210, 6)).isZero();
    }

    @Test
    void aLateStartCountsFromTheFirstSale() {
        Forecasts forecasts = of(drawn(310, 1, day -> day < 300 ? 0 : 17), drawn(310, 2, day -> 30));

        assertThat(forecasts.level(0, 300)).isZero();
        assertThat(forecasts.level(0, 310)).isCloseTo(17, within(3.0));
    }

    @Test
    void theSecondForecasterFollowsAProductThatWakesUpOrFades() {
        IntToDoubleFunction mean = day -> day % 70 < 45 ? 1 : 40;
        double[][] sold = IntStream.range(0, 6)
                .mapToObj(series -> drawn(420, series, day -> mean.applyAsDouble(day + 11 * series)))
                .toArray(double[][]::new);
        Forecasts first = of(SmoothingForecaster.SMOOTHING_1, sold);
        Forecasts second = of(sold);

        assertThat(second.level(0, 399)).as("four days after waking").isBetween(25.0, 55.0);
        assertThat(Math.abs(second.level(0, 399) - 40)).isLessThan(Math.abs(first.level(0, 399) - 40) / 2);
        assertThat(second.level(0, 357)).as("a week after fading").isLessThan(first.level(0, 357));
    }

    @Test
    void aDriverMayRaiseOneProductAndLowerAnother() {
        IntToDoubleFunction ice = day -> 50 * Math.exp(0.4 * weather(day));
        double[] soup = drawn(400, 2, day -> 50 * Math.exp(-0.4 * weather(day)));
        Forecasts forecasts = driven("temperature", day -> 15 + 6 * weather(day), drawn(400, 1, ice), soup, soup);

        assertThat(error(forecasts, 200, 400, ice)).isLessThan(0.06);
    }

    @ParameterizedTest
    @ValueSource(strings = {"temperature", Drivers.FORECAST})
    void aUselessDriverCostsNextToNothing(String driver) {
        double[] sold = drawn(400, 1, day -> 40);
        Forecasts forecasts = driven(driver, day -> 40 * Math.exp(weather(day) / 2), sold);

        assertThat(error(forecasts, 60, 400, day -> 40)).isLessThan(error(of(sold), 60, 400, day -> 40) + 0.01);
    }

    @Test
    void aGoodForecastOfTheUsersIsFollowedAndNarrowsTheSpread() {
        IntToDoubleFunction mean = day -> 50 * Math.exp(0.4 * weather(day));
        double[] sold = drawn(400, 1, mean);
        Forecasts forecasts = driven(Drivers.FORECAST, mean, sold);

        assertThat(error(forecasts, 100, 400, mean)).isLessThan(0.03);
        assertThat(forecasts.spread(0, 400) / forecasts.level(0, 400)).isLessThan(0.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "temperature", Drivers.FORECAST})
    void laterSalesAndDriversChangeNoEarlierForecast(String driver) {
        IntToDoubleFunction value = day -> day % 10 == 0 ? Double.NaN : 30 * Math.exp(weather(day) / 3);
        double[] sold = drawn(200, 1, day -> 30 * Math.exp(weather(day) / 3));
        Forecasts before = driven(driver, value, sold);
        Forecasts after = driven(
                driver,
                day -> day < 159 ? value.applyAsDouble(day) : 500,
                Vectors.of(200, day -> day < 150 ? sold[day] : 7));

        for (int morning = 0; morning <= 150; morning++) {
            assertThat(after.means(0, morning, 9)).isEqualTo(before.means(0, morning, 9));
            assertThat(RecentSales.of(after, 0, morning, 2))
                    .hasSameSizeAs(after.recentNames())
                    .isEqualTo(RecentSales.of(before, 0, morning, 2));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2})
    void aLastingChangeIsFollowedWithinTwoWeeks(double factor) {
        IntToDoubleFunction mean = day -> (day < 300 ? 60 : 60 * factor) * WEEK[day % 7];

        assertThat(error(of(drawn(350, 1, mean)), 314, 350, mean)).isLessThan(0.12);
    }
}
