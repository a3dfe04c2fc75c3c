package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;

/** The paper's price step: λ + η·excess, projected onto the non-negative part of a ball (24). */
public final class ProjectedPrices implements Prices {
    private final double[] gains;
    private final double radius;
    private double[] values;

    /** Prices within a radius, which may be infinite. Each limit's step is multiplied by its gain: 1 in the paper. */
    public ProjectedPrices(double[] start, double[] gains, double radius) {
        this.gains = gains;
        this.radius = radius;
        this.values = project(start, radius);
    }

    @Override
    public double[] values(Step step) {
        return values.clone();
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        Vectors.addScaled(values, step.size(), Vectors.of(gains.length, limit -> gains[limit] * excess[limit]));
        values = project(values, radius);
    }

    @Override
    public void persist(CheckpointStore store) {
        store.keep("values", values);
    }

    /** The nearest point with no negative entry and a length of at most the radius. */
    static double[] project(double[] prices, double radius) {
        double[] positive = Vectors.of(prices.length, limit -> Math.max(0, prices[limit]));
        double length = Math.sqrt(Vectors.dot(positive, positive));
        return length > radius ? Vectors.of(positive.length, limit -> positive[limit] * radius / length) : positive;
    }
}
