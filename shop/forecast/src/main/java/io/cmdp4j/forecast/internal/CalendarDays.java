package io.cmdp4j.forecast.internal;

import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** What is known ahead of each series' days, up to {@link Forecasts#LONGEST_HORIZON} beyond its sales. */
public final class CalendarDays {
    private final List<SeriesCalendar> calendars;
    private final List<ProductLife> lives;
    private final ClosedDays closed;
    private final int days;
    private final IntToDoubleFunction resolutions;

    /** Those of some sales, as a forecaster sees them in each series' resolution. */
    public CalendarDays(DailySales sales, KnownAhead known, Forecaster forecaster, IntToDoubleFunction resolutions) {
        this.resolutions = resolutions;
        EventIndex events = new EventIndex(known.calendar(), sales, forecaster == SmoothingForecaster.SMOOTHING_1);
        days = sales.days() + Forecasts.LONGEST_HORIZON;
        lives = known.lives();
        closed = new ClosedDays(SmoothingForecaster.counted(sales, resolutions), lives, events);
        // Series without entries of their own share their store's.
        Map<SeriesName, SeriesCalendar> shared = new HashMap<>();
        calendars = sales.names().stream()
                .map(name -> {
                    SeriesName store = new SeriesName(name.store(), "");
                    return shared.computeIfAbsent(
                            events.of(name).size() == events.of(store).size() ? store : name,
                            scope -> new SeriesCalendar(events.of(scope), days, sales.period()));
                })
                .toList();
    }

    /** The amount that counts as one unit of a series: 1, or less for goods by weight. */
    public double resolution(int series) {
        return resolutions.applyAsDouble(series);
    }

    /** Whether the calendar or its last day say that a series does not sell on a day. */
    public boolean isOff(int series, int day) {
        return isClosed(series, day) || day > lives.get(series).lastDay();
    }

    /** Whether the calendar does. */
    public boolean isClosed(int series, int day) {
        return calendars.get(series).isClosed(day);
    }

    /** Whether it could not sell on a past day, by those or since its store sold nothing. */
    public boolean wasClosed(int series, int day) {
        return isOff(series, day) || closed.wasClosed(series, day);
    }

    /** Whether its store is expected to be closed so many days after a morning. */
    public boolean expectsClosed(int series, int morning, int ahead) {
        return closed.of(series).expectsClosed(morning, Math.min(ahead, Forecasts.LONGEST_HORIZON - 1));
    }

    /** The factor that the planner has stated for a day. */
    public double stated(int series, int day) {
        return day < days ? calendars.get(series).stated(day) : 1;
    }

    /** Whether a day has a short event for all products, such as a public holiday. */
    public boolean isHoliday(int series, int day) {
        return calendars.get(series).isSpecial(day);
    }

    /** Whether a day has an event that is no holiday or closing, such as a promotion. */
    public boolean isPromoted(int series, int day) {
        return calendars.get(series).events().get(day);
    }

    /** Whether a day has an event whose effect is learned, or lies next to one. */
    public boolean hasEvent(int series, int day) {
        return day < days && calendars.get(series).occasions(day).length > 0;
    }
}
