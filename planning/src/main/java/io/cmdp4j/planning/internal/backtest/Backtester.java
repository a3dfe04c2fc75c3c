package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.EqualService;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.replenishment.internal.policy.ForecastPolicies;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.DailyTrace;
import io.cmdp4j.replenishment.internal.steering.PolicyReplay;
import io.cmdp4j.replenishment.internal.steering.PricedLimit;
import io.cmdp4j.replenishment.internal.steering.RealDays;
import io.cmdp4j.replenishment.internal.steering.ReplayState;
import io.cmdp4j.replenishment.internal.steering.SteeredPrice;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replays policies on a job's real days, each morning with the code that gives that day's orders. */
final class Backtester implements AutoCloseable {
    /** Random lead times are drawn so many times: fewer, the more series even out one another's luck. */
    private static final int DRAWS_IN_ALL = 200;

    private static final int MOST_DRAWS = 16;

    /** A price that was at an end of its range on a smaller share of the days is not worth a word. */
    private static final double NOTABLE_SHARE = 0.05;

    private final Assortment assortment;
    private final Problem shown;
    private final RealDays days;
    private final ForecastPolicies policies;
    private final PolicyReplay replay;
    private final List<PolicyReplay.Replay> asStated;
    private final ReplayState end;

    /** For each limit: the days on which our price stood somewhere. */
    private final Map<SteeredPrice.Standing, int[]> daysAt = new EnumMap<>(SteeredPrice.Standing.class);

    /** Plays all series under the limits as they are. Those of a problem are reported. */
    Backtester(Cluster cluster, Assortment assortment, Problem shown, RealDays once, ForecastPolicies policies) {
        this.assortment = assortment;
        this.shown = shown;
        this.policies = policies;
        boolean random =
                assortment.models().stream().anyMatch(model -> model.schedule().isRandom());
        days = once.drawn(0, random ? Math.max(1, Math.min(MOST_DRAWS, DRAWS_IN_ALL / assortment.size())) : 1);
        replay = new PolicyReplay(cluster, assortment, days, policies.all());
        asStated = replay.ofEach();
        List<SteeredPrice> prices = asStated.get(0).prices();
        replay.play(asStated, true, () -> {
            for (int limit = 0; limit < prices.size(); limit++) {
                daysAt.computeIfAbsent(prices.get(limit).standing(), key -> new int[prices.size()])[limit]++;
            }
        });
        end = replay.end(asStated.get(0));
    }

    /** Where our policy's first draw has ended. */
    ReplayState end() {
        return end;
    }

    /** Our policy's first draw, day by day. */
    DailyTrace trace() {
        return replay.trace().only(assortment.indicesOf(shown));
    }

    BacktestResult compare(List<Double> shadowPrices) {
        Scores scores = scores(
                        policies, policy -> Optional.of(replay.evaluation(shown, List.of(asStated.get(policy)), 1)))
                .orElseThrow();
        int[] series = assortment.indicesOf(shown);
        List<ServiceSweep> sweeps = IntStream.range(0, asStated.size())
                .mapToObj(policy -> new ServiceSweep(replay, policy, asStated.get(policy), series))
                .toList();
        // The target over all series, if there is one that we can be brought to; else the service that we gave.
        Optional<EqualService> equal = Stream.concat(
                        shown.constraints().stream()
                                .filter(limit -> limit.measure().equals(Wording.FILL_RATE)
                                        && !limit.isUpper()
                                        && limit.group().isEmpty())
                                .map(Constraint::limit),
                        Stream.of(scores.ours().measure(Wording.FILL_RATE).mean()))
                .filter(fillRate -> assortment.limits().stream().anyMatch(PricedLimit::asksForService))
                .flatMap(fillRate -> at(fillRate, sweeps).stream())
                .findFirst();
        return new BacktestResult(
                shown,
                days.forecasts().sales().date(days.from()),
                days.count(),
                days.forecasts().sales().period(),
                scores,
                shadowPrices,
                equal,
                remarks());
    }

    private Optional<EqualService> at(double fillRate, List<ServiceSweep> sweeps) {
        while (true) {
            List<PolicyReplay.Replay> wanted = new ArrayList<>();
            sweeps.forEach(sweep -> wanted.addAll(sweep.wantedFor(1 - fillRate)));
            if (wanted.isEmpty()) {
                return scores(policies, policy -> sweeps.get(policy).losing(1 - fillRate, shown))
                        .map(found -> new EqualService(fillRate, found));
            }
            replay.play(wanted, false, () -> {});
        }
    }

    /** The figures of those policies that have any, by their places in {@link ForecastPolicies#all}, if ours has. */
    static Optional<Scores> scores(ForecastPolicies policies, IntFunction<Optional<Evaluation>> ofPolicy) {
        return ofPolicy.apply(0).map(ours -> {
            List<String> ids = List.copyOf(policies.baselines().keySet());
            Map<String, Evaluation> others = new LinkedHashMap<>();
            IntStream.range(0, ids.size())
                    .forEach(index -> ofPolicy.apply(1 + index).ifPresent(found -> others.put(ids.get(index), found)));
            return new Scores(ours, others);
        });
    }

    /** Tells of each price that stood at an end of its range for long. */
    private List<String> remarks() {
        Set<Constraint> reported = Set.copyOf(shown.constraints());
        List<String> remarks = new ArrayList<>();
        daysAt.forEach((standing, counts) -> standing.explained(IntStream.range(0, counts.length)
                        .filter(limit -> counts[limit] >= NOTABLE_SHARE * days.count())
                        .filter(limit ->
                                reported.contains(assortment.limits().get(limit).constraint()))
                        .mapToObj(limit ->
                                Wording.limit(assortment.limits().get(limit).constraint()) + " (" + counts[limit]
                                        + " of the " + days.count() + " "
                                        + days.forecasts().sales().period().noun() + "s)")
                        .toList())
                .ifPresent(remarks::add));
        return remarks;
    }

    @Override
    public void close() {
        replay.close();
    }
}
