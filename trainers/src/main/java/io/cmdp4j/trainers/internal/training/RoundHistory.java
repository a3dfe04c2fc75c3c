package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rounds that a loop has made, and from them the steps that come next. */
final class RoundHistory {
    private final Settings settings;
    private final int limits;
    private final int skipped;
    private final List<Iteration> rounds = new ArrayList<>();

    /**
     * The history of a loop that skips the first so many rounds of its schedule, as it starts from a trained policy.
     */
    RoundHistory(Settings settings, int limits, int skipped) {
        this.settings = settings;
        this.limits = limits;
        this.skipped = skipped;
    }

    /** The rounds that the loop is to make. */
    int planned() {
        return settings.get(Training.ITERATIONS) - skipped;
    }

    /** Whether the loop starts from a trained policy. */
    boolean continues() {
        return skipped > 0;
    }

    int size() {
        return rounds.size();
    }

    List<Iteration> rounds() {
        return Collections.unmodifiableList(rounds);
    }

    /** The next steps, up to the next change of prices or to so many rounds in all. */
    List<Step> stepsUntilPriceStep(int total) {
        int local = settings.get(Training.LOCAL_ITERATIONS);
        int end = Math.min(total, size() + local - (skipped + size()) % local);
        return IntStream.range(size(), end)
                .mapToObj(round -> new Step(skipped + round, settings.get(Training.ITERATIONS), stepSize(round)))
                .toList();
    }

    /** The step that the prices take after these, if it is time. Prices count their own rounds. */
    Optional<Step> priceStepAfter(List<Step> steps) {
        int local = settings.get(Training.LOCAL_ITERATIONS);
        Step last = steps.get(steps.size() - 1);
        // A trained policy first catches up with its new prices, which would otherwise overshoot.
        boolean catchingUp = continues() && size() < planned() / 3;
        return (last.index() + 1) % local == 0 && !catchingUp
                ? Optional.of(new Step(last.index() / local, (last.planned() + local - 1) / local, last.size()))
                : Optional.empty();
    }

    Iteration add(int total, double objective, double[] values, double[] prices) {
        rounds.add(new Iteration(size() + 1, total, objective, Vectors.boxed(values), Vectors.boxed(prices)));
        return rounds.get(size() - 1);
    }

    /** The prices from a round on, weighted by their step sizes (21). */
    double[] meanPrices(int from) {
        double total = IntStream.range(from, size()).mapToDouble(this::stepSize).sum();
        double[] mean = new double[limits];
        for (int round = from; round < size(); round++) {
            Vectors.addScaled(
                    mean,
                    stepSize(round) / total,
                    Vectors.unboxed(rounds.get(round).prices()));
        }
        return mean;
    }

    void persist(CheckpointStore store) {
        List<double[]> rows = rounds.stream()
                .map(round -> Vectors.unboxed(
                        Stream.of(List.of((double) round.total(), round.objective()), round.values(), round.prices())
                                .flatMap(List::stream)
                                .toList()))
                .collect(Collectors.toCollection(ArrayList::new));
        store.keep("history", rows, 2 + 2 * limits);
        for (double[] row : rows.subList(size(), rows.size())) {
            add(
                    (int) row[0],
                    row[1],
                    Arrays.copyOfRange(row, 2, 2 + limits),
                    Arrays.copyOfRange(row, 2 + limits, row.length));
        }
    }

    private double stepSize(int round) {
        double size = settings.get(Training.STEP_SIZE);
        return switch (settings.get(Training.STEP_SCHEDULE)) {
            case CONSTANT -> size;
            case DECREASING -> size / Math.sqrt(skipped + round + 1.0);
        };
    }
}
