package io.cmdp4j.forecast.internal;

import java.io.Serializable;
import java.util.List;

/**
 * What one series' forecast needs besides its sales and the {@link CommonSignals}.
 *
 * @param horizon how many days it needs forecasts for
 * @param resolution the amount that counts as one unit while it is forecast
 * @param store its store's closed days
 * @param spans its part of the calendar
 * @param life when it is on sale
 * @param drivers for each driver, the arrays that speak of it
 */
record SeriesFacts(
        int horizon,
        double resolution,
        StoreDays store,
        List<List<SeriesCalendar.Span>> spans,
        ProductLife life,
        List<List<float[]>> drivers)
        implements Serializable {}
