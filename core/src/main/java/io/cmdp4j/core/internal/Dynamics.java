package io.cmdp4j.core.internal;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import java.util.Optional;

/**
 * How a product moves: by an environment's pure step, by one simulator, by copies of a simulator, or as a log has it.
 */
public sealed interface Dynamics {
    /** The kind of a product's environment. */
    static Dynamics of(Environment environment) {
        return environment instanceof Live live ? live : new Explicit(environment);
    }

    /** The copies of a problem that runs in copies, which has no other product. */
    static Optional<CopiesEnvironment> copiesOf(Problem problem) {
        return of(problem.environments().get(0)) instanceof CopiesEnvironment copies
                ? Optional.of(copies)
                : Optional.empty();
    }

    /** Whether a problem's one product is a log. */
    static boolean isRecorded(Problem problem) {
        return problem.environments().get(0) instanceof Recorded;
    }

    /** The environment as it is run under a criterion. */
    Environment under(Criterion criterion);

    /** A policy's measures in each replicate of a simulation. */
    Sample sample(Simulation simulation, Policy policy);

    /** The only kind that can be stepped from any state. */
    record Explicit(Environment environment) implements Dynamics {
        @Override
        public Environment under(Criterion criterion) {
            return CheckedEnvironment.of(CheckedEnvironment.unwrapped(environment), criterion);
        }

        @Override
        public Sample sample(Simulation simulation, Policy policy) {
            return simulation.runPaths(environment, policy);
        }
    }

    /**
     * A simulator, which keeps its state to itself and so has no pure step. It is an {@link Environment} only because
     * {@link Problem#environments} must list it.
     */
    sealed interface Live extends Dynamics, Environment permits SimulatorEnvironment, CopiesEnvironment, Recorded {
        private InvalidInputException noPureStep() {
            if (this instanceof Recorded) {
                return new InvalidInputException(
                        name() + " is a log, which cannot be simulated. Use the method neural without a bound.");
            }
            return new InvalidInputException(
                    name()
                            + " can only be reset and stepped, and not be put in a state of our choosing. Use the method neural without a bound, or implement Environment.");
        }

        @Override
        default int drawCount() {
            throw noPureStep();
        }

        @Override
        default double[] start() {
            throw noPureStep();
        }

        @Override
        default void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            throw noPureStep();
        }
    }

    /** A log of past decisions. Nothing is played: a policy's measures are estimated from its rows. */
    non-sealed interface Recorded extends Live, Trusted {}
}
