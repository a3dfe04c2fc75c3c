package io.cmdp4j.forecast.internal;

/**
 * Tells whether sales are being cut short by empty shelves that nobody has flagged. Days that fall far below their
 * forecast then go on, while days far above it stop.
 */
final class HiddenSellOuts {
    /** In standard deviations: from here on a day may have sold out, if any do. Shelves seldom hold less. */
    static final double LOWEST_SHELF = -0.5;

    private static final double RETENTION = 1 - 1 / 60.0;

    /** They are, once there have been so many low days, and under this share as many high ones. */
    private static final double FEWEST_LOW_DAYS = 8;

    private static final double LARGEST_RATIO = 0.4;

    private double high;
    private double low;

    /** Takes a series' error on a day, in standard deviations. */
    void add(double error) {
        high += error > 1 ? 1 : 0;
        low += error < -1 ? 1 : 0;
    }

    /** Ends a day, and gives the answer for the next. */
    boolean endDay() {
        high *= RETENTION;
        low *= RETENTION;
        return low >= FEWEST_LOW_DAYS && high < LARGEST_RATIO * low;
    }
}
