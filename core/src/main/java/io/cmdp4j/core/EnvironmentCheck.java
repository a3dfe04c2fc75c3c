package io.cmdp4j.core;

import io.cmdp4j.core.internal.ConsistencyCheck;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.PathBatch;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.StateText;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Checks an environment against its contract, along a random walk. Call it from a test:
 * {@code EnvironmentCheck.verify(new Battery())}.
 *
 * <p>Equal draws must give equal steps, a step must write every number and leave its state alone, all must be finite,
 * and every state must allow an action. Listed outcomes and a forecast must agree with the simulator.
 */
public final class EnvironmentCheck {
    private static final int PERIODS = 1000;
    private static final int EPISODE = 100;
    private static final int COMPARE_EVERY = 37;

    private final Environment environment;
    private final RandomStream random = RandomStream.of(0, "check", "", 0);

    private EnvironmentCheck(Environment environment) {
        this.environment = environment;
    }

    /**
     * Returns normally if nothing is wrong.
     *
     * @throws InvalidInputException with the environment, the state and the action of the first fault
     */
    public static void verify(Environment environment) {
        Environment guarded = Dynamics.of(environment).under(Criterion.average());
        for (List<String> names : List.of(guarded.stateNames(), guarded.measureNames())) {
            if (Set.copyOf(names).size() < names.size()) {
                throw new InvalidInputException(guarded.name() + " has the names " + names + ". Give each its own.");
            }
        }
        if (guarded instanceof Dynamics.Live) {
            RandomStream random = RandomStream.of(0, "check", "", 0);
            PathBatch.visit(guarded, new RandomPolicy(guarded), PERIODS / EPISODE, EPISODE, random, (state, any) -> {});
            return;
        }
        int width = guarded.stateNames().size();
        if (guarded.start().length != width || guarded.features().stream().anyMatch(feature -> feature.to() > width)) {
            throw new InvalidInputException(guarded.name() + " names " + Words.count(width, "number")
                    + " of its state, but starts in " + Arrays.toString(guarded.start())
                    + " and has features up to index "
                    + guarded.features().stream().mapToInt(Feature::to).max().orElse(0) + ". Make them agree.");
        }
        new EnvironmentCheck(guarded).walk();
    }

    private void walk() {
        Policy policy = new RandomPolicy(environment);
        double[] draws = new double[environment.drawCount()];
        double[] state = environment.start();
        List<Runnable> comparisons = new ArrayList<>();
        for (int period = 0; period < PERIODS; period++) {
            state = period % EPISODE == 0 ? environment.start() : state;
            int action = policy.act(state, random.nextDouble());
            random.fill(draws);
            double[] outcome = play(state, action, draws);
            if (!Arrays.equals(outcome, play(state, action, draws))) {
                throw StateText.fault(
                        environment,
                        state,
                        action,
                        "gives different results for the same draws. Take all randomness from the draws, and keep nothing between steps");
            }
            if (period % COMPARE_EVERY == 0) {
                double[] from = state;
                comparisons.add(() -> ConsistencyCheck.verify(environment, from, action, () -> {
                    random.fill(draws);
                    return play(from, action, draws);
                }));
            }
            state = Arrays.copyOf(outcome, state.length);
        }
        // Last, since a step with randomness of its own would fail them too, under a misleading message.
        comparisons.forEach(Runnable::run);
    }

    /** The next state and then the measures. What the step does not write stays NaN, which the guard reports. */
    private double[] play(double[] state, int action, double[] draws) {
        double[] given = state.clone();
        double[] next = Vectors.of(state.length, i -> Double.NaN);
        double[] measures = Vectors.of(environment.measureNames().size(), i -> Double.NaN);
        environment.step(given, action, draws.clone(), next, measures);
        if (!Arrays.equals(given, state)) {
            throw StateText.fault(
                    environment, state, action, "changes the state that it is given. Write to next instead");
        }
        return Vectors.joined(next, measures);
    }
}
