package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.trainers.internal.workers.Cluster;
import io.cmdp4j.trainers.internal.workers.Shards;
import java.util.List;
import java.util.stream.IntStream;

/** Tunes each series' {@link RuleKind#MOVING_AVERAGE} on its latest real days, by trying every multiple. */
@SuppressWarnings("serial") // Its lambdas travel only between a driver and its own executors.
final class MovingAverageTuner {
    /** The multiples run from 0.5 to 11 in steps of a tenth. */
    private static final List<double[]> RULES = IntStream.range(0, 33)
            .mapToObj(step -> new double[] {0.5 * Math.pow(1.1, step)})
            .toList();

    private static final int MOST_DAYS = 364;

    private MovingAverageTuner() {}

    static List<RuleSet> tune(Cluster cluster, HistorySplit history, long seed) {
        try (Shards<HistorySplit> shards = cluster.open(history.size(), (from, to) -> {
            HistorySplit part = history.only(IntStream.range(from, to).toArray());
            return () -> part;
        })) {
            return shards.run(
                    Shards.Effect.NONE, part -> Parallel.map(part.size(), series -> tune(part, series, seed)));
        }
    }

    private static RuleSet tune(HistorySplit history, int series, long seed) {
        Scenario real = Scenario.real(
                history.onSale(series, MOST_DAYS),
                RandomStream.of(seed, "tuning", history.series(series).name(), 0));
        return new RuleSet(
                RuleKind.MOVING_AVERAGE,
                RULES,
                RULES.stream()
                        .map(rule -> real.play(RuleKind.MOVING_AVERAGE, rule))
                        .toList());
    }
}
