package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.PolicyNames;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.replenishment.internal.learning.HistorySplit;
import io.cmdp4j.replenishment.internal.policy.ForecastPolicies;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.PolicyReplay;
import io.cmdp4j.replenishment.internal.steering.RealDays;
import io.cmdp4j.replenishment.internal.steering.ReplayState;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds all that is reported of policies that follow a forecast. */
public final class ForecastEvaluation {
    private final Cluster cluster;
    private final ForecastInput input;
    private final Settings settings;
    private final Assortment assortment;
    private final HistorySplit history;

    /** The evaluation under an assortment's limits. */
    public ForecastEvaluation(
            Cluster cluster, ForecastInput input, Settings settings, Assortment assortment, HistorySplit history) {
        this.cluster = cluster;
        this.input = input;
        this.settings = settings;
        this.assortment = assortment;
        this.history = history;
    }

    /** The outcome for some of the series. The seed is that of the simulation; the real days always have the job's. */
    public Outcome of(ForecastPolicies policies, Predicate<String> wanted, long seed) {
        return of(policies, wanted, seed, end -> {});
    }

    /** The same, which also hands over where the held-out days end, if there are any. */
    public Outcome of(
            ForecastPolicies policies, Predicate<String> wanted, long seed, Consumer<ReplayState> afterBacktest) {
        Problem shown = assortment.problem().only(wanted);
        int[] series = assortment.indicesOf(shown);
        List<Double> prices = series.length == assortment.size()
                ? assortment.shadowPrices(policies.ours().prices(), history::recentMean)
                : List.of();
        Scores simulated = simulate(policies, shown, seed);
        RealDays days = RealDays.of(
                        assortment,
                        assortment.forecast(input.forecaster(), input.sales(), input.known(), assortment.size()),
                        input.holdsOut()
                                ? input.fittedDays()
                                : Math.min(history.firstRecentDay(), input.fittedDays() - 1),
                        input.sales().days(),
                        settings.get(Training.SEED))
                .withoutEarlierForecasts();
        try (Backtester backtester = new Backtester(
                cluster,
                assortment,
                shown,
                days,
                input.holdsOut() ? policies : new ForecastPolicies(policies.ours(), Map.of()))) {
            if (input.holdsOut()) {
                afterBacktest.accept(backtester.end());
            }
            return new Outcome(
                    shown,
                    Arrays.stream(series).mapToObj(input.sales().names()::get).toList(),
                    simulated,
                    (baseline, product) -> {
                        OrderingPolicy policy =
                                baseline.map(policies.baselines()::get).orElse(policies.ours());
                        return List.of(new PolicyNames.Member(
                                1,
                                policy.describe(series[product]),
                                policy.learned().get(series[product]).isEmpty()));
                    },
                    prices,
                    Optional.empty(),
                    List.of(),
                    input.holdsOut() ? Optional.of(backtester.compare(prices)) : Optional.empty(),
                    Optional.of(backtester.trace()),
                    days.forecasts().effects());
        }
    }

    /** The policies are steered as in use, and all face the same demand and lead times. */
    private Scores simulate(ForecastPolicies policies, Problem shown, long seed) {
        try (PolicyReplay replay = new PolicyReplay(
                cluster, assortment, SimulatedDays.of(assortment, history, settings, seed), policies.all())) {
            List<PolicyReplay.Replay> each = replay.ofEach();
            replay.play(each, false, () -> {});
            return Backtester.scores(
                            policies, policy -> Optional.of(replay.evaluation(shown, List.of(each.get(policy)), 1)))
                    .orElseThrow();
        }
    }
}
