package io.cmdp4j.core.internal;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Environment;

/** Takes all allowed actions equally often. */
public final class RandomPolicy implements SparsePolicy {
    private final Environment environment;
    private final ActionMask mask;
    private final int actionCount;

    /** The policy for an environment. */
    public RandomPolicy(Environment environment) {
        this.environment = environment;
        mask = environment.mask();
        actionCount = environment.actionNames().size();
    }

    @Override
    public int actionCount() {
        return actionCount;
    }

    /** The actions that a state allows; it is an error if there is none. */
    public int[] allowed(double[] state) {
        int[] allowed = mask.allowed(state, actionCount);
        if (allowed.length == 0) {
            throw StateText.noAction(environment, state);
        }
        return allowed;
    }

    @Override
    public ActionChances options(double[] state) {
        int[] allowed = allowed(state);
        return new ActionChances(allowed, Vectors.of(allowed.length, option -> 1.0 / allowed.length));
    }
}
