package io.cmdp4j.forecast.internal;

/** One series' weights in a small regression: those of its group, until its own days say otherwise. */
final class OwnWeights {
    /** In standard deviations: beyond this error, a day counts less. */
    private static final double LARGE_ERROR = 3;

    private final SharedWeights group;
    private final RollingRegression regression;
    private final boolean teaches;

    /** The group's weights count with this precision. If the series teaches, the group learns from its days too. */
    OwnWeights(SharedWeights group, double precision, boolean teaches) {
        this.group = group;
        this.teaches = teaches;
        regression = new RollingRegression(group.on(0), precision);
    }

    /** Huber's weight for a day with this error. */
    static double weight(double error, double variance) {
        return 1 / Math.max(variance, Math.abs(error) * Math.sqrt(variance) / LARGE_ERROR);
    }

    void beginMorning(int morning) {
        regression.refit(group.on(morning), 1);
    }

    double predict(double[] signals) {
        return regression.predict(signals);
    }

    void add(double[] signals, double target, double weight) {
        regression.add(signals, target, weight);
        if (teaches) {
            group.add(signals, target, weight);
        }
    }
}
