package io.cmdp4j.trainers.internal.lagrangian;

import java.io.Serializable;
import java.util.List;

/**
 * One product's part in a {@link Lagrangian}. It is all that the product needs to know of the others.
 *
 * @param cost its part in the objective
 * @param usages its parts in the limits that it counts toward, by rising index
 * @param measures the number of measures
 */
public record ProductTerms(Lagrangian.Term cost, List<Lagrangian.Term> usages, int measures) implements Serializable {

    /** The indices of its limits. */
    public int[] limits() {
        return usages.stream().mapToInt(Lagrangian.Term::limit).toArray();
    }

    /** The weight of each measure in costWeight·cost + Σ price·usage. */
    public double[] weights(double costWeight, double[] prices) {
        double[] weights = new double[measures];
        weights[cost.measure()] = costWeight * cost.weight();
        for (Lagrangian.Term usage : usages) {
            weights[usage.measure()] += prices[usage.limit()] * usage.weight();
        }
        return weights;
    }
}
