package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.Lagrangian;
import io.cmdp4j.trainers.internal.Stake;
import java.io.Serializable;
import java.util.function.IntFunction;

/** A {@link Column} with the replicates behind its usage, from which a mixture's error follows. */
public final class Measured implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Column column;
    /** For each of the column's limits, the usage in each replicate. */
    private final double[][] usage;

    private Measured(Column column, double[][] usage) {
        this.column = column;
        this.usage = usage;
    }

    /** A product's sample in the terms of its stake. */
    public static Measured of(Stake stake, Sample sample) {
        double[][] replicates = sample.replicates();
        return new Measured(
                Column.of(stake, sample.means()),
                stake.usages().stream()
                        .map(term -> Vectors.of(replicates.length, replicate -> term.of(replicates[replicate])))
                        .toArray(double[][]::new));
    }

    /** The sum over all products, in their order, with a usage for every limit. */
    static Measured sum(Lagrangian lagrangian, IntFunction<Measured> ofProduct) {
        double cost = 0;
        double[] means = new double[lagrangian.limits()];
        double[][] usage = new double[means.length][];
        for (int product = 0; product < lagrangian.products(); product++) {
            Measured own = ofProduct.apply(product);
            int[] limits = lagrangian.stakes().get(product).limits();
            cost += own.column.cost();
            for (int place = 0; place < limits.length; place++) {
                means[limits[place]] += own.column.usage(place);
            }
            own.addUsage(1, limits, usage);
        }
        return new Measured(new Column(cost, means), usage);
    }

    /** The means. */
    public Column column() {
        return column;
    }

    /** Adds the replicates, times a weight, to the rows of their limits. A row is made when it is first needed. */
    void addUsage(double weight, int[] limits, double[][] totals) {
        for (int place = 0; place < limits.length; place++) {
            if (totals[limits[place]] == null) {
                totals[limits[place]] = new double[usage[place].length];
            }
            Vectors.addScaled(totals[limits[place]], weight, usage[place]);
        }
    }
}
