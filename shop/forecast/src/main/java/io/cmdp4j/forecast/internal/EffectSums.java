package io.cmdp4j.forecast.internal;

/** The units sold on an occasion's days, and those that were expected without it. */
final class EffectSums {
    private double sold;
    private double expected;

    void add(double units, double withoutIt) {
        sold += units;
        expected += withoutIt;
    }

    /** Their ratio, drawn toward another that counts as so many units. */
    double factor(double prior, double priorUnits) {
        return (sold + priorUnits * prior) / (expected + priorUnits);
    }
}
