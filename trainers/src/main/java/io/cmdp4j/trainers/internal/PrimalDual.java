package io.cmdp4j.trainers.internal;

import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Store;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The primal-dual loop of the paper's Algorithms 1 and 2. The learner decides which of them it is. */
public final class PrimalDual {
    private final Lagrangian lagrangian;
    private final Learner learner;
    private final Prices prices;
    private final Settings settings;
    private final List<Iteration> history = new ArrayList<>();

    /** A loop that has not yet made any of its rounds. */
    public PrimalDual(Lagrangian lagrangian, Learner learner, Prices prices, Settings settings) {
        this.lagrangian = lagrangian;
        this.learner = learner;
        this.prices = prices;
        this.settings = settings;
    }

    /** Makes the next of so many rounds. */
    Iteration round(int rounds) {
        Step step = new Step(history.size(), settings.get(Training.ITERATIONS), stepSize(history.size()));
        double[] lambda = prices.values(step);

        // π ← π·exp(−ηQ) under cost + λ·usage, for each product on its own (19).
        List<Reading> readings = learner.step(step, product -> lagrangian.weights(product, lambda));

        // λ ← projection of λ + η·(usage − bound), with the usage summed over the products (18).
        List<double[]> measures = readings.stream().map(Reading::means).toList();
        prices.step(step, lagrangian.excess(measures), readings);

        history.add(new Iteration(
                history.size() + 1,
                rounds,
                lagrangian.objective(measures),
                Vectors.boxed(lagrangian.values(measures)),
                Vectors.boxed(lambda)));
        return history.get(history.size() - 1);
    }

    /** Every round so far. */
    public List<Iteration> history() {
        return Collections.unmodifiableList(history);
    }

    /** The prices from a round on, weighted by their step sizes (21). */
    public double[] meanPrices(int from) {
        double total = IntStream.range(from, history.size())
                .mapToDouble(this::stepSize)
                .sum();
        double[] mean = new double[lagrangian.limits()];
        for (int round = from; round < history.size(); round++) {
            Vectors.addScaled(
                    mean,
                    stepSize(round) / total,
                    Vectors.unboxed(history.get(round).prices()));
        }
        return mean;
    }

    void persist(Store store) {
        learner.persist(store.within("learner"));
        prices.persist(store.within("prices"));
        int limits = lagrangian.limits();
        List<double[]> rows = history.stream()
                .map(round -> Vectors.unboxed(
                        Stream.of(List.of((double) round.total(), round.objective()), round.values(), round.prices())
                                .flatMap(List::stream)
                                .toList()))
                .collect(Collectors.toCollection(ArrayList::new));
        store.keep("history", rows, 2 + 2 * limits);
        for (double[] row : rows.subList(history.size(), rows.size())) {
            List<Double> all = Vectors.boxed(row);
            history.add(new Iteration(
                    history.size() + 1,
                    (int) row[0],
                    row[1],
                    all.subList(2, 2 + limits),
                    all.subList(2 + limits, row.length)));
        }
    }

    private double stepSize(int round) {
        double size = settings.get(Training.STEP_SIZE);
        return switch (settings.get(Training.STEP_SCHEDULE)) {
            case CONSTANT -> size;
            case DECREASING -> size / Math.sqrt(round + 1.0);
        };
    }
}
