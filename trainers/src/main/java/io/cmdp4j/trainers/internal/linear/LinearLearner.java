package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Store;
import io.cmdp4j.trainers.internal.Keeper;
import io.cmdp4j.trainers.internal.Learner;
import io.cmdp4j.trainers.internal.Reading;
import io.cmdp4j.trainers.internal.Step;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Algorithm 2 with LSTD for each product. */
final class LinearLearner implements Learner {
    private final List<LinearAgent> agents;
    private final Keeper keeper;

    LinearLearner(Problem problem, Settings settings, List<Policy> guides) {
        agents = Parallel.map(
                problem.environments().size(),
                product -> new LinearAgent(
                        problem,
                        problem.environments().get(product),
                        settings,
                        guides.stream().skip(product).findFirst()));
        keeper = new Keeper(settings, greedy -> agents.forEach(agent -> agent.snapshot(greedy)));
    }

    @Override
    public List<Reading> step(Step step, IntFunction<double[]> weightsOfProduct) {
        keeper.before(step);
        List<Reading> readings =
                Parallel.map(agents.size(), product -> agents.get(product).step(step, weightsOfProduct.apply(product)));
        if (keeper.after(step) && step.index() >= step.planned() - 1) {
            IntStream.range(0, agents.size())
                    .forEach(product -> agents.get(product).snapshotAtOtherPrices(weightsOfProduct.apply(product)));
        }
        return readings;
    }

    @Override
    public List<List<Policy>> snapshots() {
        return agents.stream().map(LinearAgent::snapshots).toList();
    }

    @Override
    public List<Mixture> average() {
        return keeper.average(snapshots());
    }

    @Override
    public String description() {
        return "LSTD on ND4J";
    }

    @Override
    public void persist(Store common, IntFunction<Store> ofProduct) {
        keeper.persist(common);
        IntStream.range(0, agents.size()).forEach(product -> agents.get(product).persist(ofProduct.apply(product)));
    }
}
