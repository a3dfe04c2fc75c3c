package io.cmdp4j.forecast.internal;

import io.cmdp4j.sales.internal.DailySales;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * A way to forecast. A run names its forecaster, and orders by that one for ever. So a forecaster that has been
 * released never changes: a better one gets a new name.
 */
public interface Forecaster {
    /** Its name in a job. */
    String id();

    /**
     * The forecasts for every morning from the first day's to the one after the last.
     *
     * @param horizons for each series, how many days: a week or more
     * @param resolutions for each series, the amount that counts as one unit: 1, or less for goods by weight
     * @param teaching how many of the series, the first, the others may learn from
     */
    Forecasts forecast(
            DailySales sales,
            KnownAhead known,
            IntUnaryOperator horizons,
            IntToDoubleFunction resolutions,
            int teaching);

    /** The same in whole units. */
    default Forecasts forecast(DailySales sales, KnownAhead known, IntUnaryOperator horizons, int teaching) {
        return forecast(sales, known, horizons, series -> 1, teaching);
    }
}
