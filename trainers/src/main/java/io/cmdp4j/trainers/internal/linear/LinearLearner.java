package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.SnapshotSchedule;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Algorithm 2 with LSTD for each product. */
final class LinearLearner implements Learner {
    private final List<LinearAgent> agents;
    private final SnapshotSchedule schedule;

    LinearLearner(Problem problem, Settings settings, List<Policy> guides) {
        agents = Parallel.map(
                problem.environments().size(),
                product -> new LinearAgent(
                        problem,
                        problem.environments().get(product),
                        settings,
                        guides.stream().skip(product).findFirst()));
        schedule = new SnapshotSchedule(
                settings, problem.criterion(), greedy -> agents.forEach(agent -> agent.snapshot(greedy)));
    }

    @Override
    public List<MeasureEstimate> step(Step step, IntFunction<double[]> weightsOfProduct) {
        schedule.before(step);
        List<MeasureEstimate> estimates =
                Parallel.map(agents.size(), product -> agents.get(product).step(step, weightsOfProduct.apply(product)));
        if (schedule.after(step) && step.index() >= step.planned() - 1) {
            IntStream.range(0, agents.size())
                    .forEach(product -> agents.get(product).snapshotAtOtherPrices(weightsOfProduct.apply(product)));
        }
        return estimates;
    }

    @Override
    public List<List<Policy>> snapshots() {
        return agents.stream().map(LinearAgent::snapshots).toList();
    }

    @Override
    public List<Mixture> average() {
        return schedule.average(snapshots());
    }

    @Override
    public String description() {
        return "LSTD on ND4J";
    }

    @Override
    public void persist(CheckpointStore common, IntFunction<CheckpointStore> ofProduct) {
        schedule.persist(common);
        IntStream.range(0, agents.size()).forEach(product -> agents.get(product).persist(ofProduct.apply(product)));
    }
}
