package io.cmdp4j.forecast.internal;

/** Page's cumulative sum, which tells when sales have stayed on one side of their level for too long to be chance. */
final class ShiftDetector {
    /** In standard deviations: what a day must pass to count, the most it counts, and the sum that proves a shift. */
    private static final double SLACK = 0.75;

    private static final double LARGEST_ERROR = 2.5;
    private static final double PROOF = 6;

    private final int direction;
    private double evidence;
    private double units;
    private double days;

    /** A detector of rises for 1, and of falls for −1. */
    ShiftDetector(int direction) {
        this.direction = direction;
    }

    /** Takes a day with its error in standard deviations. After a shift, the level starts again from the days since. */
    void observe(double error, double sold, double factor, SmoothedLevel level) {
        evidence += Math.min(LARGEST_ERROR, direction * error) - SLACK;
        units += sold;
        days += factor;
        if (evidence > PROOF) {
            level.restart(units, days);
        }
        if (evidence <= 0 || evidence > PROOF) {
            evidence = 0;
            units = 0;
            days = 0;
        }
    }
}
