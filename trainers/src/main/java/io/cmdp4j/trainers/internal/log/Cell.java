package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.replay.Evidence;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some points that lie together, within which a value is taken to be linear or quadratic. Its terms are 1, the numbers
 * that vary and perhaps their products, turned so that they are uncorrelated and have a deviation of 1.
 */
final class Cell {
    /** Added to each variance, as a share of it. Numbers that always move together then count as one. */
    private static final double RIDGE = 1e-3;
    /** A term that adds less variance, such as the square of a number with two values, is left at 0. */
    private static final double LEAST_VARIANCE = 0.01;
    /** With more numbers that vary, the only products are their squares. */
    private static final int MOST_MULTIPLIED = 6;
    /** The place of its first term among those of all cells. */
    final int first;

    final int size;
    private final double[] example;
    private final int[] varying;
    private final int terms;
    private final Whitening ofNumbers;
    private final Whitening ofTerms;
    /** The squared distance within which its own points lie, or nearly all of a normal distribution's. */
    private final double edge;

    Cell(List<double[]> points, int first, boolean quadratic) {
        this.first = first;
        size = points.size();
        example = points.get(0);
        varying = varying(points);
        terms = terms(varying.length, quadratic);
        ofNumbers = new Whitening(points.stream().map(this::numbers).toList(), RIDGE, 0);
        List<double[]> turned =
                points.stream().map(this::numbers).map(ofNumbers::of).toList();
        ofTerms = new Whitening(turned.stream().map(this::withProducts).toList(), 0, LEAST_VARIANCE);
        edge = Math.max(
                varying.length + 3 * Math.sqrt(2.0 * varying.length) + 3,
                turned.stream().mapToDouble(own -> Vectors.dot(own, own)).max().orElseThrow());
    }

    /** The places at which some points differ. */
    static int[] varying(List<double[]> points) {
        return IntStream.range(0, points.get(0).length)
                .filter(at -> points.stream().anyMatch(point -> point[at] != points.get(0)[at]))
                .toArray();
    }

    static int terms(int varying, boolean quadratic) {
        return 1 + varying + (!quadratic ? 0 : varying > MOST_MULTIPLIED ? varying : varying * (varying + 1) / 2);
    }

    int terms() {
        return terms;
    }

    /** A point's {@link Evidence#strain}. */
    double strain(double[] point) {
        for (int at = 0, next = 0; at < point.length; at++) {
            if (next < varying.length && varying[next] == at) {
                next++;
            } else if (point[at] != example[at]) {
                return Double.POSITIVE_INFINITY;
            }
        }
        double[] turned = ofNumbers.of(numbers(point));
        return Vectors.dot(turned, turned) / edge;
    }

    /** A point's terms. Beyond the edge they stay as they are there. */
    double[] terms(double[] point) {
        double[] turned = ofNumbers.of(numbers(point));
        double beyond = Math.sqrt(Math.max(1, Vectors.dot(turned, turned) / edge));
        Arrays.setAll(turned, at -> turned[at] / beyond);
        return Vectors.joined(new double[] {1}, ofTerms.of(withProducts(turned)));
    }

    private double[] numbers(double[] point) {
        return Vectors.of(varying.length, at -> point[varying[at]]);
    }

    private double[] withProducts(double[] numbers) {
        double[] all = Arrays.copyOf(numbers, terms - 1);
        for (int row = 0, at = numbers.length; at < all.length; row++) {
            for (int column = numbers.length > MOST_MULTIPLIED ? row : 0; column <= row; column++) {
                all[at++] = numbers[row] * numbers[column];
            }
        }
        return all;
    }
}
