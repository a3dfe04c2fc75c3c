package io.cmdp4j.core.internal;

import io.cmdp4j.core.ActionMask;

/**
 * A mask as data: it allows what a table gives any chance.
 *
 * @param table a row for each reachable state
 */
public record ListedMask(TablePolicy table) implements ActionMask {

    @Override
    public boolean allows(double[] state, int action) {
        return table.probabilities(state)[action] > 0;
    }

    @Override
    public void conceal(double[] state, float[] scores, int from, int actionCount, float replacement) {
        double[] allowed = table.probabilities(state);
        for (int action = 0; action < actionCount; action++) {
            scores[from + action] = allowed[action] > 0 ? scores[from + action] : replacement;
        }
    }
}
