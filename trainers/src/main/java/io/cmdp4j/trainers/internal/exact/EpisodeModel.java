package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;

/**
 * Exact solutions on the {@link ListedModel} of an {@link EpisodeEnvironment}. Its states are in the order of their
 * periods, and one in which the episode is over has no outcome, so a single pass forward or backward does.
 */
final class EpisodeModel {
    private EpisodeModel() {}

    /** How often each pair is expected to occur in an episode. */
    static double[] occupation(ListedModel model, double[] policy) {
        double[] mass = Arrays.copyOf(model.startChances(), model.states());
        double[] occupation = new double[model.pairs()];
        for (int state = 0; state < mass.length; state++) {
            for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                occupation[pair] = mass[state] * policy[pair];
                if (occupation[pair] > 0) {
                    model.spread(pair, occupation[pair], mass);
                }
            }
        }
        return occupation;
    }

    /** Each state's expected cost until the end, under a policy. */
    static double[] values(ListedModel model, double[] policy, double[] costs) {
        double[] values = new double[model.states()];
        for (int state = values.length - 1; state >= 0; state--) {
            for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                values[state] += policy[pair] * (costs[pair] + model.expect(pair, values));
            }
        }
        return values;
    }

    /** Writes each state's best action, and returns the expected cost of an episode under them. */
    static double solve(ListedModel model, double[] costs, int[] actions) {
        double[] values = new double[model.states()];
        for (int state = values.length - 1; state >= 0; state--) {
            double least = Double.POSITIVE_INFINITY;
            for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                double value = costs[pair] + model.expect(pair, values);
                if (value < least) {
                    least = value;
                    actions[state] = model.action(pair);
                }
            }
            values[state] = least;
        }
        return Vectors.dot(model.startChances(), values);
    }
}
