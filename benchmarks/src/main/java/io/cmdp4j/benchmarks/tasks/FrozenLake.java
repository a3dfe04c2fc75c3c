package io.cmdp4j.benchmarks.tasks;

import io.cmdp4j.core.FiniteEnvironment;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * FrozenLake8x8-v1: 1 for reaching the far corner. A move goes as meant, or to either side, each a third of the time.
 */
public final class FrozenLake extends ClassicTask implements FiniteEnvironment {
    private static final Set<Integer> HOLES = Set.of(19, 29, 35, 41, 42, 46, 49, 52, 54, 59);
    private static final int GOAL = 63;

    /** The task. */
    public FrozenLake() {
        super("cell", "left down right up");
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        return new double[1];
    }

    @Override
    public boolean isFinal(double[] state) {
        return state[0] == GOAL || HOLES.contains((int) state[0]);
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int way = (action + 3 + (int) (3 * draws[0])) % 4;
        int row = (int) state[0] / 8;
        int column = (int) state[0] % 8;
        next[0] = 8 * within(row + (way % 2 == 1 ? 2 - way : 0), 0, 7)
                + within(column + (way % 2 == 0 ? way - 1 : 0), 0, 7);
        measures[0] = next[0] == GOAL ? 1 : 0;
        measures[1] = HOLES.contains((int) next[0]) ? 1 : 0;
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        double[] next = new double[1];
        double[] measures = new double[2];
        for (int slip = 0; slip < 3; slip++) {
            step(state, action, new double[] {(slip + 0.5) / 3}, next, measures);
            outcomes.add(1.0 / 3, next, measures);
        }
    }
}
