package io.cmdp4j.trainers.internal;

import io.cmdp4j.core.internal.Store;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.List;

/** The primal-dual loop of the paper's Algorithms 1 and 2. The learner decides which of them it is. */
final class PrimalDual {
    private final Lagrangian lagrangian;
    private final Workers workers;
    private final Prices prices;
    private final History history;

    PrimalDual(Lagrangian lagrangian, Workers workers, Prices prices, History history) {
        this.lagrangian = lagrangian;
        this.workers = workers;
        this.prices = prices;
        this.history = history;
    }

    /** Makes the rounds up to the next price step, which by default is one, of so many in all. */
    void advance(int rounds) {
        List<Step> steps = history.stepsUntilPriceStep(rounds);
        List<double[]> lambdas = steps.stream().map(prices::values).toList();

        // π ← π·exp(−ηQ) under cost + λ·usage, for each product on its own (19).
        List<Totals> totals = workers.improve(steps, lambdas);

        // λ ← projection of λ + η·(usage − bound), with the usage summed over the products (18).
        Totals latest = totals.get(totals.size() - 1);
        history.priceStepAfter(steps).ifPresent(step -> prices.step(step, lagrangian.excess(latest), latest));

        for (int round = 0; round < steps.size(); round++) {
            history.add(
                    rounds,
                    lagrangian.objective(totals.get(round)),
                    lagrangian.values(totals.get(round)),
                    lambdas.get(round));
        }
    }

    History history() {
        return history;
    }

    void save(Store store) {
        workers.save(store);
        persistOwn(store);
    }

    void restore(Store store) {
        workers.restore(store);
        persistOwn(store);
    }

    private void persistOwn(Store store) {
        prices.persist(store.within("prices"));
        history.persist(store);
    }
}
