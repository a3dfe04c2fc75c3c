package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.planning.internal.forecast.Forecasts;
import io.cmdp4j.planning.internal.policy.ForecastPolicies;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.DailyTrace;
import io.cmdp4j.planning.internal.results.EqualService;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.planning.internal.steering.PolicyReplay;
import io.cmdp4j.planning.internal.steering.PricedLimit;
import io.cmdp4j.planning.internal.steering.SteeredPrice;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replays policies on a job's real days, each morning with the code that gives that day's orders. */
final class Backtester {
    /** Random lead times are drawn so many times: fewer, the more series even out one another's luck. */
    private static final int DRAWS_IN_ALL = 200;

    private static final int MOST_DRAWS = 16;

    /** A price that was at an end of its range on a smaller share of the days is not worth a word. */
    private static final double NOTABLE_SHARE = 0.05;

    private final Assortment assortment;
    private final Problem shown;
    private final Forecasts forecasts;
    private final int from;
    private final int days;
    private final long seed;

    /** A backtester of the days from one on. All series are played, and those of a problem are reported. */
    Backtester(Assortment assortment, Problem shown, Forecasts forecasts, int from, long seed) {
        this.assortment = assortment;
        this.shown = shown;
        this.forecasts = forecasts;
        this.from = from;
        this.seed = seed;
        days = forecasts.sales().days() - from;
    }

    BacktestResult compare(ForecastPolicies policies, List<Double> shadowPrices, List<String> remarks) {
        int[] series = assortment.indicesOf(shown);
        Function<OrderingPolicy, ServiceSweep> sweep =
                policy -> new ServiceSweep(leeway -> replay(policy, leeway), series);
        ServiceSweep ours = sweep.apply(policies.ours());
        Map<String, ServiceSweep> baselines = new LinkedHashMap<>();
        policies.baselines().forEach((id, rules) -> baselines.put(id, sweep.apply(rules)));
        Scores scores =
                scores(ours, baselines, each -> Optional.of(each.asStated())).orElseThrow();
        // The target over all series, if there is one that we can be brought to; else the service that we gave.
        Optional<EqualService> equal = Stream.concat(
                        shown.constraints().stream()
                                .filter(limit -> limit.measure().equals(Wording.FILL_RATE)
                                        && !limit.isUpper()
                                        && limit.group().isEmpty())
                                .map(Constraint::limit),
                        Stream.of(scores.ours().measure(Wording.FILL_RATE).mean()))
                .filter(fillRate -> assortment.limits().stream().anyMatch(PricedLimit::asksForService))
                .flatMap(fillRate -> scores(ours, baselines, each -> each.losing(1 - fillRate)).stream()
                        .map(found -> new EqualService(fillRate, found)))
                .findFirst();
        return new BacktestResult(shown, forecasts.sales().date(from), days, scores, shadowPrices, equal, remarks);
    }

    /** The first draw of a policy, day by day. Tells of each price that stood at an end of its range for long. */
    DailyTrace trace(OrderingPolicy policy, Consumer<String> remarks) {
        int[] series = assortment.indicesOf(shown);
        DailyTrace trace = new DailyTrace(
                forecasts.sales().date(from),
                days,
                Arrays.stream(series).mapToObj(forecasts.sales().names()::get).toList());
        List<double[]> costs = assortment.models().stream()
                .map(model -> model.weightsIn("cost"))
                .toList();
        PolicyReplay replay = new PolicyReplay(assortment, forecasts, policy, 1);
        Map<SteeredPrice.Standing, int[]> daysAt = new EnumMap<>(SteeredPrice.Standing.class);
        replay.playRealDays(from, from + days, seed, 0, day -> {
            for (int row = 0; row < series.length; row++) {
                double[] quantities = replay.quantities(series[row]);
                int ordered =
                        Math.max(0, day - assortment.models().get(series[row]).usualLead());
                trace.set(
                        row,
                        DailyTrace.Figure.FORECAST,
                        day - from,
                        replay.outlook(series[row], ordered).forecast(day - ordered));
                trace.set(row, DailyTrace.Figure.ORDER, day - from, quantities[Quantities.ORDERED]);
                trace.set(row, DailyTrace.Figure.DEMAND, day - from, quantities[Quantities.DEMAND]);
                trace.set(row, DailyTrace.Figure.LOST, day - from, quantities[Quantities.LOST]);
                trace.set(row, DailyTrace.Figure.WASTE, day - from, quantities[Quantities.WASTED]);
                trace.set(row, DailyTrace.Figure.COST, day - from, Vectors.dot(costs.get(series[row]), quantities));
            }
            for (int limit = 0; limit < replay.prices().size(); limit++) {
                daysAt.computeIfAbsent(
                                replay.prices().get(limit).standing(),
                                key -> new int[replay.prices().size()])[limit]++;
            }
        });
        daysAt.forEach((standing, counts) -> {
            List<String> limits = IntStream.range(0, counts.length)
                    .filter(limit -> counts[limit] >= NOTABLE_SHARE * days)
                    .filter(limit -> shown.constraints()
                            .contains(assortment.limits().get(limit).constraint()))
                    .mapToObj(limit ->
                            Wording.limit(assortment.limits().get(limit).constraint()) + " (" + counts[limit]
                                    + " of the " + days + " days)")
                    .toList();
            standing.explained(limits).ifPresent(remarks);
        });
        return trace;
    }

    private Optional<Scores> scores(
            ServiceSweep ours,
            Map<String, ServiceSweep> baselines,
            Function<ServiceSweep, Optional<BlockSums>> reading) {
        return reading.apply(ours).map(own -> {
            Map<String, Evaluation> others = new LinkedHashMap<>();
            baselines.forEach((id, sweep) ->
                    reading.apply(sweep).ifPresent(sums -> others.put(id, sums.evaluation(assortment, shown))));
            return new Scores(own.evaluation(assortment, shown), others);
        });
    }

    private BlockSums replay(OrderingPolicy policy, double leeway) {
        boolean random =
                assortment.models().stream().anyMatch(model -> model.leadTime().variance() > 0);
        int draws = random ? Math.max(1, Math.min(MOST_DRAWS, DRAWS_IN_ALL / assortment.size())) : 1;
        DayBlocks blocks = new DayBlocks(days);
        return BlockSums.combined(
                Parallel.map(draws, draw -> {
                    BlockSums sums = new BlockSums(assortment.size(), blocks);
                    PolicyReplay replay = new PolicyReplay(assortment, forecasts, policy, leeway);
                    replay.playRealDays(
                            from, from + days, seed, draw, day -> sums.add(blocks.blockOf(day - from), replay));
                    return sums;
                }),
                draw -> 1.0 / draws);
    }
}
