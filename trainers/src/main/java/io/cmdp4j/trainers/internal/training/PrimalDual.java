package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.ProductTerms;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.Prices;
import io.cmdp4j.trainers.internal.learner.Step;
import io.cmdp4j.trainers.internal.workers.Shard;
import io.cmdp4j.trainers.internal.workers.Shards;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The paper's Algorithm 2, which with an exact learner is its Algorithm 1. Each round improves every product's policy
 * under the cost + λ·usage, and then moves the prices λ toward the limits. How a policy is evaluated and improved is
 * the {@link Learner}'s part: see {@code NeuralLearner} for collect, evaluate, improve.
 */
@SuppressWarnings("serial") // Its lambda travels only between a driver and its own executors.
final class PrimalDual {
    private final Lagrangian lagrangian;
    private final Workers workers;
    private final Prices prices;
    private final RoundHistory history;
    private final Checkpointer checkpointer;

    /** A loop that stands where the checkpointer's newest checkpoint left it, or else at the start. */
    PrimalDual(Lagrangian lagrangian, Workers workers, Prices prices, RoundHistory history, Checkpointer checkpointer) {
        this.lagrangian = lagrangian;
        this.workers = workers;
        this.prices = prices;
        this.history = history;
        this.checkpointer = checkpointer;
        if (checkpointer.include(store -> persist(store, workers::save), store -> persist(store, workers::restore))) {
            checkpointer.listener().resumed(history.rounds());
        }
    }

    /** Runs the planned rounds and so many more, with the prices aiming inside each limit by its slack. */
    void run(int extraRounds, double[] slacks) {
        Lagrangian aim = lagrangian.tightened(slacks);
        for (int rounds = history.planned() + extraRounds;
                history.size() < rounds;
                rounds = history.planned() + extraRounds) {
            // By default this is one step. A cluster takes a few between two changes of the prices.
            List<Step> steps = history.stepsUntilPriceStep(rounds);
            List<double[]> lambdas = steps.stream().map(prices::values).toList();

            // π ← π·exp(−ηQ) under cost + λ·usage, for each product on its own (19).
            List<RoundTotals> totals = RoundTotals.byRound(
                    steps.size(),
                    workers.run(
                            Shards.Effect.CHANGES,
                            shard -> IntStream.range(0, steps.size())
                                    .mapToObj(round -> improve(shard, steps.get(round), lambdas.get(round)))
                                    .toList()));

            // λ ← projection of λ + η·(usage − bound), with the usage summed over the products (18).
            RoundTotals latest = totals.get(totals.size() - 1);
            history.priceStepAfter(steps).ifPresent(step -> prices.step(step, aim.excess(latest), latest));

            for (int round = 0; round < steps.size(); round++) {
                RoundTotals sums = totals.get(round);
                checkpointer
                        .listener()
                        .iterationEnded(history.add(
                                rounds,
                                lagrangian.objective(sums),
                                lagrangian.values(sums),
                                lambdas.get(round),
                                sums.lastMeasure() / lagrangian.products()));
            }
            checkpointer.writeIfDue(history.size() == rounds);
        }
    }

    /** Improves the policies of one shard's products, and returns what they cost and used before. */
    private static RoundTotals improve(Shard shard, Step step, double[] lambda) {
        List<ProductTerms> terms = shard.terms();
        return RoundTotals.of(
                terms,
                shard.learnerToChange().step(step, product -> terms.get(product).weights(1, lambda)));
    }

    private void persist(CheckpointStore store, Consumer<CheckpointStore> ofLearners) {
        ofLearners.accept(store);
        prices.persist(store.within("prices"));
        history.persist(store);
    }
}
