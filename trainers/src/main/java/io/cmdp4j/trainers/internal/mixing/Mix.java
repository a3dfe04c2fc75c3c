package io.cmdp4j.trainers.internal.mixing;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A solution of the mixing programme. Where the limits cannot all be met, it is one that comes closest. */
public final class Mix {
    private final List<double[]> weights;
    private final double[] prices;
    private final boolean feasible;

    /** The prices of every group of menus that limits tie together, feasible or not. */
    private final double[] groupPrices;
    /** The menus whose group cannot keep its limits. */
    private final BitSet stuck;

    /** The solution for one group. */
    Mix(List<double[]> weights, double[] prices, boolean feasible) {
        this(weights, prices, prices, feasible, new BitSet());
        stuck.set(0, feasible ? 0 : weights.size());
    }

    Mix(List<double[]> weights, double[] prices, double[] groupPrices, boolean feasible, BitSet stuck) {
        this.weights = weights;
        this.prices = prices;
        this.groupPrices = groupPrices;
        this.feasible = feasible;
        this.stuck = stuck;
    }

    /** The same solution with other weights. */
    Mix withWeights(List<double[]> others) {
        return new Mix(others, prices, groupPrices, feasible, stuck);
    }

    /** What a menu's party is told. A limit that another group cannot keep is no concern of its own. */
    Quote quote(int menu) {
        return new Quote(stuck.get(menu) ? 0 : 1, groupPrices, support(menu));
    }

    /** The weight of each column of a menu. */
    public double[] weights(int menu) {
        return weights.get(menu);
    }

    /** The columns of a menu that have a weight. */
    public List<Integer> support(int menu) {
        double[] ofMenu = weights.get(menu);
        return IntStream.range(0, ofMenu.length)
                .filter(column -> ofMenu[column] > 0)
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

    /** With {@link #prices()}, the weight of cost in judging whether a new column would help: 0 until it is feasible. */
    public double costWeight() {
        return feasible ? 1 : 0;
    }
}
