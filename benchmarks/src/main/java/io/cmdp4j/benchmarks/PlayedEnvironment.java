package io.cmdp4j.benchmarks;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Simulator;
import java.util.List;

/** An environment as a {@link Simulator}, which can only be reset and stepped. */
final class PlayedEnvironment implements Simulator {
    private final Environment environment;
    private final double[] draws;
    private final double[] measures;
    private double[] state;
    private RandomStream random = RandomStream.of(0, "", "", 0);

    PlayedEnvironment(Environment environment) {
        this.environment = environment;
        draws = new double[environment.drawCount()];
        measures = new double[environment.measureNames().size()];
        state = environment.start();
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
        state = environment instanceof EpisodicEnvironment episodic
                ? episodic.episodeStart(random)
                : environment.start();
        return state;
    }

    @Override
    public Transition step(int action) {
        double[] before = state;
        state = new double[before.length];
        random.fill(draws);
        environment.step(before, action, draws, state, measures);
        return new Transition(
                state, measures, environment instanceof EpisodicEnvironment episodic && episodic.isFinal(state), false);
    }
}
