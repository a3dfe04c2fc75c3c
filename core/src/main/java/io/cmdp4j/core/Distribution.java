package io.cmdp4j.core;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A distribution on 0, 1, 2, …, sampled by inversion so that a larger draw never gives a smaller value. */
public final class Distribution {
    private final double[] probabilities;
    private final double[] cumulative;
    /** For each equal slice of [0, 1), the first value whose cumulative probability reaches into it. */
    private final int[] guide;

    private final double mean;
    private final double variance;
    private final @Nullable String text;

    Distribution(double[] weights, @Nullable String text) {
        double total = Arrays.stream(weights).sum();
        if (!(total > 0 && Double.isFinite(total)) || Arrays.stream(weights).anyMatch(weight -> weight < 0)) {
            throw new InvalidInputException("A distribution's weights must be 0 or more, and not all 0.");
        }
        int size = weights.length;
        while (weights[size - 1] == 0) {
            size--;
        }
        // Left as they are when they sum to 1, so that writing and reading a distribution changes no bit.
        double divisor = Math.abs(total - 1) < 1e-12 ? 1 : total;
        this.text = text;
        probabilities = Arrays.stream(weights, 0, size).map(w -> w / divisor).toArray();
        mean = IntStream.range(0, size).mapToDouble(v -> v * probabilities[v]).sum();
        variance = IntStream.range(0, size)
                .mapToDouble(v -> (v - mean) * (v - mean) * probabilities[v])
                .sum();
        cumulative = probabilities.clone();
        for (int value = 1; value < size; value++) {
            cumulative[value] += cumulative[value - 1];
        }
        cumulative[size - 1] = Double.POSITIVE_INFINITY;
        guide = new int[Math.min(4096, Integer.highestOneBit(size) * 32)];
        for (int slice = 0, value = 0; slice < guide.length; slice++) {
            while (cumulative[value] <= (double) slice / guide.length) {
                value++;
            }
            guide[slice] = value;
        }
    }

    /**
     * Reads {@code 3}, {@code uniform 1..10}, {@code poisson 5}, {@code geometric 5} (the mean),
     * {@code negative_binomial 5 3} (mean and standard deviation) or {@code 0=0.2 1=0.5 2=0.3}; or a mixture of those,
     * such as {@code 0.8 of poisson 5 and 0.2 of 0}.
     */
    public static Distribution parse(String text) {
        return Key.distribution("The distribution", "").read(text);
    }

    /** The distribution in which each value's probability is proportional to the weight at its index. */
    public static Distribution ofWeights(double... weights) {
        return new Distribution(weights, null);
    }

    /** The value for a draw that is uniform on [0, 1). */
    public int sample(double draw) {
        int value = guide[(int) (draw * guide.length)];
        while (cumulative[value] <= draw) {
            value++;
        }
        return value;
    }

    /** The probability of exactly this value. */
    public double probability(int value) {
        return value >= 0 && value < probabilities.length ? probabilities[value] : 0;
    }

    /** The largest possible value. An endless tail is cut where less than 1e-12 remains. */
    public int max() {
        return probabilities.length - 1;
    }

    /** The expected value. */
    public double mean() {
        return mean;
    }

    /** The expected squared distance from the mean. */
    public double variance() {
        return variance;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Distribution that && Arrays.equals(probabilities, that.probabilities);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(probabilities);
    }

    /** Text from which {@link #parse} gives an equal distribution. */
    @Override
    public String toString() {
        if (text != null) {
            return text;
        }
        return IntStream.rangeClosed(0, max())
                .filter(value -> probabilities[value] > 0)
                .mapToObj(value -> value + "=" + probabilities[value])
                .collect(Collectors.joining(" "));
    }
}
