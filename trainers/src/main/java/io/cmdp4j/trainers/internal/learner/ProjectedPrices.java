package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.Arrays;

/** The paper's price step: λ + η·excess, projected onto the non-negative part of a ball (24). */
public final class ProjectedPrices implements Prices {
    private final double[] gains;
    private final double radius;
    private final double lookahead;
    private final double[] lastMoves;
    private double[] values;

    /** Prices within a radius, which may be infinite. Each limit's step is multiplied by its gain: 1 in the paper. */
    public ProjectedPrices(double[] start, double[] gains, double radius) {
        this(start, gains, radius, 0);
    }

    /** The same, but the policy is shown the prices as they will be so many rounds on, which damps their swings. */
    public ProjectedPrices(double[] start, double[] gains, double radius, double lookahead) {
        this.lookahead = lookahead;
        lastMoves = new double[start.length];
        this.gains = gains;
        this.radius = radius;
        this.values = project(start, radius);
    }

    @Override
    public double[] values(Step step) {
        return lookahead == 0
                ? values.clone()
                : project(Vectors.of(values.length, limit -> values[limit] + lookahead * lastMoves[limit]), radius);
    }

    @Override
    public void step(Step step, double[] excess, RoundTotals totals) {
        Arrays.setAll(lastMoves, limit -> step.size() * (gains[limit] * excess[limit]));
        Vectors.addScaled(values, 1, lastMoves);
        values = project(values, radius);
    }

    @Override
    public void scale(double[] factors) {
        values = project(Vectors.of(values.length, limit -> values[limit] * factors[limit]), radius);
    }

    @Override
    public void persist(CheckpointStore store) {
        store.keep("values", values);
        store.keepOrZero("last_moves", lastMoves);
    }

    /** The nearest point with no negative entry and a length of at most the radius. */
    static double[] project(double[] prices, double radius) {
        double[] positive = Vectors.of(prices.length, limit -> Math.max(0, prices[limit]));
        double length = Math.sqrt(Vectors.dot(positive, positive));
        return length > radius ? Vectors.of(positive.length, limit -> positive[limit] * radius / length) : positive;
    }
}
