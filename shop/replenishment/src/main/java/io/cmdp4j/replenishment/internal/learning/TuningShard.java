package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.steering.PricedSeries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A run of series while their rules of one kind are tuned. Between the steps, each keeps only the rules that matter.
 */
final class TuningShard {
    /** Rules are tuned at prices a factor of 2 apart, and kept for prices a little beyond. */
    private static final int RUNGS = 3;

    private static final int SPARE_RUNGS = 2;

    /** While a price is not known, it may be anything within so many factors of 2 of its natural unit. */
    private static final int WIDEST_RUNGS = 14;

    private final RuleKind kind;
    private final HistorySplit history;
    private final TuningEffort effort;
    private List<RuleSet> known = List.of();
    private boolean explored;

    TuningShard(RuleKind kind, HistorySplit history, TuningEffort effort) {
        this.kind = kind;
        this.history = history;
        this.effort = effort;
    }

    /** Tries the starts, briefly. Like the next two steps, it returns what each rule comes to, for finding prices. */
    List<RuleSet> begin() {
        return each(series -> {
            RuleSet starts = search(series).screenStarts();
            return starts.bestAt(atAnyPrice(series, starts));
        });
    }

    /** Searches widely at the centre of some ranges. */
    List<RuleSet> explore(List<PriceRange> ranges) {
        return step(
                List.of(ranges),
                (series, search) -> search.explore(
                        history.series(series).costs(limit -> ranges.get(limit).centre())));
    }

    /** Searches all over the last of some sets of ranges, and keeps the rules for the others too. */
    List<RuleSet> refine(List<List<PriceRange>> ranges) {
        // A standing order stays at its price, and moves only to be compared at equal service.
        int rungs = kind == RuleKind.STANDING_ORDER ? 1 : RUNGS;
        return step(ranges, (series, search) -> {
            List<double[]> ladder = history.series(series)
                    .ladder(ranges.get(ranges.size() - 1)::get, rungs, 1)
                    .toList();
            for (int place = 0; place < ladder.size(); place++) {
                // The centre, and then for each limit a step up and down, then two, and so on.
                search.refine(ladder.get(place), place == 0 ? 0 : 1 + (place - 1) / 2 % rungs);
            }
        });
    }

    /** Each series' rules for the prices that steering may reach, within any of some sets of ranges. */
    List<RuleSet> finish(List<List<PriceRange>> ranges) {
        return Parallel.map(
                known.size(), series -> known.get(series).bestAt(inUse(series, ranges, effort.keptPerRung())));
    }

    private List<RuleSet> step(List<List<PriceRange>> ranges, BiConsumer<Integer, RuleSetSearch> work) {
        boolean screened = !explored;
        explored = true;
        return each(series -> {
            RuleSetSearch search = search(series);
            search.resume(known.get(series), screened);
            work.accept(series, search);
            RuleSet all = search.all();
            return all.bestAt(Stream.concat(inUse(series, ranges, 2 * effort.keptPerRung()), atAnyPrice(series, all)));
        });
    }

    private List<RuleSet> each(IntFunction<RuleSet> work) {
        known = Parallel.map(history.size(), work);
        return known.stream().map(RuleSet::figuresOnly).toList();
    }

    private RuleSetSearch search(int series) {
        TrainingDays days = kind == RuleKind.FORECAST_RULE ? history.fitting(series) : history.recent(series);
        PricedSeries priced = history.series(series);
        RandomStream random = RandomStream.of(effort.seed(), "tuning", priced.name(), 0);
        return new RuleSetSearch(kind, days, priced.batches(), new Scenario(days, effort.days(kind), random), effort);
    }

    private Stream<double[]> inUse(int series, List<List<PriceRange>> ranges, int perRung) {
        return ranges.stream()
                .flatMap(point -> history.series(series).ladder(point::get, RUNGS + SPARE_RUNGS, perRung));
    }

    private Stream<double[]> atAnyPrice(int series, RuleSet rules) {
        PricedSeries priced = history.series(series);
        double[] free = priced.costs(limit -> 0);
        Map<Integer, PriceRange> units = new HashMap<>();
        priced.limits()
                .forEach(limit -> units.put(
                        limit,
                        new PriceRange(
                                PriceCalibration.unit(rules.width(free), rules.width(priced.useOf(limit))), 0, 0)));
        return Stream.concat(
                Stream.of(free), priced.ladder(limit -> Objects.requireNonNull(units.get(limit)), WIDEST_RUNGS, 1));
    }
}
