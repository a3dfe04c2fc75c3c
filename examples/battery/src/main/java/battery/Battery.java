package battery;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.FiniteEnvironment;
import java.util.List;

/** Buys and sells a unit of power an hour, at a price that wanders from 1 to 9. Wear is worse the emptier it runs. */
public record Battery(int capacity) implements FiniteEnvironment {
    @Override
    public List<String> stateNames() {
        return List.of("charge", "price");
    }

    @Override
    public List<String> actionNames() {
        return List.of("sell", "hold", "buy");
    }

    @Override
    public List<String> measureNames() {
        return List.of("profit", "wear");
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] start() {
        return new double[] {0, 5};
    }

    @Override
    public ActionMask mask() {
        return (state, action) -> state[0] + action - 1 >= 0 && state[0] + action - 1 <= capacity;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int bought = action - 1;
        next[0] = state[0] + bought;
        next[1] = Math.max(1, Math.min(9, state[1] + Math.floor(5 * draws[0]) - 2));
        measures[0] = -bought * state[1];
        measures[1] = Math.abs(bought) * (1 - 0.5 * next[0] / capacity);
    }

    /** Optional: with it, the exact methods work too. */
    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        double[] next = new double[2];
        double[] measures = new double[2];
        for (int move = 0; move < 5; move++) {
            step(state, action, new double[] {(move + 0.5) / 5}, next, measures);
            outcomes.add(0.2, next, measures);
        }
    }
}
