package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.internal.CheckedEnvironment;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Trusted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the numbers of a state that may be categories, such as the cell of a grid. A network learns little from their
 * size, so it gets an indicator for each value as well.
 */
final class Categories {
    private static final int MOST_INDICATORS = 1024;

    private Categories() {}

    /**
     * For each number, how many values from 0 on get an indicator. It is none if the environment has features of its
     * own, or is one of ours. Otherwise a number with named values gets them, and one that was always whole and small.
     */
    static double[] counts(Environment environment, List<double[]> seen) {
        List<String> names = EpisodeEnvironment.withoutPeriod(environment.stateNames());
        double[] counts = new double[names.size()];
        Environment own = CheckedEnvironment.unwrapped(environment);
        if (own instanceof Trusted || !environment.features().equals(Feature.each(counts.length))) {
            return counts;
        }
        int left = MOST_INDICATORS;
        for (int index = 0; index < counts.length; index++) {
            int place = index;
            double[] values = seen.stream().mapToDouble(state -> state[place]).toArray();
            double highest = Arrays.stream(values).max().orElse(0);
            boolean whole = Arrays.stream(values).allMatch(value -> value >= 0 && value == Math.rint(value));
            // Up to a power of two, since a short look does not reach every value.
            int count = environment.valueNames().containsKey(names.get(index))
                    ? environment
                            .valueNames()
                            .getOrDefault(names.get(index), List.of())
                            .size()
                    : whole && highest > 1 && highest < left ? 2 * Integer.highestOneBit((int) highest) : 0;
            counts[index] = count <= left ? count : 0;
            left -= (int) counts[index];
        }
        return counts;
    }

    /** The features, and after them the indicators. */
    static List<Feature> added(List<Feature> features, double[] counts) {
        return Stream.concat(
                        features.stream(),
                        IntStream.range(0, counts.length)
                                .boxed()
                                .flatMap(index -> IntStream.range(0, (int) counts[index])
                                        .mapToObj(value -> Feature.indicator(index, value))))
                .toList();
    }
}
