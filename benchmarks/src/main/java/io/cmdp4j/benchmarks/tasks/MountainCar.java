package io.cmdp4j.benchmarks.tasks;

import java.util.random.RandomGenerator;

/** Moore's weak car in a valley, as in MountainCar-v0: −1 for every step until it is on the right hill. */
public final class MountainCar extends ClassicTask {
    /** The task. */
    public MountainCar() {
        super("position velocity", "left none right");
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        return new double[] {0.2 * random.nextDouble() - 0.6, 0};
    }

    @Override
    public boolean isFinal(double[] state) {
        return state[0] >= 0.5 && state[1] >= 0;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        double velocity = within(state[1] + 0.001 * (action - 1) - 0.0025 * Math.cos(3 * state[0]), -0.07, 0.07);
        next[0] = within(state[0] + velocity, -1.2, 0.6);
        next[1] = next[0] == -1.2 ? Math.max(0, velocity) : velocity;
        measures[0] = -1;
        measures[1] = 0;
    }
}
