package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.trainers.internal.workers.Cluster;
import io.cmdp4j.trainers.internal.workers.Shards;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tunes series' rules of one kind, over the whole range of prices that steering may reach. */
@SuppressWarnings("serial") // Its lambdas travel only between a driver and its own executors.
final class RuleSetTuner {
    /** Finds the prices at which rules like these keep one set of limits. */
    interface Calibration {
        List<PriceRange> of(List<RuleSet> ruleSets);
    }

    private RuleSetTuner() {}

    /** A rule set for each series that serves all of several sets of limits, which differ in their values alone. */
    static List<RuleSet> tune(
            Cluster cluster, RuleKind kind, HistorySplit history, TuningEffort effort, List<Calibration> points) {
        if (kind == RuleKind.MOVING_AVERAGE) {
            return MovingAverageTuner.tune(cluster, history, effort.seed());
        }
        try (Shards<TuningShard> shards = cluster.open(history.size(), (from, to) -> {
            HistorySplit part = history.only(IntStream.range(from, to).toArray());
            return () -> new TuningShard(kind, part, effort);
        })) {
            List<PriceRange> rough = points.get(0).of(shards.run(Shards.Effect.RESETS, TuningShard::begin));
            List<RuleSet> found = shards.run(Shards.Effect.CHANGES, shard -> shard.explore(rough));
            List<List<PriceRange>> ranges = new ArrayList<>();
            for (Calibration point : points) {
                List<List<PriceRange>> soFar = Stream.concat(ranges.stream(), Stream.of(point.of(found)))
                        .toList();
                found = shards.run(Shards.Effect.CHANGES, shard -> shard.refine(soFar));
                ranges.add(point.of(found));
            }
            return shards.run(Shards.Effect.NONE, shard -> shard.finish(ranges));
        }
    }
}
