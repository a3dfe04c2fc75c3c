package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Store;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Lesson;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.Learner;
import io.cmdp4j.trainers.internal.Reading;
import io.cmdp4j.trainers.internal.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Algorithm 2 with a Q-network and a policy network for each product. */
final class NeuralLearner implements Learner {
    /** The share of the rounds in which a guide acts, while the networks learn its values and its choices. */
    private static final double GUIDED_SHARE = 0.06;

    private static final double LEAST_RATE_SHARE = 0.02;
    /** Snapshots are taken every twentieth of the rounds, from this many before the last on. */
    private static final int SNAPSHOTS = 7;
    /** The average of more iterates than this keeps one of each stretch, with the stretch's weight. */
    private static final int MOST_ITERATES = 100;

    private final Settings settings;
    private final Engine engine;
    private final boolean hasGuides;
    private final List<Agent> agents;

    /** Where the output is the average: the step sizes behind each kept iterate. */
    private final List<double[]> keptWeights = new ArrayList<>();

    /** A learner that starts from a guide for each product, or at random if the list is empty. */
    NeuralLearner(Problem problem, Settings settings, Engine engine, List<Policy> guides) {
        this.settings = settings;
        this.engine = engine;
        hasGuides = !guides.isEmpty();
        agents = Parallel.map(
                problem.environments().size(),
                product -> new Agent(
                        problem.environments().get(product),
                        problem.criterion(),
                        settings,
                        hasGuides ? Optional.of(guides.get(product)) : Optional.empty()));
    }

    @Override
    public List<Reading> step(Step step, IntFunction<double[]> weightsOfProduct) {
        if (settings.get(Training.OUTPUT) == Training.Output.AVERAGE) {
            keepIterate(step);
        }
        int stacks = (agents.size() + engine.stackSize() - 1) / engine.stackSize();
        List<List<Reading>> readings = Parallel.map(
                stacks,
                stack -> stepStack(
                        step, weightsOfProduct, stack * agents.size() / stacks, (stack + 1) * agents.size() / stacks));
        if (settings.get(Training.OUTPUT) == Training.Output.BEST) {
            keepSnapshot(step);
        }
        return readings.stream().flatMap(List::stream).toList();
    }

    private List<Reading> stepStack(Step step, IntFunction<double[]> weightsOfProduct, int from, int to) {
        List<Agent> stack = agents.subList(from, to);
        int count = stack.size();
        boolean guided = hasGuides && step.progress() < GUIDED_SHARE;
        int batch = settings.get(Training.BATCH_SIZE);
        double rate = settings.get(Training.LEARNING_RATE)
                * (settings.get(Training.LEARNING_RATE_DECAY) ? Math.max(LEAST_RATE_SHARE, 1 - step.progress()) : 1);
        Loss loss = guided || settings.get(Training.PROJECTION) == Training.Projection.L2 ? Loss.SQUARED : Loss.KL;

        List<Reading> readings = Parallel.map(count, i -> stack.get(i).read(step, guided, agents.size()));
        List<Experience> seen =
                Parallel.map(count, i -> stack.get(i).collect(step, weightsOfProduct.apply(from + i), guided));
        engine.teach(Parallel.map(count, i -> stack.get(i).evaluation(seen.get(i))), Loss.SQUARED, batch, rate);
        List<Lesson> lessons = Parallel.map(
                count,
                i -> guided ? stack.get(i).imitation(seen.get(i)) : stack.get(i).improvement(step, seen.get(i), loss));
        engine.teach(lessons, loss, batch, rate);
        return readings;
    }

    private void keepSnapshot(Step step) {
        int spacing = step.snapshotSpacing();
        int left = step.roundsLeft();
        if (left % spacing == 0 && left < SNAPSHOTS * spacing) {
            keep(true);
        }
        if (left == 0) {
            keep(false);
        }
    }

    private void keepIterate(Step step) {
        if (step.index() % ((step.planned() + MOST_ITERATES - 1) / MOST_ITERATES) == 0) {
            keep(false);
            keptWeights.add(new double[1]);
        }
        keptWeights.get(keptWeights.size() - 1)[0] += step.size();
    }

    private void keep(boolean greedy) {
        agents.forEach(agent -> agent.snapshot(greedy));
    }

    @Override
    public List<List<Policy>> snapshots() {
        return agents.stream().map(Agent::snapshots).toList();
    }

    @Override
    public List<Mixture> average() {
        double total = keptWeights.stream().mapToDouble(weight -> weight[0]).sum();
        return snapshots().stream()
                .map(iterates -> new Mixture(IntStream.range(0, iterates.size())
                        .mapToObj(i -> new Mixture.Member(keptWeights.get(i)[0] / total, iterates.get(i)))
                        .toList()))
                .toList();
    }

    @Override
    public String description() {
        return engine.description();
    }

    @Override
    public void persist(Store store) {
        store.keep("kept_weights", keptWeights, 1);
        for (int product = 0; product < agents.size(); product++) {
            agents.get(product).persist(store.within(String.valueOf(product)));
        }
    }
}
