package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.trainers.internal.Stake;
import java.io.Serializable;

/** What one way of running a {@link Menu}'s products costs, and how much of each of the menu's limits it uses. */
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
    public static Column of(Stake stake, double[] measures) {
        return new Column(
                stake.cost().of(measures),
                stake.usages().stream().mapToDouble(usage -> usage.of(measures)).toArray());
    }

    /** The cost. */
    public double cost() {
        return cost;
    }

    /** The usage of the menu's limit with this place in its list. */
    public double usage(int place) {
        return usage[place];
    }

    /** Σ price·usage, where {@code limits} gives the index in {@code prices} of each usage. */
    double charge(int[] limits, double[] prices) {
        double sum = 0;
        for (int place = 0; place < limits.length; place++) {
            sum += prices[limits[place]] * usage[place];
        }
        return sum;
    }

    Column withCost(double other) {
        return new Column(other, usage);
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
