package io.cmdp4j.forecast.internal;

/** Units sold over the days that it took, both with weights that fade. A day counts by its weekday's factor. */
final class SmoothedLevel {
    private final double retention;
    private double units;
    private double days;
    private double value;

    /** A level that remembers about so many days. */
    SmoothedLevel(double memory) {
        retention = 1 - 1 / memory;
    }

    void observe(double sold, double factor) {
        units = retention * units + sold;
        days = retention * days + factor;
        value = days > 0 ? units / days : 0;
    }

    /** Forgets all but a stretch of the latest days. */
    void restart(double stretchUnits, double stretchDays) {
        if (stretchDays < days) {
            units = stretchUnits;
            days = stretchDays;
            value = days > 0 ? units / days : 0;
        }
    }

    double units() {
        return units;
    }

    double days() {
        return days;
    }

    double value() {
        return value;
    }
}
