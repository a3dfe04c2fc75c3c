package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.planning.internal.job.ForecastInput;
import io.cmdp4j.planning.internal.learning.HistorySplit;
import io.cmdp4j.planning.internal.learning.PriceCalibration;
import io.cmdp4j.planning.internal.policy.ForecastPolicies;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.results.DailyTrace;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.PolicyNames;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.trainers.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds all that is reported of policies that follow a forecast. */
public final class ForecastEvaluation {
    private final ForecastInput input;
    private final Settings settings;
    private final Assortment assortment;
    private final HistorySplit history;

    /** The evaluation under a problem's limits. */
    public ForecastEvaluation(ForecastInput input, Settings settings, Problem problem) {
        this.input = input;
        this.settings = settings;
        assortment = new Assortment(problem, input.terms());
        history = HistorySplit.of(assortment, input);
    }

    /** Policies from another job, with the prices that this one's sales, terms and limits call for. */
    public ForecastPolicies repriced(ForecastPolicies policies) {
        return policies.map(policy -> PriceCalibration.startedFromRealDays(
                assortment,
                history,
                policy.with(PriceCalibration.ofRuleSets(assortment, policy.ruleSets())),
                settings.get(Training.SEED)));
    }

    /** The outcome for some of the series. The seed is that of the simulation; the real days always have the job's. */
    public Outcome of(ForecastPolicies policies, Predicate<String> wanted, long seed) {
        Problem shown = assortment.problem().only(wanted);
        int[] series = assortment.indicesOf(shown);
        List<Double> all = assortment.shadowPrices(
                policies.ours().prices(),
                one -> IntStream.range(history.firstRecentDay(), history.endOfRecentDays())
                        .mapToDouble(day -> history.forecasts().mean(one, day, 0))
                        .average()
                        .orElseThrow());
        List<Double> prices = series.length == assortment.size() ? all : List.of();
        Backtester backtester = new Backtester(
                assortment,
                shown,
                assortment.forecast(input.sales()),
                input.holdsOut() ? input.fittedDays() : Math.min(history.firstRecentDay(), input.fittedDays() - 1),
                settings.get(Training.SEED));
        List<String> remarks = new ArrayList<>();
        DailyTrace trace = backtester.trace(policies.ours(), remarks::add);
        return new Outcome(
                shown,
                Arrays.stream(series).mapToObj(input.sales().names()::get).toList(),
                new RecentDaysSimulator(assortment, history, settings, seed).compare(policies, shown),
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
                input.holdsOut() ? Optional.of(backtester.compare(policies, prices, remarks)) : Optional.empty(),
                Optional.of(trace));
    }
}
