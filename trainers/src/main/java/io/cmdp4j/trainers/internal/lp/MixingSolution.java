package io.cmdp4j.trainers.internal.lp;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A solution of the mixing programme. Where the limits cannot all be met, it is one that comes closest. */
public final class MixingSolution {
    private final List<double[]> weights;
    private final double[] prices;
    private final boolean feasible;

    /** The prices of every group of column sets that limits tie together, feasible or not. */
    private final double[] groupPrices;
    /** The column sets whose group cannot keep its limits. */
    private final BitSet stuck;

    /** The solution for one group. */
    MixingSolution(List<double[]> weights, double[] prices, boolean feasible) {
        this(weights, prices, prices, feasible, new BitSet());
        stuck.set(0, feasible ? 0 : weights.size());
    }

    MixingSolution(List<double[]> weights, double[] prices, double[] groupPrices, boolean feasible, BitSet stuck) {
        this.weights = weights;
        this.prices = prices;
        this.groupPrices = groupPrices;
        this.feasible = feasible;
        this.stuck = stuck;
    }

    /** The same solution with other weights. */
    MixingSolution withWeights(List<double[]> others) {
        return new MixingSolution(others, prices, groupPrices, feasible, stuck);
    }

    /** What a column set's group is told. A limit that another group cannot keep is no concern of its own. */
    public DualPrices duals(int set) {
        return new DualPrices(stuck.get(set) ? 0 : 1, groupPrices, support(set));
    }

    /** The weight of each column of a column set. */
    public double[] weights(int set) {
        return weights.get(set);
    }

    /** The columns of a column set that have a weight. */
    public List<Integer> support(int set) {
        double[] ofSet = weights.get(set);
        return IntStream.range(0, ofSet.length)
                .filter(column -> ofSet[column] > 0)
                .boxed()
                .toList();
    }

    /** Each limit's price. Where the mix is not feasible, they weigh the excesses against one another instead. */
    public double[] prices() {
        return prices.clone();
    }

    /** Whether it keeps every limit. */
    public boolean isFeasible() {
        return feasible;
    }

    /** With {@link #prices()}, the weight of cost in judging whether a new column helps: 0 until it is feasible. */
    public double costWeight() {
        return feasible ? 1 : 0;
    }
}
