package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.LevelRange;
import io.cmdp4j.replenishment.internal.policy.OrderBatch;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.steering.PricedSeries;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import io.cmdp4j.trainers.internal.workers.Cluster;
import io.cmdp4j.trainers.internal.workers.Shards;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides where the network takes over from the tuned rule, on days that neither was fitted on. */
@SuppressWarnings("serial") // Its lambdas travel only between a driver and its own executors.
final class NetworkChoice implements Serializable {
    private static final int SCENARIOS = 12;

    /** The network must win by so many of the estimate's errors, and by this share for the luck of the days. */
    private static final double STANDARD_ERRORS = 1;

    private static final double LEAST_SAVING = 0.002;

    /** So many series of a kind tell something about one another. */
    private static final int FEWEST_ALIKE = 20;

    /** The network is trusted at levels this factor beyond those that a series has had. */
    private static final double LEVEL_SLACK = 1.3;

    /**
     * What the network did for one series.
     *
     * @param saving the share of its rule's cost that it saved; NaN if there are too few days to tell
     * @param variance that of the saving's estimate
     * @param levels where it would order
     */
    record Trial(double saving, double variance, LevelRange levels) implements Serializable {}

    private final HistorySplit history;
    private final OrderingPolicy rules;
    private final OrderNetwork network;
    private final TuningEffort effort;

    private NetworkChoice(HistorySplit history, OrderingPolicy rules, OrderNetwork network, TuningEffort effort) {
        this.history = history;
        this.rules = rules;
        this.network = network;
        this.effort = effort;
    }

    /**
     * For each series, the levels at which the network orders. With {@code keep_rules} it must clearly beat the rule.
     */
    static List<LevelRange> of(
            Cluster cluster,
            HistorySplit history,
            OrderingPolicy rules,
            OrderNetwork network,
            TuningEffort effort,
            boolean keepsRules) {
        try (Shards<NetworkChoice> shards = cluster.open(history.size(), (from, to) -> {
            int[] series = IntStream.range(from, to).toArray();
            NetworkChoice part = new NetworkChoice(history.only(series), rules.only(series), network, effort);
            return () -> part;
        })) {
            List<Trial> trials = shards.run(Shards.Effect.NONE, part -> Parallel.map(part.history.size(), part::trial));
            Map<List<Boolean>, UnaryOperator<Trial>> poolings = IntStream.range(0, trials.size())
                    .boxed()
                    .collect(Collectors.groupingBy(
                            series -> kind(history.series(series)),
                            Collectors.mapping(
                                    trials::get,
                                    Collectors.collectingAndThen(Collectors.toList(), NetworkChoice::pooling))));
            return IntStream.range(0, trials.size())
                    .mapToObj(series -> Objects.requireNonNull(poolings.get(kind(history.series(series))))
                            .apply(trials.get(series)))
                    .map(trial ->
                            !keepsRules || trial.saving > LEAST_SAVING + STANDARD_ERRORS * Math.sqrt(trial.variance)
                                    ? trial.levels
                                    : LevelRange.NONE)
                    .toList();
        }
    }

    /** What decides whether there is more to ordering than the rule can say. */
    private static List<Boolean> kind(PricedSeries series) {
        StockModel model = series.model();
        return List.of(series.batches(), model.schedule().isRandom(), model.perishes() && !model.sellsOldestFirst());
    }

    /**
     * Draws a saving toward the mean of its kind, as far as their differences are luck: an empirical Bayes estimate.
     */
    static UnaryOperator<Trial> pooling(List<Trial> alike) {
        List<Trial> told =
                alike.stream().filter(trial -> !Double.isNaN(trial.saving)).toList();
        if (told.size() < FEWEST_ALIKE) {
            return UnaryOperator.identity();
        }
        double[] savings = told.stream().mapToDouble(Trial::saving).toArray();
        double mean = Vectors.mean(savings);
        double scatter = Math.pow(Vectors.deviation(savings), 2);
        double real = Math.max(
                scatter / Math.sqrt(told.size()),
                scatter - told.stream().mapToDouble(Trial::variance).average().orElseThrow());
        return trial -> {
            double trust = real > 0 ? real / (real + trial.variance) : 1;
            return new Trial(mean + trust * (trial.saving - mean), trust * trial.variance, trial.levels);
        };
    }

    private Trial trial(int series) {
        double[] savings =
                history.choosing(series).map(days -> savings(series, days)).orElseGet(() -> new double[] {Double.NaN});
        DoubleSummaryStatistics levels = history.fittingLevels(series).summaryStatistics();
        return new Trial(
                Vectors.mean(savings),
                Math.pow(Sample.standardError(savings), 2),
                new LevelRange(levels.getMin() / LEVEL_SLACK, levels.getMax() * LEVEL_SLACK));
    }

    /** The saving in each of some scenarios, at the usual prices and at half and double. */
    private double[] savings(int series, TrainingDays days) {
        PricedSeries priced = history.series(series);
        List<double[]> ladder = priced.ladder(rules.prices()::get, 1, 1).toList();
        List<double[]> costs = IntStream.range(0, SCENARIOS)
                .mapToObj(index -> ladder.get(index % ladder.size()))
                .toList();
        List<Scenario> scenarios = IntStream.range(0, SCENARIOS)
                .mapToObj(index -> new Scenario(
                        days, effort.choosingDays(), RandomStream.of(effort.seed(), "choosing", priced.name(), index)))
                .toList();
        RuleSet ruleSet = rules.ruleSets().get(series);
        // A set of the one rule that is cheapest spares looking for it every day.
        List<RuleSet> cheapest =
                costs.stream().map(own -> ruleSet.bestAt(Stream.of(own))).toList();
        OrderBatch batch = new OrderBatch(Optional.of(network), SCENARIOS);
        List<double[]> learned = Scenario.playTogether(
                scenarios,
                (index, state) -> batch.add(cheapest.get(index), true, state, costs.get(index)),
                batch::orders);
        return Vectors.of(SCENARIOS, index -> {
            double ofRule = Vectors.dot(
                    costs.get(index),
                    scenarios
                            .get(index)
                            .play(ruleSet.kind(), cheapest.get(index).rules().get(0)));
            return (ofRule - Vectors.dot(costs.get(index), learned.get(index)))
                    / (Math.abs(ofRule) + Double.MIN_NORMAL);
        });
    }
}
