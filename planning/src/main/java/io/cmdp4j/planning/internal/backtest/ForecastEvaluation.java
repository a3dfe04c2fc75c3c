package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.EqualService;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.PolicyNames;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.replenishment.internal.learning.HistorySplit;
import io.cmdp4j.replenishment.internal.learning.PriceCalibration;
import io.cmdp4j.replenishment.internal.learning.StartingPrices;
import io.cmdp4j.replenishment.internal.policy.ForecastPolicies;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.PolicyReplay;
import io.cmdp4j.replenishment.internal.steering.PricedLimit;
import io.cmdp4j.replenishment.internal.steering.RealDays;
import io.cmdp4j.replenishment.internal.steering.ReplayDays;
import io.cmdp4j.replenishment.internal.steering.ReplayState;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds all that is reported of policies that follow a forecast. */
public final class ForecastEvaluation {
    private static final String PERIODS_UNUSED =
            "evaluation.periods has no effect: the network learned on real days, and is judged on real days alone.";

    private static final int MANY_SERIES = 1000;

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
        int from = input.holdsOut() ? input.fittedDays() : Math.min(history.firstRecentDay(), input.fittedDays() - 1);
        // Demand that is drawn around the forecast cannot judge a network that has learned where the forecast is wrong.
        // And the held-out days of a large catalogue tell enough, in a fraction of the time.
        boolean simulates = policies.ours().isLedByNetwork()
                ? !input.holdsOut() && input.fittedDays() - from < DayBlocks.FEWEST_DAYS
                : !input.holdsOut()
                        || assortment.size() < MANY_SERIES
                        || settings.find(Evaluator.PERIODS).isPresent();
        boolean compares = input.holdsOut() || !simulates;
        Optional<Scores> simulated = simulates ? Optional.of(simulate(policies, shown, seed)) : Optional.empty();
        RealDays days = RealDays.of(
                        assortment,
                        assortment.forecast(input.forecaster(), input.sales(), input.known(), assortment.size()),
                        from,
                        input.sales().days(),
                        settings.get(Training.SEED))
                .withoutEarlierForecasts();
        try (Backtester backtester = new Backtester(
                cluster,
                assortment,
                shown,
                days,
                compares ? policies : new ForecastPolicies(policies.ours(), Map.of()))) {
            if (input.holdsOut()) {
                afterBacktest.accept(backtester.end());
            }
            List<Double> prices = series.length < assortment.size()
                    ? List.of()
                    : simulates
                            ? assortment.shadowPrices(
                                    limit -> policies.ours().prices().get(limit).first(),
                                    backtester.capacityPrices(),
                                    history::recentMean)
                            : backtester.shadowPrices();
            List<String> notes = new ArrayList<>();
            if (compares && series.length == assortment.size() && backtester.wasCrowded()) {
                notes.add(withoutCapacities(policies.ours(), days));
            }
            if (!simulates && settings.find(Evaluator.PERIODS).isPresent()) {
                notes.add(PERIODS_UNUSED);
            }
            Optional<BacktestResult> real = compares
                    ? Optional.of(backtester.compare(
                            input.holdsOut(), prices, forProfit(policies.ours(), shown, backtester.days()), notes))
                    : Optional.empty();
            return new Outcome(
                    shown,
                    Arrays.stream(series).mapToObj(input.sales().names()::get).toList(),
                    simulated.orElseGet(() -> real.orElseThrow().scores()),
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
                    real,
                    Optional.of(backtester.trace()),
                    days.forecasts().effects(),
                    List.of(),
                    Optional.empty());
        }
    }

    /**
     * Says how our policy does on the same days without the limits in every period, which is the nearest to a bound.
     */
    private String withoutCapacities(OrderingPolicy ours, RealDays days) {
        Problem free = assortment
                .problem()
                .subjectTo(assortment.problem().constraints().stream()
                        .filter(limit -> !limit.isInEveryPeriod())
                        .toList());
        Assortment relaxed = new Assortment(free, input.terms());
        ForecastPolicies policies = StartingPrices.fromRealDays(
                cluster,
                relaxed,
                history,
                new ForecastPolicies(ours.with(PriceCalibration.ofRuleSets(relaxed, ours.ruleSets())), Map.of()),
                settings.get(Training.SEED));
        try (Backtester backtester = new Backtester(cluster, relaxed, free, days, policies)) {
            BacktestResult result = backtester.compare(input.holdsOut(), List.of(), Optional.empty(), List.of());
            Evaluation figures = result.equalService()
                    .map(EqualService::scores)
                    .orElse(result.scores())
                    .ours();
            return "Without the limits in every period, our policy's " + free.objective() + " would be "
                    + Words.rounded(figures.objective().mean(), 4) + " at a fill rate of "
                    + Wording.percent(
                            new Estimate(figures.measure(Wording.FILL_RATE).mean(), 0), 1)
                    + ". That estimates the best that more capacity could give; it is no proven bound.";
        }
    }

    /** The policies are steered as in use, and all face the same demand and lead times. */
    private Scores simulate(ForecastPolicies policies, Problem shown, long seed) {
        SimulatedDays days = SimulatedDays.of(assortment, history, settings, seed);
        try (PolicyReplay replay = new PolicyReplay(cluster, assortment, days, policies.all())) {
            List<PolicyReplay.Replay> each = replay.ofEach();
            replay.play(each, false, () -> {});
            return Backtester.scores(
                            shown,
                            days,
                            policies,
                            policy -> Optional.of(replay.evaluation(shown, List.of(each.get(policy)), 1)),
                            policy -> Set.of())
                    .orElseThrow()
                    .with(input.holdsOut() ? Optional.empty() : forProfit(policies.ours(), shown, days));
        }
    }

    /** A policy's days if each lost sale costs its selling price, and only the limits on other measures are steered. */
    private Optional<Evaluation> forProfit(OrderingPolicy policy, Problem shown, ReplayDays days) {
        Predicate<Constraint> stays = limit -> !limit.measure().equals(Wording.FILL_RATE);
        List<PricedLimit> limits = assortment.limits();
        List<Integer> kept = IntStream.range(0, limits.size())
                .filter(limit -> stays.test(limits.get(limit).constraint()))
                .boxed()
                .toList();
        if (!Wording.hasProfit(shown) || kept.size() == limits.size()) {
            return Optional.empty();
        }
        Problem free = assortment
                .problem()
                .maximize(Wording.PROFIT)
                .subjectTo(assortment.problem().constraints().stream()
                        .filter(stays)
                        .toList());
        try (PolicyReplay replay = new PolicyReplay(
                cluster,
                new Assortment(free, input.terms()),
                days,
                List.of(policy.with(kept.stream().map(policy.prices()::get).toList())))) {
            List<PolicyReplay.Replay> each = replay.ofEach();
            replay.play(each, false, () -> {});
            return Optional.of(replay.evaluation(shown, each, 1));
        }
    }
}
