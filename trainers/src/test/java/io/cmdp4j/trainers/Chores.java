package io.cmdp4j.trainers;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import java.util.List;

/**
 * One state and no luck. Action 0 is free and uses 1. Action 1 costs 1 and uses the least. Rule n always takes action
 * n.
 */
public record Chores(double least) implements FiniteEnvironment, RuleFamily {
    /** The least cost with at most so much used, beside the better rule. */
    public Problem problem(double limit) {
        return Problem.of(this)
                .subjectTo(Constraint.atMost("used", limit))
                .comparedWith(List.of(new Baseline("habit", false, List.of(this))));
    }

    @Override
    public List<String> stateNames() {
        return List.of("constant");
    }

    @Override
    public List<String> actionNames() {
        return List.of("careless", "careful");
    }

    @Override
    public List<String> measureNames() {
        return List.of("cost", "used");
    }

    @Override
    public int drawCount() {
        return 0;
    }

    @Override
    public double[] start() {
        return new double[1];
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        next[0] = 0;
        measures[0] = action;
        measures[1] = action == 0 ? 1 : least;
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        outcomes.add(1, start(), new double[] {action, action == 0 ? 1 : least});
    }

    @Override
    public Policy rule(List<Integer> parameters) {
        return state -> new double[] {1 - parameters.get(0), parameters.get(0)};
    }

    @Override
    public List<List<Integer>> starts() {
        return List.of(List.of(0), List.of(1));
    }
}
