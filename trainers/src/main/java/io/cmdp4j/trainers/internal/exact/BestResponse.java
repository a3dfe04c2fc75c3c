package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.FiniteModel;
import io.cmdp4j.core.internal.StateIndex;
import io.cmdp4j.core.internal.TablePolicy;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;

/** The best deterministic policy of one product for a weighted sum of its measures, with no limit. */
public final class BestResponse {
    /** A table holds every state of a model up to this size, and beyond it those that the policy reaches. */
    private static final int MOST_TABLE_STATES = 200_000;

    private static final int MOST_IMPROVEMENTS = 2000;
    private static final double MOST_STATE_SWEEPS = 3e9;

    private final Environment environment;
    private final FiniteModel model;
    private final FixedPointSweeps sweeps;
    private final int[] actions;
    private final double value;
    private final BitSet passed = new BitSet();

    /** Solves by value iteration, or by policy iteration where a listed model is small or its values do not settle. */
    public BestResponse(
            Environment environment, FiniteModel model, double[] weights, double discount, double tolerance) {
        this.environment = environment;
        this.model = model;
        actions = new int[model.states() * model.cycle()];
        sweeps = model instanceof ListedModel listed
                ? PolicyChain.sweeps(listed, discount, tolerance)
                : new FixedPointSweeps(
                        discount, model.cycle(), tolerance, (int) Math.min(50_000, MOST_STATE_SWEEPS / actions.length));
        if (model instanceof ListedModel listed && listed.isEpisodic()) {
            value = EpisodeModel.solve(listed, listed.costs(weights), actions);
            return;
        }
        double[] values = new double[model.states()];
        OptionalDouble settled =
                sweeps.values((source, result) -> model.improve(weights, discount, source, result, actions), values);
        if (settled.isEmpty() && model instanceof ListedModel listed) {
            listed.improve(weights, discount, values, new double[values.length], actions);
            value = iteratePolicies(listed, listed.costs(weights), discount);
        } else {
            value = settled.orElseThrow(() -> FixedPointSweeps.unsettled(environment.name(), actions.length));
        }
    }

    /** No policy's weighted sum per period is lower than this, and this policy's is within the tolerance of it. */
    public double value() {
        return value;
    }

    int[] actions() {
        return actions;
    }

    /** Each measure per period. */
    double[] measures() {
        if (model instanceof ListedModel listed) {
            return new PolicyChain(listed, listed.policy(actions), sweeps.discount()).measures();
        }
        double[] measures = new double[environment.measureNames().size()];
        FixedPointSweeps.Operator advance = (source, result) -> {
            double[] ofCycle = model.advance(actions, sweeps.discount(), source, result, passed);
            Arrays.setAll(measures, measure -> ofCycle[measure] / sweeps.periods());
        };
        if (sweeps.masses(advance, model.states()).isEmpty()) {
            throw FixedPointSweeps.unsettled(environment.name(), actions.length);
        }
        return measures;
    }

    /** The policy as a value that stands alone. */
    Policy table() {
        if (actions.length <= MOST_TABLE_STATES || model instanceof ListedModel) {
            passed.set(0, actions.length);
        } else {
            measures();
        }
        StateIndex states = new StateIndex(environment.stateNames().size());
        passed.stream().forEach(place -> states.add(model.state(place)));
        return TablePolicy.deterministic(
                states,
                environment.actionNames().size(),
                passed.stream().map(place -> actions[place]).toArray());
    }

    /** Howard's policy iteration for several recurrent classes: a lower gain comes first, then a lower bias. */
    private double iteratePolicies(ListedModel listed, double[] costs, double discount) {
        double gainNoise = 1e-12 * Arrays.stream(costs).map(Math::abs).max().orElseThrow();
        for (int round = 0; round < MOST_IMPROVEMENTS; round++) {
            PolicyChain chain = new PolicyChain(listed, listed.policy(actions), discount);
            double[] gains = chain.gains(costs);
            double[] biases = chain.biases(costs);
            boolean changed = false;
            for (int state = 0; state < actions.length; state++) {
                double gain = gains[state];
                double bias = gains[state] + biases[state];
                double biasNoise = gainNoise + 1e-12 * Math.abs(bias);
                int before = actions[state];
                for (int pair = listed.firstPair(state); pair < listed.firstPair(state + 1); pair++) {
                    double itsGain = listed.expect(pair, gains);
                    double itsBias = costs[pair] + discount * listed.expect(pair, biases);
                    if (itsGain < gain - gainNoise || (itsGain <= gain + gainNoise && itsBias < bias - biasNoise)) {
                        gain = itsGain;
                        bias = itsBias;
                        actions[state] = listed.action(pair);
                    }
                }
                changed |= actions[state] != before;
            }
            if (!changed) {
                return gains[0] + (1 - discount) * biases[0];
            }
        }
        throw new OutOfReachException("policy iteration on " + listed.name()
                + " does not settle, as its probabilities differ too much in size");
    }
}
