package io.cmdp4j.trainers;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Simulator;
import java.util.List;

/** An environment behind a simulator's interface, with a state and a generator of its own. */
final class Replay implements Simulator {
    private final Environment environment;
    private double[] state;
    private RandomStream random;

    Replay(Environment environment) {
        this.environment = environment;
    }

    @Override
    public List<String> stateNames() {
        return environment.stateNames();
    }

    @Override
    public List<String> actionNames() {
        return environment.actionNames();
    }

    @Override
    public List<String> measureNames() {
        return environment.measureNames();
    }

    @Override
    public ActionMask mask() {
        return environment.mask();
    }

    @Override
    public double[] reset(long seed) {
        random = RandomStream.of(seed, "", "", 0);
        state = environment.start();
        return state;
    }

    @Override
    public Transition step(int action) {
        double[] draws = new double[environment.drawCount()];
        double[] next = new double[state.length];
        double[] measures = new double[environment.measureNames().size()];
        random.fill(draws);
        environment.step(state, action, draws, next, measures);
        state = next;
        return new Transition(
                next, measures, environment instanceof EpisodicEnvironment episodic && episodic.isFinal(next), false);
    }
}
