package io.cmdp4j.envs.wards;

import io.cmdp4j.core.internal.ActionChances;
import io.cmdp4j.core.internal.SparsePolicy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;

/** The modified cμ or max-pressure rule: own wards first, then the overflows of most weight up to a cost threshold. */
final class PriorityRule implements SparsePolicy {
    private final Overflows overflows;
    private final boolean byQueue;
    private final double threshold;
    private final double[] waitingCosts;
    private final double[] discharges;
    private final double[][] overflowCosts;

    PriorityRule(Wards wards, boolean byQueue, double threshold) {
        overflows = wards.overflows();
        this.byQueue = byQueue;
        this.threshold = threshold;
        waitingCosts = Vectors.unboxed(wards.parameters().get(Wards.WAITING_COSTS));
        discharges = Vectors.unboxed(wards.parameters().get(Wards.DISCHARGE_PROBABILITIES));
        overflowCosts = wards.parameters().get(Wards.OVERFLOW_COSTS).stream()
                .map(Vectors::unboxed)
                .toArray(double[][]::new);
    }

    @Override
    public int actionCount() {
        return overflows.count();
    }

    @Override
    public ActionChances options(double[] state) {
        return ActionChances.only(act(state, 0));
    }

    @Override
    public int act(double[] state, double draw) {
        int best = 0;
        double bestWeight = 0;
        double bestCost = 0;
        for (int action : overflows.allowed(state, true)) {
            double weight = 0;
            double cost = 0;
            for (int ward = 0; ward < discharges.length; ward++) {
                int[] intake = overflows.intake(action, ward);
                for (int queue = 0; queue < discharges.length && intake[discharges.length] > 0; queue++) {
                    weight += intake[queue] * waitingCosts[queue] * discharges[ward] * (byQueue ? state[queue] : 1);
                    cost += intake[queue] * overflowCosts[queue][ward];
                }
            }
            boolean better = weight > bestWeight * (1 + 1e-9) || (weight >= bestWeight * (1 - 1e-9) && cost < bestCost);
            if (better && cost <= threshold * (1 + 1e-9)) {
                best = action;
                bestWeight = weight;
                bestCost = cost;
            }
        }
        return best;
    }

    @Override
    public String toString() {
        return (byQueue ? "max-pressure" : "cμ") + ", Θ = " + Words.rounded(threshold, 6);
    }
}
