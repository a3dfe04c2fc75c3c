package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Algorithm 1: each product's policy is a table, evaluated exactly and moved exactly. */
final class TabularLearner implements Learner {
    /** No action's probability falls below this, which keeps relative values within what a double can tell apart. */
    private static final double LEAST_PROBABILITY = 1e-14;

    private static final double TRACE_PROBABILITY = 0.01;
    private static final double LOWEST_LOGIT = -1e6;
    private static final double GUIDE_NOISE = 0.05;
    private static final int SNAPSHOTS = 24;

    private final List<Agent> agents;
    private final double discount;
    private final double costUnit;
    private final int snapshotCount;

    private final class Agent {
        final ListedModel model;
        final double[] logits;
        /** The iterates' occupation measures, summed with their step sizes. */
        final double[] occupied;

        final List<double[]> snapshots = new ArrayList<>();
        double[] values;

        Agent(ListedModel model, double[] start) {
            this.model = model;
            logits = Vectors.of(start.length, pair -> Math.log(GUIDE_NOISE + start[pair]));
            occupied = new double[model.pairs()];
            values = new double[model.states()];
        }

        double[] policy() {
            return model.conditional(
                    Vectors.of(logits.length, pair -> Math.max(LEAST_PROBABILITY, Math.exp(logits[pair]))), logits);
        }

        MeasureEstimate step(Step step, double[] weights) {
            double[] policy = policy();
            PolicyChain chain = new PolicyChain(model, policy, discount);
            double[] costs = model.costs(weights);
            double[] occupation = chain.occupation();
            values = chain.values(costs, values);
            Vectors.addScaled(occupied, step.size(), occupation);
            if ((step.planned() - 1 - step.index()) % Math.max(1, step.planned() / snapshotCount) == 0) {
                snapshots.add(policy);
            }
            // The paper's discounted Q carries the factor 1 − γ.
            double size = step.size() / costUnit * (discount < 1 ? 1 - discount : 1);
            for (int state = 0; state < model.states(); state++) {
                double largest = Double.NEGATIVE_INFINITY;
                for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                    logits[pair] -= size * (costs[pair] + discount * model.expect(pair, values) - values[state]);
                    largest = Math.max(largest, logits[pair]);
                }
                for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                    logits[pair] = Math.max(LOWEST_LOGIT, logits[pair] - largest);
                }
            }
            return new MeasureEstimate(model.measures(occupation), new double[weights.length]);
        }

        /** Without the actions that are all but ruled out, which would break a limit of 0. */
        Policy withoutTraces(double[] policy) {
            return model.table(model.conditional(
                    Vectors.of(policy.length, pair -> policy[pair] < TRACE_PROBABILITY ? 0 : policy[pair]), policy));
        }

        Policy average() {
            return model.table(model.conditional(occupied, policy()));
        }
    }

    /** A learner that starts near each product's guide, or uniformly without any. Its steps are in a unit of cost. */
    TabularLearner(List<ListedModel> models, double discount, double costUnit, int density, List<Policy> guides) {
        snapshotCount = density * SNAPSHOTS;
        this.discount = discount;
        this.costUnit = costUnit;
        agents = Parallel.map(models.size(), product -> {
            ListedModel model = models.get(product);
            return new Agent(model, guides.isEmpty() ? new double[model.pairs()] : model.policy(guides.get(product)));
        });
    }

    @Override
    public List<MeasureEstimate> step(Step step, IntFunction<double[]> weightsOfProduct) {
        return Parallel.map(agents.size(), product -> agents.get(product).step(step, weightsOfProduct.apply(product)));
    }

    @Override
    public List<List<Policy>> snapshots() {
        return agents.stream()
                .map(agent -> Stream.<Policy>concat(
                                agent.snapshots.stream().map(agent::withoutTraces), Stream.of(agent.average()))
                        .toList())
                .toList();
    }

    @Override
    public List<Mixture> average() {
        return agents.stream().map(agent -> Mixture.of(agent.average())).toList();
    }

    @Override
    public String description() {
        return "exact evaluation";
    }

    @Override
    public void persist(CheckpointStore common, IntFunction<CheckpointStore> ofProduct) {
        for (int product = 0; product < agents.size(); product++) {
            Agent agent = agents.get(product);
            CheckpointStore own = ofProduct.apply(product);
            own.keep("logits", agent.logits);
            own.keep("occupied", agent.occupied);
            own.keep("values", agent.values);
            own.keep("snapshots", agent.snapshots, agent.logits.length);
        }
    }
}
