package io.cmdp4j.core.internal;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Ceiling;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Forecast;
import io.cmdp4j.core.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/** A user's environment as the library runs it: a fault is reported where it happens, and episodes end. */
public class CheckedEnvironment implements Environment {
    private final Environment inner;
    private final ActionMask mask;
    private final Predicate<double[]> isFinal;
    private final boolean restarts;
    private final double[] start;

    private CheckedEnvironment(Environment inner, Criterion criterion) {
        this.inner = inner;
        restarts = criterion.isAverage();
        start = inner.start();
        ActionMask own = inner.mask();
        isFinal = inner instanceof EpisodicEnvironment episodic ? episodic::isFinal : state -> false;
        boolean data = own.equals(ActionMask.ALL) || own instanceof Ceiling;
        mask = data || !(inner instanceof EpisodicEnvironment)
                ? own
                : (state, action) -> isFinal.test(state) ? action == 0 : own.allows(state, action);
    }

    /** The environment as it is run under a criterion: with its guard if it needs one, and in episodes. */
    static Environment of(Environment environment, Criterion criterion) {
        Environment checked = environment instanceof Trusted
                ? environment
                : environment instanceof FiniteEnvironment finite
                        ? new Finite(finite, criterion)
                        : new CheckedEnvironment(environment, criterion);
        return criterion.isEpisodic() ? EpisodeEnvironment.of(checked, criterion.timeLimit()) : checked;
    }

    /** The environment as the user gave it. */
    public static Environment unwrapped(Environment environment) {
        Environment plain = environment instanceof EpisodeEnvironment episodes ? episodes.inner() : environment;
        return plain instanceof CheckedEnvironment checked ? checked.inner : plain;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        if (isFinal.test(state)) {
            System.arraycopy(state, 0, next, 0, state.length);
            Arrays.fill(measures, 0);
            return;
        }
        if (!mask.allows(state, action)) {
            throw StateText.notAllowed(this, state, action);
        }
        try {
            inner.step(state, action, draws, next, measures);
        } catch (RuntimeException e) {
            throw StateText.thrown(this, state, action, e);
        }
        StateText.checkOutcome(this, state, action, next, measures);
        if (restarts && isFinal.test(next)) {
            System.arraycopy(start, 0, next, 0, next.length);
        }
    }

    @Override
    public String name() {
        return inner.name();
    }

    @Override
    public List<String> stateNames() {
        return inner.stateNames();
    }

    @Override
    public List<String> actionNames() {
        return inner.actionNames();
    }

    @Override
    public List<String> measureNames() {
        return inner.measureNames();
    }

    @Override
    public int drawCount() {
        return inner.drawCount();
    }

    @Override
    public double[] start() {
        return start.clone();
    }

    @Override
    public ActionMask mask() {
        return mask;
    }

    @Override
    public List<Feature> features() {
        return inner.features();
    }

    @Override
    public List<Double> traits() {
        List<Double> traits = inner.traits();
        if (!traits.stream().allMatch(Double::isFinite)) {
            throw new InvalidInputException(
                    "The traits of " + name() + " are " + traits + ", but must be finite numbers.");
        }
        return traits;
    }

    @Override
    public Optional<Forecast> forecast() {
        return inner instanceof EpisodicEnvironment ? Optional.empty() : inner.forecast();
    }

    @Override
    public OptionalDouble weightInAverage(String measure) {
        return inner.weightInAverage(measure);
    }

    @Override
    public Map<String, List<String>> valueNames() {
        return inner.valueNames();
    }

    @Override
    public void checkState(double[] state) {
        inner.checkState(state);
    }

    private static final class Finite extends CheckedEnvironment implements FiniteEnvironment {
        private final FiniteEnvironment finite;

        Finite(FiniteEnvironment finite, Criterion criterion) {
            super(finite, criterion);
            this.finite = finite;
        }

        @Override
        public void outcomes(double[] state, int action, Outcomes outcomes) {
            if (super.isFinal.test(state)) {
                outcomes.add(1, state, new double[measureNames().size()]);
                return;
            }
            // The receiver may throw to stop the listing, which is no fault of the environment.
            boolean[] receiving = {false};
            try {
                finite.outcomes(state, action, (chance, next, measures) -> {
                    receiving[0] = true;
                    StateText.checkOutcome(this, state, action, next, measures);
                    outcomes.add(chance, super.restarts && super.isFinal.test(next) ? super.start : next, measures);
                    receiving[0] = false;
                });
            } catch (RuntimeException e) {
                throw receiving[0] ? e : StateText.thrown(this, state, action, e);
            }
        }
    }
}
