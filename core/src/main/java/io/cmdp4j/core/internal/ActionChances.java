package io.cmdp4j.core.internal;

import io.cmdp4j.core.Policy;
import java.util.stream.IntStream;

/**
 * The actions that a policy may take in one state, with their probabilities.
 *
 * <p>It is how a policy answers that has too many actions for an array over all of them.
 */
public final class ActionChances {
    private final int[] actions;
    private final double[] chances;

    /** Takes over the arrays. */
    public ActionChances(int[] actions, double[] chances) {
        this.actions = actions;
        this.chances = chances;
    }

    /** One action for certain. */
    public static ActionChances only(int action) {
        return new ActionChances(new int[] {action}, new double[] {1});
    }

    /** What any policy does in a state. */
    public static ActionChances of(Policy policy, double[] state) {
        if (policy instanceof SparsePolicy sparse) {
            return sparse.options(state);
        }
        double[] probabilities = policy.probabilities(state);
        int[] actions = IntStream.range(0, probabilities.length)
                .filter(action -> probabilities[action] > 0)
                .toArray();
        return new ActionChances(actions, Vectors.of(actions.length, option -> probabilities[actions[option]]));
    }

    /** How many there are. */
    public int size() {
        return actions.length;
    }

    /** An option's action. They rise. */
    public int action(int option) {
        return actions[option];
    }

    /** An option's probability. */
    public double chance(int option) {
        return chances[option];
    }

    /** The action for a draw that is uniform on [0, 1). */
    public int draw(double draw) {
        int option = 0;
        for (double rest = draw - chances[0]; rest >= 0 && option < actions.length - 1; rest -= chances[option]) {
            option++;
        }
        return actions[option];
    }
}
