package io.cmdp4j.core;

import java.util.Arrays;

/**
 * Allows action 0, and each action {@code a} for which level + a·step does not pass the ceiling.
 *
 * @param level what the actions add to, such as stock plus open orders
 * @param step what one step of the action adds, above 0
 * @param highest the ceiling
 */
public record Ceiling(Feature level, double step, double highest) implements ActionMask {
    @Override
    public boolean allows(double[] state, int action) {
        return action <= largestAction(state);
    }

    @Override
    public void conceal(double[] state, float[] scores, int from, int actionCount, float replacement) {
        int allowed = (int) Math.min(actionCount, largestAction(state) + 1);
        Arrays.fill(scores, from + allowed, from + actionCount, replacement);
    }

    private double largestAction(double[] state) {
        return Math.max(0, (highest - level.valueIn(state)) / step);
    }
}
