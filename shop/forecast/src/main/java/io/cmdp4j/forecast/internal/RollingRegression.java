package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Vectors;

/** Weighted least squares over the cases so far, in which old cases fade and the weights begin at a prior. */
final class RollingRegression {
    private static final double RETENTION = 1 - 1 / 300.0;

    /** So many sweeps solve the equations after a day of many cases. */
    static final int SWEEPS = 10;

    private final double precision;
    private final double[] weights;
    private final double[][] products;
    private final double[] targets;

    RollingRegression(double[] prior, double precision) {
        this.precision = precision;
        weights = prior.clone();
        products = new double[prior.length][prior.length];
        targets = new double[prior.length];
    }

    double[] weights() {
        return weights.clone();
    }

    double predict(double[] signals) {
        return Vectors.dot(weights, signals);
    }

    void add(double[] signals, double target, double weight) {
        for (int row = 0; row < signals.length; row++) {
            Vectors.addScaled(products[row], weight * signals[row], signals);
        }
        Vectors.addScaled(targets, weight * target, signals);
    }

    /** Ends a day. The normal equations have hardly moved, so a few sweeps of Gauss–Seidel solve them again. */
    void refit(double[] prior, int sweeps) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            for (int row = 0; row < weights.length; row++) {
                double residual = targets[row] - predict(products[row]) + precision * (prior[row] - weights[row]);
                weights[row] += residual / (products[row][row] + precision);
            }
        }
        for (double[] row : products) {
            Vectors.addScaled(row, RETENTION - 1, row);
        }
        Vectors.addScaled(targets, RETENTION - 1, targets);
    }
}
