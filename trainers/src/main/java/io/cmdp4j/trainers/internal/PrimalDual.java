package io.cmdp4j.trainers.internal;

import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The primal-dual loop of the paper's Algorithms 1 and 2. The learner decides which of them it is. */
public final class PrimalDual {
    private final Lagrangian lagrangian;
    private final Learner learner;
    private final Prices prices;
    private final Settings settings;
    private final int planned;
    private final List<Iteration> history = new ArrayList<>();

    /** A loop that has not yet made any of its planned rounds. */
    public PrimalDual(Lagrangian lagrangian, Learner learner, Prices prices, Settings settings) {
        this.lagrangian = lagrangian;
        this.learner = learner;
        this.prices = prices;
        this.settings = settings;
        planned = settings.get(Training.ITERATIONS);
    }

    /** Goes on until so many rounds have been made in all. */
    public void runTo(int rounds, TrainingListener listener) {
        while (history.size() < rounds) {
            Step step = new Step(history.size(), planned, stepSize(history.size()));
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
            listener.iterationEnded(history.get(history.size() - 1));
        }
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
        return Vectors.of(
                lagrangian.limits(),
                limit -> IntStream.range(from, history.size())
                        .mapToDouble(round -> stepSize(round)
                                / total
                                * history.get(round).prices().get(limit))
                        .sum());
    }

    private double stepSize(int round) {
        double size = settings.get(Training.STEP_SIZE);
        return switch (settings.get(Training.STEP_SCHEDULE)) {
            case CONSTANT -> size;
            case DECREASING -> size / Math.sqrt(round + 1.0);
        };
    }
}
