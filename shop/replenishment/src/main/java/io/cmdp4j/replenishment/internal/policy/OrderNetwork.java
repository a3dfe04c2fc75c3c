package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Feature;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The policy network of all series.
 *
 * @param inputs what it sees
 * @param recent the names of the {@link RecentSales} among that
 * @param policy from all that to a logit for each action of the {@link OrderGrid}
 */
public record OrderNetwork(NetworkInputs inputs, List<String> recent, NetworkPolicy policy) implements Serializable {
    /** The order is for the mean of the best action and so many on each side, by their probabilities. */
    public static final int NEIGHBOURS = 3;
    /** An action whose logit is so far below the best changes no order. */
    private static final float NEGLIGIBLE = 20;

    /** The same with other weights. */
    public OrderNetwork with(Network weights) {
        return new OrderNetwork(inputs, recent, new NetworkPolicy(policy.encoder(), weights, true, ActionMask.ALL));
    }

    /** Whether an order has a cost or a minimum, so that half of one is no compromise between one and none. */
    public static boolean isAllOrNothing(StockModel model, double[] costs) {
        return costs[Quantities.ORDERS] > 0 || model.leastOrder() > model.pack();
    }

    /** What no order counts as in a mean: as far below the need for one pack as that for two is above. */
    static double noNeed(StockModel model) {
        return (model.resolution() - model.pack()) / 2;
    }

    /**
     * The units that a row of logits asks for, where the network sees the sales: the mean of all actions by their
     * probabilities. The logits turn into the slope of that mean in each of them.
     */
    static double meanNeed(OrderGrid grid, StockModel model, boolean allOrNothing, float[] logits, int from) {
        float best = logits[from];
        for (int action = 1; action < OrderGrid.ACTIONS; action++) {
            best = logits[from + action] > best && grid.allows(action) ? logits[from + action] : best;
        }
        double weights = 0;
        double need = 0;
        for (int action = 1; action < OrderGrid.ACTIONS; action++) {
            float gap = logits[from + action] - best;
            logits[from + action] = gap > -NEGLIGIBLE && grid.allows(action) ? (float) Math.exp(gap) : 0;
            weights += logits[from + action];
            need += logits[from + action] * grid.need(action);
        }
        double none = Math.exp(logits[from] - best);
        if (allOrNothing && none >= weights) {
            Arrays.fill(logits, from, from + OrderGrid.ACTIONS, 0);
            return 0;
        }
        logits[from] = allOrNothing ? 0 : (float) none;
        weights += logits[from];
        double mean = (need + logits[from] * noNeed(model)) / weights;
        for (int action = 0; action < OrderGrid.ACTIONS; action++) {
            logits[from + action] *= (float) (((action == 0 ? noNeed(model) : grid.need(action)) - mean) / weights);
        }
        return mean;
    }

    /** The same where it does not: the mean near the best action. */
    static double need(OrderGrid grid, float[] logits, int from) {
        int best = 0;
        for (int action = 1; action < OrderGrid.ACTIONS; action++) {
            best = logits[from + action] > logits[from + best] && grid.allows(action) ? action : best;
        }
        if (best == 0) {
            return 0;
        }
        double weights = 0;
        double need = 0;
        for (int action = Math.max(1, best - NEIGHBOURS);
                action <= Math.min(OrderGrid.ACTIONS - 1, best + NEIGHBOURS);
                action++) {
            double weight = grid.allows(action) ? Math.exp(logits[from + action] - logits[from + best]) : 0;
            weights += weight;
            need += weight * grid.need(action);
        }
        return need / weights;
    }

    private Object writeReplace() {
        return new Sent(
                inputs, recent, policy.encoder().means(), policy.encoder().factors(), policy.network());
    }

    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    private record Sent(NetworkInputs inputs, List<String> recent, double[] means, double[] factors, Network network)
            implements Serializable {
        private Object readResolve() {
            return new OrderNetwork(
                    inputs,
                    recent,
                    new NetworkPolicy(
                            new Encoder(Feature.each(means.length), means, factors), network, true, ActionMask.ALL));
        }
    }
}
