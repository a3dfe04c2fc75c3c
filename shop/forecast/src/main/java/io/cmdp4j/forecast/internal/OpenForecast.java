package io.cmdp4j.forecast.internal;

/** A day's forecast were the store open, and what it was made from. It is used again and again. */
final class OpenForecast {
    final double[] signals = new double[DemandPredictors.PRIOR.length];

    /** The factor of the day's events. */
    double events;

    /** That times the base level and the weekday's factor. */
    double usual;

    /** The logarithm of the factor that the signals give, and the part of it that is from the day's anniversaries. */
    double move;

    double ofEarlierYears;

    double mean;
}
