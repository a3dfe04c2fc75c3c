package io.cmdp4j.trainers.internal.rules;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.ProductTerms;
import io.cmdp4j.trainers.internal.lp.Column;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A {@link Column} with the replicates behind its usage, from which a mixture's error follows. */
public final class SampledColumn implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Column column;
    /** For each of the column's limits, the usage in each replicate. */
    private final double[][] usage;

    /** That of one policy on one product. A sum or a mixture has 0. */
    private final double costError;

    private SampledColumn(Column column, double[][] usage, double costError) {
        this.costError = costError;
        this.column = column;
        this.usage = usage;
    }

    /** A product's sample in the terms of its terms. */
    public static SampledColumn of(ProductTerms terms, Sample sample) {
        double[][] replicates = sample.replicates();
        return new SampledColumn(
                Column.of(terms, sample.means()),
                terms.usages().stream()
                        .map(term -> Vectors.of(replicates.length, replicate -> term.of(replicates[replicate])))
                        .toArray(double[][]::new),
                Sample.standardError(Vectors.of(
                        replicates.length,
                        replicate -> Column.of(terms, replicates[replicate]).cost())));
    }

    /** The sum over all products, in their order, with a usage for every limit. */
    public static SampledColumn sum(Lagrangian lagrangian, IntFunction<SampledColumn> ofProduct) {
        double cost = 0;
        double[] means = new double[lagrangian.limits()];
        double[][] usage = new double[means.length][];
        for (int product = 0; product < lagrangian.products(); product++) {
            SampledColumn own = ofProduct.apply(product);
            int[] limits = lagrangian.productTerms().get(product).limits();
            cost += own.column.cost();
            for (int place = 0; place < limits.length; place++) {
                means[limits[place]] += own.column.usage(place);
            }
            own.addUsage(1, limits, usage);
        }
        return new SampledColumn(new Column(cost, means), usage, 0);
    }

    /** The column of a mixture, from its members' on common random numbers. */
    public static SampledColumn mixed(double[] weights, List<SampledColumn> members) {
        double[][] usage = new double[members.get(0).usage.length][];
        int[] places = IntStream.range(0, usage.length).toArray();
        IntStream.range(0, weights.length)
                .forEach(member -> members.get(member).addUsage(weights[member], places, usage));
        double[] costs =
                Vectors.of(weights.length, member -> members.get(member).column.cost());
        double[] means = Vectors.of(usage.length, place -> Vectors.mean(usage[place]));
        return new SampledColumn(new Column(Vectors.dot(weights, costs), means), usage, 0);
    }

    /** The means. */
    public Column column() {
        return column;
    }

    /** The means, with so many standard errors added to the cost and to each usage. */
    public Column raisedBy(double errors) {
        return errors == 0
                ? column
                : column.plus(
                        errors,
                        new Column(costError, Vectors.of(usage.length, place -> Sample.standardError(usage[place]))));
    }

    /** Adds the replicates, times a weight, to the rows of their limits. A row is made when it is first needed. */
    public void addUsage(double weight, int[] limits, double[][] totals) {
        for (int place = 0; place < limits.length; place++) {
            if (totals[limits[place]] == null) {
                totals[limits[place]] = new double[usage[place].length];
            }
            Vectors.addScaled(totals[limits[place]], weight, usage[place]);
        }
    }
}
