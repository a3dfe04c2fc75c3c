package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.planning.internal.policy.PriceRange;
import io.cmdp4j.planning.internal.policy.RuleKind;
import io.cmdp4j.planning.internal.policy.RuleSet;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.planning.internal.stock.Quantities;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tunes every series' rules of one kind, over the whole range of prices that steering may reach. */
final class RuleSetTuner {
    /** The days of a scenario: so many over all series, within these bounds for each. */
    private static final int DAYS_IN_ALL = 200_000;

    private static final int FEWEST_DAYS = 2000;
    private static final int MOST_DAYS = 12_000;

    /** Rules are tuned at prices a factor of 2 apart, and kept for prices so many times closer and a little beyond. */
    private static final int RUNGS = 3;

    private static final int KEPT_PER_RUNG = 12;
    private static final int SPARE_RUNGS = 2;

    private RuleSetTuner() {}

    /** A rule set for each series that serves all these assortments, which differ in their limits' values alone. */
    static List<RuleSet> tune(
            RuleKind kind, List<Assortment> points, IntFunction<TrainingDays> days, Settings settings) {
        Assortment first = points.get(0);
        int length = scenarioDays(first, settings);
        List<RuleSetSearch> searches = Parallel.map(first.size(), series -> {
            TrainingDays own = days.apply(series);
            boolean batches =
                    first.limits(series, Quantities.ORDERS) || first.costs(series, limit -> 0)[Quantities.ORDERS] > 0;
            RandomStream random = RandomStream.of(settings.get(Training.SEED), "tuning", first.name(series), 0);
            return new RuleSetSearch(kind, own, batches, new Scenario(own, length, random));
        });
        List<List<PriceRange>> ranges = new ArrayList<>();
        for (Assortment point : points) {
            if (ranges.isEmpty()) {
                List<PriceRange> rough = calibrate(point, searches);
                Parallel.forEach(
                        point.size(),
                        series -> searches.get(series)
                                .explore(point.costs(
                                        series, limit -> rough.get(limit).centre())));
            }
            List<PriceRange> range = calibrate(point, searches);
            // A standing order stays at its price, and moves only to be compared at equal service.
            int rungs = kind == RuleKind.STANDING_ORDER ? 1 : RUNGS;
            Parallel.forEach(
                    point.size(),
                    series -> ladder(point, range, series, rungs, 1).forEach(searches.get(series)::refine));
            ranges.add(calibrate(point, searches));
        }
        return Parallel.map(
                first.size(),
                series -> searches.get(series)
                        .bestAt(IntStream.range(0, points.size())
                                .boxed()
                                .flatMap(point -> ladder(
                                        points.get(point),
                                        ranges.get(point),
                                        series,
                                        RUNGS + SPARE_RUNGS,
                                        KEPT_PER_RUNG))));
    }

    static int scenarioDays(Assortment assortment, Settings settings) {
        return LearnerFactory.byEffort(
                settings, Math.max(FEWEST_DAYS, Math.min(MOST_DAYS, DAYS_IN_ALL / assortment.size())));
    }

    private static List<PriceRange> calibrate(Assortment assortment, List<RuleSetSearch> searches) {
        return PriceCalibration.ofRuleSets(
                assortment, searches.stream().map(RuleSetSearch::all).toList());
    }

    /** A series' costs at the centre, and then as each of its limits' prices moves away from there to either side. */
    static Stream<double[]> ladder(Assortment assortment, List<PriceRange> ranges, int series, int rungs, int perRung) {
        return Stream.concat(
                Stream.of(assortment.costs(series, limit -> ranges.get(limit).centre())),
                assortment
                        .limitsOf(series)
                        .boxed()
                        .flatMap(moving -> IntStream.rangeClosed(1, rungs * perRung)
                                .flatMap(step -> IntStream.of(step, -step))
                                .mapToObj(step -> assortment.costs(
                                        series,
                                        limit -> ranges.get(limit)
                                                .price(limit == moving ? step * Math.log(2) / perRung : 0)))));
    }
}
