package io.cmdp4j.benchmarks;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.FiniteEnvironment;
import java.util.List;

/**
 * The emergency department, with measures that leave out the patient in service.
 *
 * @param department the model as the paper states it
 */
record WaitingRoom(FiniteEnvironment department) implements FiniteEnvironment {
    @Override
    public List<String> stateNames() {
        return department.stateNames();
    }

    @Override
    public List<String> actionNames() {
        return department.actionNames();
    }

    @Override
    public List<String> measureNames() {
        return department.measureNames();
    }

    @Override
    public int drawCount() {
        return department.drawCount();
    }

    @Override
    public double[] start() {
        return department.start();
    }

    @Override
    public ActionMask mask() {
        return department.mask();
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        department.step(state, action, draws, next, measures);
        measures[action] -= Math.signum(state[action]);
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        department.outcomes(state, action, (chance, next, measures) -> {
            measures[action] -= Math.signum(state[action]);
            outcomes.add(chance, next, measures);
        });
    }
}
