package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.Reading;

/** The mean and the spread of each measure over some periods. */
final class Tally {
    private final double[] sums;
    private final double[] squares;
    private double count;

    Tally(int measures) {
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

    Reading reading() {
        double[] means = Vectors.of(sums.length, measure -> sums[measure] / count);
        return new Reading(
                means, Vectors.of(sums.length, m -> Math.sqrt(Math.max(0, squares[m] / count - means[m] * means[m]))));
    }
}
