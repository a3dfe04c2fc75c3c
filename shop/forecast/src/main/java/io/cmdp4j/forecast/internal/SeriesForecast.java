package io.cmdp4j.forecast.internal;

import java.util.BitSet;

/**
 * All that a walk through one series' days leaves. Nobody may change it.
 *
 * @param rows for each morning: the forecasts of the days ahead, and then their spread
 * @param width the length of such a row
 * @param demand by day: the sales, a likely figure if it sold out, and NaN if it is not known or had no stock
 * @param onTheDay by day: its forecast on its own morning
 * @param counted by day: its demand, cut back if it is far above any of late; NaN if it was closed or is not known
 * @param events the days of an event that is not a holiday, such as a promotion
 * @param holidays the days of a short event for all products
 * @param scores by driver and day: see {@link SeriesDrivers}
 * @param stopped whether it has stopped selling by the last morning
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
record SeriesForecast(
        float[] rows,
        int width,
        double[] demand,
        float[] onTheDay,
        float[] counted,
        BitSet events,
        BitSet holidays,
        float[][] scores,
        boolean stopped) {}
