package io.cmdp4j.trainers;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Environment;
import java.util.List;

/** Fruit ripens for up to three periods. Picking it earns 1, 1, 4.5 or 10, by its age, and starts the next. */
record Orchard(ActionMask mask) implements Environment {
    static final int PICK = 0;
    static final int WAIT = 1;

    private static final double[] EARNINGS = {1, 1, 4.5, 10};

    @Override
    public List<String> stateNames() {
        return List.of("age");
    }

    @Override
    public List<String> actionNames() {
        return List.of("pick", "wait");
    }

    @Override
    public List<String> measureNames() {
        return List.of("cost");
    }

    @Override
    public int drawCount() {
        return 0;
    }

    @Override
    public double[] start() {
        return new double[1];
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        if (!mask.allows(state, action)) {
            throw new IllegalStateException("A masked action was played at age " + state[0]);
        }
        measures[0] = action == PICK ? -EARNINGS[(int) state[0]] : 0;
        next[0] = action == PICK ? 0 : Math.min(3, state[0] + 1);
    }
}
