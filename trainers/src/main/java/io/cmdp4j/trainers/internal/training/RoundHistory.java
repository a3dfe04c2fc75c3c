package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rounds that a loop has made, and from them the steps that come next. */
final class RoundHistory {
    /** A loop in which nothing improves skips to this last share of its schedule, which settles the policy. */
    private static final double ENDING_SHARE = 0.15;

    private final LearnerFactory factory;
    private final Settings settings;
    private final Problem problem;
    private final int limits;
    private final int skippedAtStart;
    private final List<Iteration> rounds = new ArrayList<>();

    /** The rounds of the schedule that have been skipped, at its start and for lack of improvement. */
    private int skipped;

    /**
     * The history of a loop that skips the first so many rounds of its schedule, as it starts from a trained policy.
     */
    RoundHistory(LearnerFactory factory, Settings settings, Problem problem, int skipped) {
        this.factory = factory;
        this.settings = settings;
        this.problem = problem;
        limits = problem.constraints().size();
        skippedAtStart = skipped;
        this.skipped = skipped;
    }

    /** The rounds that the loop is to make. It falls once if nothing improves. */
    int planned() {
        return settings.get(Training.ITERATIONS) - skipped;
    }

    /** Whether the loop starts from a trained policy. */
    boolean continues() {
        return skippedAtStart > 0;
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

    Iteration add(int total, double objective, double[] values, double[] prices, double episodeLength) {
        rounds.add(new Iteration(
                size() + 1,
                total,
                objective,
                Vectors.boxed(values),
                Vectors.boxed(prices),
                problem.criterion().isEpisodic() ? OptionalDouble.of(episodeLength) : OptionalDouble.empty(),
                factory.stepsAfter(size() + 1)));
        OptionalInt own = factory.ending(size());
        int ending = own.orElse((int) Math.ceil(ENDING_SHARE * settings.get(Training.ITERATIONS)));
        if (planned() - size() > ending && (own.isPresent() || hasStalled())) {
            skipped += planned() - size() - ending;
        }
        return rounds.get(size() - 1);
    }

    /**
     * Whether the latest rounds kept the limits for free, and were no better than those before them. Episodes must also
     * be steady. While they are as long as at first, their end may not have been found yet, which gets more time.
     */
    private boolean hasStalled() {
        int patience = settings.get(Training.PATIENCE);
        if (patience == 0
                || size() < 2 * patience
                || rounds.subList(size() - 2 * patience, size()).stream()
                        .anyMatch(round -> IntStream.range(0, limits)
                                .anyMatch(limit -> round.prices().get(limit) > 0
                                        || problem.constraints()
                                                        .get(limit)
                                                        .excess(round.values().get(limit))
                                                > 0))) {
            return false;
        }
        double[] latest = costs(size() - patience, size());
        double[] before = costs(size() - 2 * patience, size() - patience);
        double gained = Vectors.mean(costs(0, Math.max(1, patience / 10))) - Vectors.mean(latest);
        boolean level = Math.abs(Vectors.mean(before) - Vectors.mean(latest))
                <= Math.max(0.003 * Math.abs(gained), Sample.standardError(latest));
        if (!problem.criterion().isEpisodic()) {
            return level;
        }
        double change = rounds.get(size() - 1).episodeLength().orElseThrow()
                / rounds.get(0).episodeLength().orElseThrow();
        return level
                && Vectors.deviation(latest) <= 0.02 * Math.abs(gained)
                && (change < 0.7 || change > 1.5 || 3 * size() >= 2 * planned());
    }

    private double[] costs(int from, int to) {
        return Vectors.of(
                to - from,
                round -> (problem.maximizes() ? -1 : 1)
                        * rounds.get(from + round).objective());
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
        int width = 2 + 2 * limits + (problem.criterion().isEpisodic() ? 1 : 0);
        List<double[]> rows = rounds.stream()
                .map(round -> Vectors.unboxed(Stream.of(
                                List.of((double) round.total(), round.objective()),
                                round.values(),
                                round.prices(),
                                round.episodeLength().stream().boxed().toList())
                        .flatMap(List::stream)
                        .toList()))
                .collect(Collectors.toCollection(ArrayList::new));
        store.keep("history", rows, width);
        for (double[] row : rows.subList(size(), rows.size())) {
            add(
                    (int) row[0],
                    row[1],
                    Arrays.copyOfRange(row, 2, 2 + limits),
                    Arrays.copyOfRange(row, 2 + limits, 2 + 2 * limits),
                    row[width - 1]);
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
