package io.cmdp4j.forecast.internal;

/** A day's forecast were the store open, and what it was made from. It is used again and again. */
final class OpenForecast {
    final double[] signals = new double[DemandPredictors.PRIOR.length];

    /** The factor of the day's events and drivers. */
    double events;

    /** That times the weekday's factor. */
    double factor;

    /** That times the base level. */
    double usual;

    /** The logarithm of the factor that the signals give, and the part of it that is from the day's anniversaries. */
    double move;

    double ofEarlierYears;

    /** The model's forecast, from which the model learns. */
    double mean;

    /** That after the {@link QuickLevel}. */
    double ours;

    /** That mixed with the user's own, which is given out. */
    double corrected;
}
