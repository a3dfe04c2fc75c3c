package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.internal.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some points that lie together, within which a value is taken to be linear. Its terms are 1 and the numbers that vary,
 * turned so that they are uncorrelated and have a deviation of 1.
 */
final class Cell {
    /** Added to each variance, as a share of it. Numbers that always move together then count as one. */
    private static final double RIDGE = 1e-3;
    /** The place of its first term among those of all cells. */
    final int first;

    private final double[] means;
    private final int[] varying;
    /** The lower Cholesky factor of their covariance. */
    private final double[][] factor;
    /** The squared distance within which its own points lie, or nearly all of a normal distribution's. */
    private final double edge;

    final int size;

    Cell(List<double[]> points, int first) {
        this.first = first;
        size = points.size();
        means = Vectors.of(points.get(0).length, at -> Vectors.mean(Vectors.of(size, point -> points.get(point)[at])));
        varying = varying(points);
        int count = varying.length;
        factor = new double[count][count];
        for (int row = 0; row < count; row++) {
            for (int column = 0; column <= row; column++) {
                double sum = 0;
                for (double[] point : points) {
                    sum += (point[varying[row]] - means[varying[row]])
                            * (point[varying[column]] - means[varying[column]]);
                }
                double rest = sum / size * (row == column ? 1 + RIDGE : 1) - Vectors.dot(factor[row], factor[column]);
                factor[row][column] = row == column ? Math.sqrt(rest) : rest / factor[column][column];
            }
        }
        double[] terms = new double[1 + count];
        edge = Math.max(
                count + 3 * Math.sqrt(2.0 * count) + 3,
                points.stream()
                        .mapToDouble(point -> distance(point, terms))
                        .max()
                        .orElseThrow());
    }

    /** The places at which some points differ. */
    static int[] varying(List<double[]> points) {
        return IntStream.range(0, points.get(0).length)
                .filter(at -> points.stream().anyMatch(point -> point[at] != points.get(0)[at]))
                .toArray();
    }

    int terms() {
        return 1 + varying.length;
    }

    /** Writes a point's terms, as far as the edge, and returns its {@link Evidence#strain}. */
    double write(double[] point, double[] terms) {
        double strain = distance(point, terms) / edge;
        for (int term = 1; strain > 1 && term < terms.length; term++) {
            terms[term] /= Math.sqrt(strain);
        }
        for (int at = 0, next = 0; at < point.length; at++) {
            if (next < varying.length && varying[next] == at) {
                next++;
            } else if (point[at] != means[at]) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return strain;
    }

    private double distance(double[] point, double[] terms) {
        terms[0] = 1;
        double squares = 0;
        for (int row = 0; row < varying.length; row++) {
            double rest = point[varying[row]] - means[varying[row]];
            for (int column = 0; column < row; column++) {
                rest -= factor[row][column] * terms[1 + column];
            }
            terms[1 + row] = rest / factor[row][row];
            squares += terms[1 + row] * terms[1 + row];
        }
        return squares;
    }
}
