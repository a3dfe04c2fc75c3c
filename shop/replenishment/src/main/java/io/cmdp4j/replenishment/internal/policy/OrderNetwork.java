package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Feature;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.NetworkPolicy;
import java.io.Serializable;

/**
 * The policy network of all series.
 *
 * @param policy from the {@link NetworkInputs} to a logit for each action of the {@link OrderGrid}
 */
public record OrderNetwork(NetworkPolicy policy) implements Serializable {
    /** The order is for the mean of the best action and so many on each side, by their probabilities. */
    public static final int NEIGHBOURS = 3;

    /** The units that a row of logits asks for. Averaging makes orders finer than the grid, and steadier. */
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
        return new Sent(policy.encoder().means(), policy.encoder().factors(), policy.network());
    }

    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    private record Sent(double[] means, double[] factors, Network network) implements Serializable {
        private Object readResolve() {
            return new OrderNetwork(new NetworkPolicy(
                    new Encoder(Feature.each(means.length), means, factors), network, true, ActionMask.ALL));
        }
    }
}
