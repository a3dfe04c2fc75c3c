package io.cmdp4j.planning.internal.policy;

import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.planning.internal.stock.OrderState;
import java.util.function.Function;

/**
 * The policy network of all series.
 *
 * @param policy from the {@link NetworkInputs} to a logit for each action of the {@link OrderGrid}
 */
public record OrderNetwork(NetworkPolicy policy) {
    /** The order is for the mean of the best action and so many on each side, by their probabilities. */
    public static final int NEIGHBOURS = 3;

    /** For one thread: the way to order of a series with any rule set of rules. */
    public Function<RuleSet, OrderingPolicy.Orderer> orderers() {
        ForwardPass forward = new ForwardPass(policy.network(), 1);
        double[] inputs = new double[NetworkInputs.COUNT];
        float[] encoded = new float[NetworkInputs.COUNT];
        return ruleSet -> (state, costs) -> {
            double[] rule = ruleSet.rules().get(ruleSet.cheapest(costs));
            RuleOrder ruleOrder = RuleOrder.of(rule, state);
            NetworkInputs.write(state, costs, rule, ruleOrder, inputs);
            policy.encoder().encode(inputs, encoded, 0);
            return order(state, OrderGrid.of(state, ruleOrder), forward.outputs(encoded, 0, 1));
        };
    }

    /** Averaging makes orders finer than the grid, and steadier than the best logit alone. */
    private static double order(OrderState state, OrderGrid grid, float[] logits) {
        int best = 0;
        for (int action = 1; action < OrderGrid.ACTIONS; action++) {
            best = logits[action] > logits[best] && grid.allows(action) ? action : best;
        }
        if (best == 0) {
            return 0;
        }
        double weights = 0;
        double need = 0;
        for (int action = Math.max(1, best - NEIGHBOURS);
                action <= Math.min(OrderGrid.ACTIONS - 1, best + NEIGHBOURS);
                action++) {
            double weight = grid.allows(action) ? Math.exp(logits[action] - logits[best]) : 0;
            weights += weight;
            need += weight * grid.need(action);
        }
        return state.model().orderFor(need / weights);
    }
}
