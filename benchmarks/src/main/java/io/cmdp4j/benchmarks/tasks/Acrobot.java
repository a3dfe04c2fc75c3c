package io.cmdp4j.benchmarks.tasks;

import io.cmdp4j.core.internal.Vectors;
import java.util.random.RandomGenerator;

/** Sutton and Barto's two hanging links, as in Acrobot-v1: −1 for every step that leaves the tip below the line. */
public final class Acrobot extends ClassicTask {
    private static final double SECONDS = 0.2;

    /** The task. */
    public Acrobot() {
        super("cos_1 sin_1 cos_2 sin_2 spin_1 spin_2", "back none forward");
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        double[] state = new double[6];
        observe(Vectors.of(4, number -> 0.2 * random.nextDouble() - 0.1), state);
        return state;
    }

    @Override
    public boolean isFinal(double[] state) {
        return -state[0] - (state[0] * state[2] - state[1] * state[3]) > 1;
    }

    /** One Runge–Kutta step of the fourth order. */
    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        double[] joints = {Math.atan2(state[1], state[0]), Math.atan2(state[3], state[2]), state[4], state[5]};
        double[] moved = joints.clone();
        double[] rates = new double[4];
        for (int stage = 0; stage < 4; stage++) {
            double[] probe = joints.clone();
            Vectors.addScaled(probe, stage == 3 ? SECONDS : SECONDS / 2, rates);
            rates = rates(probe, action - 1);
            Vectors.addScaled(moved, stage % 3 == 0 ? SECONDS / 6 : SECONDS / 3, rates);
        }
        observe(moved, next);
        measures[0] = isFinal(next) ? 0 : -1;
        measures[1] = 0;
    }

    /** Each link has the length, mass and moment of inertia 1, and its centre of mass half way. */
    private static double[] rates(double[] joints, double torque) {
        double cos = Math.cos(joints[1]);
        double sin = Math.sin(joints[1]);
        double whole = 3.5 + cos;
        double shared = 1.25 + cos / 2;
        double outer = 4.9 * Math.sin(joints[0] + joints[1]);
        double inner = -sin * joints[3] * (joints[3] / 2 + joints[2]) + 14.7 * Math.sin(joints[0]) + outer;
        double second = (torque + shared / whole * inner - sin * joints[2] * joints[2] / 2 - outer)
                / (1.25 - shared * shared / whole);
        return new double[] {joints[2], joints[3], -(shared * second + inner) / whole, second};
    }

    private static void observe(double[] joints, double[] state) {
        for (int link = 0; link < 2; link++) {
            double fastest = (4 + 5 * link) * Math.PI;
            state[2 * link] = Math.cos(joints[link]);
            state[2 * link + 1] = Math.sin(joints[link]);
            state[4 + link] = within(joints[2 + link], -fastest, fastest);
        }
    }
}
