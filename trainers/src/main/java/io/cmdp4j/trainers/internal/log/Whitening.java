package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.internal.Vectors;
import java.util.List;

/**
 * Turns the numbers of some points, each after those before it, so that they are uncorrelated and have a deviation of
 * 1.
 */
final class Whitening {
    private final double[] means;
    /** The lower Cholesky factor of their covariance without its diagonal, and 1 over that diagonal. */
    private final double[][] factor;

    private final double[] scales;

    /**
     * Fits these points.
     *
     * @param ridge added to each variance, as a share of it
     * @param least a number that adds no more variance than this to those before it becomes 0
     */
    Whitening(List<double[]> points, double ridge, double least) {
        int count = points.get(0).length;
        means = Vectors.of(count, at -> Vectors.mean(Vectors.of(points.size(), point -> points.get(point)[at])));
        factor = new double[count][count];
        scales = new double[count];
        for (int row = 0; row < count; row++) {
            for (int column = 0; column <= row; column++) {
                double sum = 0;
                for (double[] point : points) {
                    sum += (point[row] - means[row]) * (point[column] - means[column]);
                }
                double rest = sum / points.size() * (row == column ? 1 + ridge : 1)
                        - Vectors.dot(factor[row], factor[column]);
                if (column < row) {
                    factor[row][column] = rest * scales[column];
                } else {
                    scales[row] = rest > least ? 1 / Math.sqrt(rest) : 0;
                }
            }
        }
    }

    double[] of(double[] point) {
        double[] turned = new double[means.length];
        for (int row = 0; row < turned.length; row++) {
            double rest = point[row] - means[row];
            for (int column = 0; column < row; column++) {
                rest -= factor[row][column] * turned[column];
            }
            turned[row] = rest * scales[row];
        }
        return turned;
    }
}
