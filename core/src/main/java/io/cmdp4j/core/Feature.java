package io.cmdp4j.core;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A number derived from a state: the sum of a run of its numbers, or whether that sum has a given value. Features are
 * data and not code, so that a stored or exported policy can carry them.
 *
 * @param from the index of the first number of the run
 * @param to the index after its last
 * @param indicates if present, the feature is 1 where the sum equals this value and 0 elsewhere
 */
public record Feature(int from, int to, OptionalDouble indicates) {
    /** Checks that the run is not reversed. */
    public Feature {
        if (from < 0 || to < from) {
            throw new InvalidInputException("A feature cannot sum the state from index " + from + " to " + to + ".");
        }
    }

    /** One number of the state. */
    public static Feature of(int index) {
        return sum(index, index + 1);
    }

    /** Each number of a state of this width by itself. */
    public static List<Feature> each(int width) {
        return IntStream.range(0, width).mapToObj(Feature::of).toList();
    }

    /** The sum of the state's numbers from one index up to, but without, another. */
    public static Feature sum(int from, int to) {
        return new Feature(from, to, OptionalDouble.empty());
    }

    /** 1 where a number of the state has the value, else 0. Suits categories such as the weekday. */
    public static Feature indicator(int index, double value) {
        return new Feature(index, index + 1, OptionalDouble.of(value));
    }

    /** The feature's value in a state. */
    public double valueIn(double[] state) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += state[i];
        }
        if (indicates.isPresent()) {
            return sum == indicates.getAsDouble() ? 1 : 0;
        }
        return sum;
    }
}
