package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;

/** The mean and the spread of each measure over some periods. */
final class MeasureMoments {
    private final double[] sums;
    private final double[] squares;
    private double count;

    MeasureMoments(int measures) {
        sums = new double[measures];
        squares = new double[measures];
    }

    void add(double[] measures) {
        count++;
        for (int measure = 0; measure < sums.length; measure++) {
            sums[measure] += measures[measure];
            squares[measure] += measures[measure] * measures[measure];
        }
    }

    /** Counts periods in which every measure is 0. */
    void addIdle(double periods) {
        count += periods;
    }

    MeasureEstimate estimate() {
        double[] means = Vectors.of(sums.length, measure -> sums[measure] / count);
        return new MeasureEstimate(
                means, Vectors.of(sums.length, m -> Math.sqrt(Math.max(0, squares[m] / count - means[m] * means[m]))));
    }
}
