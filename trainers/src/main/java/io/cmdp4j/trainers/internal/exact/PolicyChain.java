package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** One policy on a listed model, evaluated by sweeps where that is faster and they settle, and else by elimination. */
final class PolicyChain {
    /** Up to so many states elimination is the faster. */
    static final int FEW_STATES = 200;

    static final double TOLERANCE = 1e-12;

    private static final double MOST_WORK = 2e10;

    private final ListedModel model;
    private final double[] policy;
    private final double discount;
    private @Nullable StateElimination elimination;

    PolicyChain(ListedModel model, double[] policy, double discount) {
        this.model = model;
        this.policy = policy;
        this.discount = discount;
    }

    /** The sweeps worth trying on a model: none if it is small, and few if elimination can take over. */
    static FixedPointSweeps sweeps(ListedModel model, double discount, double tolerance) {
        int states = model.states();
        double most = states <= FEW_STATES
                ? 0
                : states <= StateElimination.MOST_STATES ? states : Math.min(100_000, MOST_WORK / model.transitions());
        return new FixedPointSweeps(discount, 1, tolerance, (int) most);
    }

    /** The occupation measure: the weight of each pair, from the start. */
    double[] occupation() {
        if (model.isEpisodic()) {
            return EpisodeModel.occupation(model, policy);
        }
        double[] mass = sweeps(model, discount, TOLERANCE)
                .masses((source, result) -> model.push(model.occupation(policy, source), result), model.states())
                .orElseGet(() -> elimination().occupation(discount));
        return model.occupation(policy, mass);
    }

    /** Each measure per period. */
    double[] measures() {
        return model.measures(occupation());
    }

    /** The solution of Bellman's or Poisson's equation, up to a constant. The guess is overwritten. */
    double[] values(double[] pairCosts, double[] guess) {
        if (model.isEpisodic()) {
            return EpisodeModel.values(model, policy, pairCosts);
        }
        double[] costs = byState(pairCosts);
        FixedPointSweeps.Operator backup = (source, result) -> {
            for (int state = 0; state < result.length; state++) {
                double later = 0;
                for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                    later += policy[pair] > 0 ? policy[pair] * model.expect(pair, source) : 0;
                }
                result[state] = costs[state] + discount * later;
            }
        };
        return sweeps(model, discount, TOLERANCE).values(backup, guess).isPresent() ? guess : biases(pairCosts);
    }

    /** Each state's long-run average cost; 0 under a discount. */
    double[] gains(double[] pairCosts) {
        return elimination().gains(byState(pairCosts));
    }

    /** Each state's expected total of cost less gain, which under a discount is its value. */
    double[] biases(double[] pairCosts) {
        double[] costs = byState(pairCosts);
        Vectors.addScaled(costs, -1, elimination().gains(costs));
        double[] biases = elimination().values(costs);
        Vectors.addScaled(biases, -1, elimination().gains(biases));
        return biases;
    }

    private double[] byState(double[] pairCosts) {
        double[] costs = new double[model.states()];
        for (int state = 0; state < costs.length; state++) {
            for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                costs[state] += policy[pair] * pairCosts[pair];
            }
        }
        return costs;
    }

    private StateElimination elimination() {
        if (elimination == null) {
            if (model.states() > StateElimination.MOST_STATES) {
                throw FixedPointSweeps.unsettled(model.name(), model.states());
            }
            double[][] moves = new double[model.states()][model.states()];
            for (int state = 0; state < moves.length; state++) {
                for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                    if (policy[pair] > 0) {
                        model.spread(pair, discount * policy[pair], moves[state]);
                    }
                }
            }
            elimination = new StateElimination(moves, discount);
        }
        return elimination;
    }
}
