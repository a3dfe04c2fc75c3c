package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.Silence;
import java.util.Arrays;

/** What one series' own sales say so far: its level over several memories, its weekdays, its season and its noise. */
final class SeriesTracker {

    /** A day counts as this multiple of its forecast at most or, if that is more, as so many deviations above it. */
    private static final double LARGEST_MULTIPLE = 1.3;

    /** And then these units more, which a slow seller may sell on any day. */
    private static final double SPARE_UNITS = 4;

    /** The variance of a day is dispersion · (f + this · f²): that of counts, and a share of the forecast f. */
    private static final double RELATIVE_VARIANCE = 0.03;

    /** The dispersion begins at 1, with the weight of so many days. */
    private static final double NOISE_PRIOR_DAYS = 4;

    /** An error counts as so many standard deviations at most. */
    private static final double LARGEST_ERROR = 2.5;

    final YearlySeason season;
    final SmoothedLevel base;
    final SmoothedLevel[] recent;
    final Silence silence;
    private final Pace pace;
    final WeekdayPattern weekdays = new WeekdayPattern(50);
    final WeekdayPattern recentWeekdays = new WeekdayPattern(5);

    private final ShiftDetector rises = new ShiftDetector(1);
    private final ShiftDetector falls = new ShiftDetector(-1);

    /** The last week's units by weekday; NaN for a day that taught nothing. */
    private final double[] week = Vectors.of(7, weekday -> Double.NaN);

    private int age;
    private boolean hasWeek;
    private double squaredErrors = NOISE_PRIOR_DAYS;
    private double errorDays = NOISE_PRIOR_DAYS;

    SeriesTracker(int days, Pace pace) {
        this.pace = pace;
        season = new YearlySeason(days, pace);
        base = new SmoothedLevel(pace.base());
        recent = pace.recent().stream().map(SmoothedLevel::new).toArray(SmoothedLevel[]::new);
        silence = new Silence(pace.period());
    }

    /** Whether it has ever sold. */
    boolean hasStarted() {
        return age > 0;
    }

    /** Whether it has been on sale for long enough that its forecasts mean something. */
    boolean isSettled() {
        return age >= pace.settling();
    }

    /** The variance of a day with this forecast, the error of a young level included. */
    double variance(double forecast) {
        return squaredErrors
                / errorDays
                * (forecast + RELATIVE_VARIANCE * forecast * forecast)
                * (1 + 1 / (0.5 + base.days()));
    }

    /** The units as they count: one outlier must not move the forecast far. */
    double capped(double units, double forecast) {
        // Most days are well within reach, and need no root.
        if (Math.abs(units - forecast) <= (LARGEST_MULTIPLE - 1) * forecast + SPARE_UNITS) {
            return units;
        }
        double reach = Math.max((LARGEST_MULTIPLE - 1) * forecast, LARGEST_ERROR * Math.sqrt(variance(forecast)))
                + SPARE_UNITS;
        return isSettled() ? Math.max(forecast - reach, Math.min(units, forecast + reach)) : units;
    }

    /** Takes a day, with its forecast had the store been open. The units are NaN if it teaches nothing. */
    void observe(int weekday, double sold, double squaredError, OpenForecast made, double[] commonWeekdays) {
        double forecast = made.mean;
        if (!Double.isNaN(sold)) {
            if (sold > 0 && silence.hasStopped()) {
                // It has come back, and is fitted from now on like a new one.
                base.restart(0, 0);
                Arrays.stream(recent).forEach(level -> level.restart(0, 0));
                age = 0;
            }
            silence.observe(sold);
        }
        if (Double.isNaN(sold) || silence.hasStopped() || (sold == 0 && !hasStarted())) {
            season.observe(0, 0);
            week[weekday] = Double.NaN;
            age += hasStarted() ? 1 : 0;
            return;
        }
        double units = capped(sold, forecast);
        double factor = weekdays.factor(weekday) * made.events;
        double usual = base.value() * factor;
        season.observe(units, factor);
        base.observe(units, factor);
        for (SmoothedLevel level : recent) {
            level.observe(units, factor);
        }
        if (isSettled()) {
            double error = (units - usual) / Math.sqrt(variance(usual) + 0.25);
            rises.observe(error, units, factor, base);
            falls.observe(error, units, factor, base);
            observeError(squaredError, made.corrected);
        }
        week[weekday] = units / made.events;
        age++;
        if (pace.period() == Period.WEEK) {
            return;
        }
        if (isSettled()) {
            observeWeekday(weekday);
        }
        weekdays.refresh(commonWeekdays, base.value());
        recentWeekdays.refresh(weekdays.factors(), base.value());
    }

    private void observeError(double squaredError, double forecast) {
        double variance = variance(forecast);
        if (variance > 0) {
            // The rare sale of a slow seller is many deviations, and no outlier.
            double squared = Math.min(squaredError, LARGEST_ERROR * LARGEST_ERROR * (variance + 1));
            double weight = Math.min(1, forecast);
            double retention = 1 - weight / pace.noise();
            double dispersion = squaredErrors / errorDays * squared / variance;
            squaredErrors = retention * squaredErrors + weight * dispersion;
            errorDays = retention * errorDays + weight;
        }
    }

    private void observeWeekday(int today) {
        double units = 0;
        double days = 0;
        for (int weekday = 0; weekday < 7; weekday++) {
            units += Double.isNaN(week[weekday]) ? 0 : week[weekday];
            days += Double.isNaN(week[weekday]) ? 0 : weekdays.factor(weekday);
        }
        for (int weekday = 0; weekday < 7; weekday++) {
            // The first whole week teaches all its days at once.
            if (!Double.isNaN(week[weekday]) && (weekday == today || !hasWeek)) {
                weekdays.observe(weekday, week[weekday], units / days);
                recentWeekdays.observe(weekday, week[weekday], units / days);
            }
        }
        hasWeek = true;
    }
}
