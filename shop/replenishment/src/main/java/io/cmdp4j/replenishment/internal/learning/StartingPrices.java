package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.ForecastPolicies;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.PolicyReplay;
import io.cmdp4j.replenishment.internal.steering.RealDays;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds where each price starts. Real errors come in runs, which simulated ones do not. */
public final class StartingPrices {
    private static final int REAL_DAYS = 364;
    private static final int FEWEST_REAL_DAYS = 56;
    private static final int FEWEST_PERIODS = 26;
    private static final int SETTLING = 8;

    private StartingPrices() {}

    /**
     * The policies with their prices starting where they were on average, the paper's (21), when they were steered over
     * the last fitted year.
     */
    public static ForecastPolicies fromRealDays(
            Cluster cluster, Assortment assortment, HistorySplit history, ForecastPolicies policies, long seed) {
        Period period = history.forecasts().sales().period();
        int from = Math.max(Math.max(SETTLING, period.of(28)), history.end() - period.of(REAL_DAYS));
        int limits = assortment.limits().size();
        if (limits == 0 || history.end() - from < Math.max(FEWEST_PERIODS, period.of(FEWEST_REAL_DAYS))) {
            return policies;
        }
        RealDays days = RealDays.of(assortment, history.forecasts(), from, history.end(), seed)
                .drawn(-1, 1);
        List<OrderingPolicy> steered =
                policies.all().stream().filter(OrderingPolicy::isSteered).toList();
        double[][] means = new double[steered.size()][limits];
        try (PolicyReplay replay = new PolicyReplay(cluster, assortment, days, steered)) {
            List<PolicyReplay.Replay> each = replay.ofEach();
            replay.play(
                    each,
                    false,
                    () -> IntStream.range(0, means.length)
                            .forEach(policy -> Vectors.addScaled(
                                    means[policy],
                                    1.0 / days.count(),
                                    Vectors.of(
                                            limits,
                                            limit -> each.get(policy)
                                                    .prices()
                                                    .get(limit)
                                                    .position()))));
        }
        Iterator<double[]> starts = Arrays.asList(means).iterator();
        return policies.map(policy -> policy.isSteered() ? startingAt(policy, starts.next()) : policy);
    }

    private static OrderingPolicy startingAt(OrderingPolicy policy, double[] positions) {
        return policy.with(IntStream.range(0, positions.length)
                .mapToObj(limit -> policy.prices().get(limit).startingAt(positions[limit]))
                .toList());
    }
}
