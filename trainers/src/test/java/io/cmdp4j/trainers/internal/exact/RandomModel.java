package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import java.util.List;

/** A small random process. With few successors it is often periodic, and often has several recurrent classes. */
final class RandomModel implements FiniteEnvironment {
    private static final int ACTIONS = 2;

    private final String name;
    private final int[][][] targets;
    private final double[][][] measures;
    private final double firstChance;

    RandomModel(String name, RandomStream random, int states, boolean connected) {
        this.name = name;
        targets = new int[states][ACTIONS][2];
        measures = new double[states][ACTIONS][3];
        firstChance = 0.2 + 0.6 * random.nextDouble();
        for (int state = 0; state < states; state++) {
            for (int action = 0; action < ACTIONS; action++) {
                int first = connected || random.nextInt(3) > 0 ? random.nextInt(states) : state;
                targets[state][action][0] = first;
                targets[state][action][1] =
                        connected ? (state + 1) % states : random.nextInt(3) > 0 ? first : random.nextInt(states);
                random.fill(measures[state][action]);
            }
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> stateNames() {
        return List.of("state");
    }

    @Override
    public List<String> actionNames() {
        return List.of("left", "right");
    }

    @Override
    public List<String> measureNames() {
        return List.of("cost", "wear", "output");
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] start() {
        return new double[1];
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] values) {
        next[0] = targets[(int) state[0]][action][draws[0] < firstChance ? 0 : 1];
        System.arraycopy(measures[(int) state[0]][action], 0, values, 0, values.length);
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        for (int branch = 0; branch < 2; branch++) {
            outcomes.add(
                    branch == 0 ? firstChance : 1 - firstChance,
                    new double[] {targets[(int) state[0]][action][branch]},
                    measures[(int) state[0]][action]);
        }
    }

    /** The measures of a deterministic policy, whose actions are the bits of a number, by plain forward recursion. */
    double[] longRunMeasures(int policy) {
        double[] mass = Vectors.of(targets.length, state -> state == 0 ? 1 : 0);
        for (int period = 0; period < 20_000; period++) {
            double[] next = new double[mass.length];
            for (int state = 0; state < mass.length; state++) {
                next[state] += mass[state] / 2;
                next[targets[state][policy >> state & 1][0]] +=
                        mass[state] < 1e-200 ? 0 : mass[state] / 2 * firstChance;
                next[targets[state][policy >> state & 1][1]] +=
                        mass[state] < 1e-200 ? 0 : mass[state] / 2 * (1 - firstChance);
                next[state] = next[state] < 1e-200 ? 0 : next[state];
            }
            mass = next;
        }
        double[] sums = new double[3];
        for (int state = 0; state < mass.length; state++) {
            Vectors.addScaled(sums, mass[state], measures[state][policy >> state & 1]);
        }
        return sums;
    }
}
