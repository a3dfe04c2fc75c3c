package io.cmdp4j.forecast.internal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The weights of a small regression that a group of series has learned by each morning. Each member leans on them. */
final class SharedWeights implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[][] byMorning;
    private final double share;
    private final @Nullable SharedWeights parent;

    /** It is needed only while it learns. */
    private final transient RollingRegression regression;

    /** The weights of so many series over so many days. They lean on a larger group's, or else on the prior. */
    SharedWeights(double[] prior, double precision, int series, int days, @Nullable SharedWeights parent) {
        this.parent = parent;
        byMorning = new double[days + 1][];
        byMorning[0] = prior;
        // Series move together, so many of them tell less than as many separate days would.
        share = 1 / Math.sqrt(series);
        regression = new RollingRegression(prior, precision);
    }

    void add(double[] signals, double target, double weight) {
        regression.add(signals, target, share * weight);
        if (parent != null) {
            parent.add(signals, target, weight);
        }
    }

    /** Ends a day. A group's parent must have ended it first. */
    void endDay(int day) {
        regression.refit(parent == null ? byMorning[0] : parent.on(day + 1), RollingRegression.SWEEPS);
        byMorning[day + 1] = regression.weights();
    }

    /** Nobody may change them. */
    double[] on(int morning) {
        return byMorning[morning];
    }
}
