package io.cmdp4j.benchmarks.tasks;

import io.cmdp4j.core.internal.Vectors;
import java.util.random.RandomGenerator;

/**
 * Barto, Sutton and Anderson's pole on a cart, as in CartPole-v1: 1 for every step until it tips or leaves the track.
 */
public final class CartPole extends ClassicTask {
    private static final double SECONDS = 0.02;
    private static final double MASS = 1.1;
    private static final double POLE_MASS = 0.1;
    private static final double HALF_LENGTH = 0.5;

    /** The task. */
    public CartPole() {
        super("position velocity angle spin", "left right");
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        return Vectors.of(4, number -> 0.1 * random.nextDouble() - 0.05);
    }

    @Override
    public boolean isFinal(double[] state) {
        return Math.abs(state[0]) > 2.4 || Math.abs(state[2]) > Math.toRadians(12);
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        double sin = Math.sin(state[2]);
        double cos = Math.cos(state[2]);
        double push = (20 * action - 10 + POLE_MASS * HALF_LENGTH * state[3] * state[3] * sin) / MASS;
        double turning = (9.8 * sin - cos * push) / (HALF_LENGTH * (4.0 / 3 - POLE_MASS * cos * cos / MASS));
        next[0] = state[0] + SECONDS * state[1];
        next[1] = state[1] + SECONDS * (push - POLE_MASS * HALF_LENGTH * turning * cos / MASS);
        next[2] = state[2] + SECONDS * state[3];
        next[3] = state[3] + SECONDS * turning;
        measures[0] = 1;
        measures[1] = isFinal(next) ? 1 : 0;
    }
}
