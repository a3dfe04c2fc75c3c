package io.cmdp4j.trainers.internal.lp;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.ProductTerms;
import java.io.Serializable;

/** What one way of running a {@link ColumnSet}'s products costs, and how much of each of their limits it uses. */
public final class Column implements Serializable {
    private static final long serialVersionUID = 1L;
    private final double cost;
    private final double[] usage;

    /** Takes over the array. */
    public Column(double cost, double[] usage) {
        this.cost = cost;
        this.usage = usage;
    }

    /** The column of a product with these measures. */
    public static Column of(ProductTerms terms, double[] measures) {
        return new Column(
                terms.cost().of(measures),
                terms.usages().stream().mapToDouble(usage -> usage.of(measures)).toArray());
    }

    /** The cost. */
    public double cost() {
        return cost;
    }

    /** The usage of the column set's limit with this place in its list. */
    public double usage(int place) {
        return usage[place];
    }

    /** Σ price·usage, where {@code limits} gives the index in {@code prices} of each usage. */
    public double charge(int[] limits, double[] prices) {
        double sum = 0;
        for (int place = 0; place < limits.length; place++) {
            sum += prices[limits[place]] * usage[place];
        }
        return sum;
    }

    /** This column with a multiple of another added. */
    public Column plus(double factor, Column other) {
        return new Column(
                cost + factor * other.cost,
                Vectors.of(usage.length, place -> usage[place] + factor * other.usage[place]));
    }

    /** This column at a higher cost. */
    public Column plusCost(double more) {
        return new Column(cost + more, usage);
    }

    boolean isNoWorseThan(Column other) {
        for (int place = 0; place < usage.length; place++) {
            if (usage[place] > other.usage[place]) {
                return false;
            }
        }
        return cost <= other.cost;
    }
}
