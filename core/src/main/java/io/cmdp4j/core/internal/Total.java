package io.cmdp4j.core.internal;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A measure over several products as a weighted sum: weights of 1, or shares where the measure is an average. */
public final class Total {
    private final int measure;
    private final int[] products;
    private final double[] weights;

    private Total(Problem problem, String measureName, int[] products) {
        this.measure = problem.measureIndex(measureName);
        this.products = products;
        List<OptionalDouble> shares = Arrays.stream(products)
                .mapToObj(product -> problem.environments().get(product).weightInAverage(measureName))
                .toList();
        double sum = shares.stream().mapToDouble(share -> share.orElse(0)).sum();
        weights = shares.stream()
                .mapToDouble(share -> share.isEmpty() ? 1 : sum > 0 ? share.getAsDouble() / sum : 1.0 / products.length)
                .toArray();
    }

    /** The measure over all products. */
    public static Total of(Problem problem, String measure) {
        return new Total(
                problem,
                measure,
                IntStream.range(0, problem.environments().size()).toArray());
    }

    /** What a constraint limits. */
    public static Total of(Problem problem, Constraint constraint) {
        if (constraint.members().isEmpty()) {
            return of(problem, constraint.measure());
        }
        int[] products = constraint.members().stream()
                .mapToInt(problem::productIndex)
                .distinct()
                .sorted()
                .toArray();
        return new Total(problem, constraint.measure(), products);
    }

    /** The index of the measure. */
    public int measure() {
        return measure;
    }

    /** How many products count toward it. */
    public int size() {
        return products.length;
    }

    /** The index, in the problem, of the product in a term. */
    public int product(int term) {
        return products[term];
    }

    /** The weight of a term. */
    public double weight(int term) {
        return weights[term];
    }

    /** The total, given every product's measures. */
    public double valueOf(IntFunction<double[]> measuresOfProduct) {
        double sum = 0;
        for (int term = 0; term < products.length; term++) {
            sum += weights[term] * measuresOfProduct.apply(products[term])[measure];
        }
        return sum;
    }
}
