package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingResult;
import java.util.Arrays;
import java.util.List;

/** How far the shadow prices may be off, as the last third of the rounds tells. */
final class PriceErrors {
    /** Neighbouring rounds have nearly the same price, so only the means of a few long stretches are independent. */
    private static final int STRETCHES = 5;
    /** A price has settled if those rounds used the limit to within this share, and so many lay on each side of it. */
    private static final double NEAR = 0.15;

    private static final double EACH_SIDE = 0.15;

    private PriceErrors() {}

    static List<Double> of(Problem problem, TrainingResult result) {
        List<Iteration> history = result.history();
        List<Iteration> late = history.subList(history.size() * 2 / 3, history.size());
        return Vectors.boxed(Vectors.of(
                problem.constraints().size(),
                limit -> error(
                        problem.constraints().get(limit),
                        limit,
                        result.shadowPrices().get(limit),
                        late)));
    }

    private static double error(Constraint limit, int index, double price, List<Iteration> late) {
        if (late.size() < STRETCHES) {
            return price;
        }
        double[] means = Vectors.of(
                STRETCHES,
                stretch ->
                        late
                                .subList(stretch * late.size() / STRETCHES, (stretch + 1) * late.size() / STRETCHES)
                                .stream()
                                .mapToDouble(round -> round.prices().get(index))
                                .average()
                                .orElseThrow());
        double[] excesses = late.stream()
                .mapToDouble(round -> limit.excess(round.values().get(index)))
                .toArray();
        double over = Arrays.stream(excesses).filter(excess -> excess > 0).count() / (double) excesses.length;
        boolean settled = Math.abs(Vectors.mean(excesses)) <= NEAR * Math.abs(limit.limit())
                && Math.min(over, 1 - over) >= EACH_SIDE;
        return Math.max(Sample.estimate(means).ci95(), settled ? 0 : price);
    }
}
