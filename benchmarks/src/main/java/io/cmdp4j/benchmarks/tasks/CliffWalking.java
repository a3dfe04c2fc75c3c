package io.cmdp4j.benchmarks.tasks;

import java.util.random.RandomGenerator;

/** Sutton and Barto's grid of 4 by 12: −1 for a step, and −100 for one off the cliff, which leads back to the start. */
public final class CliffWalking extends ClassicTask {
    private static final int START = 36;
    private static final int GOAL = 47;

    /** The task. */
    public CliffWalking() {
        super("cell", "up right down left");
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        return new double[] {START};
    }

    @Override
    public boolean isFinal(double[] state) {
        return state[0] == GOAL;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int row = (int) state[0] / 12;
        int column = (int) state[0] % 12;
        double cell = 12 * within(row + (action % 2 == 0 ? action - 1 : 0), 0, 3)
                + within(column + (action % 2 == 1 ? 2 - action : 0), 0, 11);
        boolean falls = cell > START && cell < GOAL;
        next[0] = falls ? START : cell;
        measures[0] = falls ? -100 : -1;
        measures[1] = falls ? 1 : 0;
    }
}
