package io.cmdp4j.benchmarks.tasks;

import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.RandomStream;
import java.util.List;
import java.util.random.RandomGenerator;

/** What the tasks share. Their measures are {@code reward} and {@code failure}, and none has features of its own. */
public abstract class ClassicTask implements EpisodicEnvironment {
    private final List<String> stateNames;
    private final List<String> actionNames;

    ClassicTask(String stateNames, String actionNames) {
        this.stateNames = List.of(stateNames.split(" ", -1));
        this.actionNames = List.of(actionNames.split(" ", -1));
    }

    @Override
    public final List<String> stateNames() {
        return stateNames;
    }

    @Override
    public final List<String> actionNames() {
        return actionNames;
    }

    @Override
    public final List<String> measureNames() {
        return List.of("reward", "failure");
    }

    @Override
    public int drawCount() {
        return 0;
    }

    @Override
    public final double[] start() {
        return episodeStart(RandomStream.of(0, "start", "", 0));
    }

    @Override
    public abstract double[] episodeStart(RandomGenerator random);

    static double within(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }
}
