package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.internal.ActionChances;
import io.cmdp4j.core.internal.PolicyCache;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.SparsePolicy;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;

/**
 * Scores each allowed action by its outcome: an energy that is linear in the expected measures and in the expected
 * basis of the next state. It takes the least if greedy, and else each with a chance proportional to exp(−energy).
 */
public final class LinearPolicy implements SparsePolicy {
    /** An action this far above the least energy has no chance worth keeping. */
    private static final double HIGHEST_GAP = 14;

    private final Environment environment;
    private final RandomPolicy any;
    private final Basis basis;
    private final double[][] scenarios;
    private final double[] measureWeights;
    private final double[] termWeights;
    private final boolean greedy;
    private final PolicyCache memo = new PolicyCache();

    /**
     * The energy has a weight for each measure and then for each term. Without scenarios, the environment's forecast is
     * used.
     */
    public LinearPolicy(Environment environment, Basis basis, double[][] scenarios, double[] energy, boolean greedy) {
        this.environment = environment;
        this.basis = basis;
        this.scenarios = scenarios;
        this.greedy = greedy;
        any = new RandomPolicy(environment);
        measureWeights = Arrays.copyOf(energy, energy.length - basis.size());
        termWeights = Arrays.copyOfRange(energy, measureWeights.length, energy.length);
    }

    /** The basis. */
    public Basis basis() {
        return basis;
    }

    /** The draws over which outcomes are averaged. The caller must not change them. */
    public double[][] scenarios() {
        return scenarios;
    }

    /** The weights of the measures and then of the terms. */
    public double[] energy() {
        return Vectors.joined(measureWeights, termWeights);
    }

    /** Whether it always takes the action of least energy. */
    public boolean isGreedy() {
        return greedy;
    }

    @Override
    public int actionCount() {
        return any.actionCount();
    }

    @Override
    public ActionChances options(double[] state) {
        return options(state, new Lookahead(environment, basis, scenarios));
    }

    @Override
    public Actor actor(int maxStates) {
        Lookahead lookahead = new Lookahead(environment, basis, scenarios);
        return memo.actor(maxStates, state -> options(state, lookahead));
    }

    private ActionChances options(double[] state, Lookahead lookahead) {
        int[] actions = any.allowed(state);
        double[] energies = new double[actions.length];
        int best = 0;
        for (int option = 0; option < actions.length && actions.length > 1; option++) {
            for (int index = 0; index < lookahead.cases(); index++) {
                lookahead.see(state, actions[option], index);
                energies[option] +=
                        (Vectors.dot(measureWeights, lookahead.measures) + basis.dot(lookahead.powers, termWeights))
                                / lookahead.cases();
            }
            best = energies[option] < energies[best] ? option : best;
        }
        if (greedy) {
            return ActionChances.only(actions[best]);
        }
        double least = energies[best];
        int count = 0;
        double sum = 0;
        for (int option = 0; option < actions.length; option++) {
            if (energies[option] - least <= HIGHEST_GAP) {
                actions[count] = actions[option];
                energies[count] = Math.exp(least - energies[option]);
                sum += energies[count++];
            }
        }
        double total = sum;
        return new ActionChances(Arrays.copyOf(actions, count), Vectors.of(count, option -> energies[option] / total));
    }

    @Override
    public String toString() {
        return greedy ? "linear value" : "randomised linear value";
    }
}
