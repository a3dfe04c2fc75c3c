package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.NetworkInputs;
import io.cmdp4j.replenishment.internal.policy.OrderBatch;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The series that the network learns from, each on all its days and at all its prices. */
final class SeriesPool {

    /** Days are drawn by their cost, but for this share that is spread evenly. */
    private static final double EVEN_SHARE = 0.1;
    /** A rule that costs next to nothing still has a scale: this share of the costs of a day's units. */
    private static final double LEAST_SCALE = 0.01;
    /** A walk's size is that of so many days from its start on. */
    private static final int SIZE_DAYS = 14;

    /** With so many days of all series together, the real days count as much as drawn ones. */
    private static final double HALF_REAL = 10_000;

    /** Series move together, so a date counts for so many of them at most. */
    private static final int MOST_ON_A_DATE = 100;

    final HistorySplit history;
    /** What the network sees. With few days it has more to gain from the tuned rules than to lose. */
    final NetworkInputs inputs;

    private final List<TrainingDays> days;
    private final List<RuleSet> ruleSets;
    private final List<List<PriceRange>> ranges;
    /** By series: its mean unit, and by place the size of a walk from there as a multiple of that. */
    private final double[] meanUnits;

    private final List<double[]> sizes;
    /** By series and place: the sum of the chances of starting there or before, within the series. */
    private final List<double[]> chances;

    private final Distribution choice;
    private final int realDays;

    /** A shelf on its way through a series' days, at fixed prices. */
    final class Walk {
        final int series;
        final TrainingDays days;
        final double[] costs;

        final OrderState shelf;
        int place;

        /** An empty shelf. */
        Walk(int series, int place, double[] costs) {
            this.series = series;
            this.place = place;
            this.costs = costs;

            days = SeriesPool.this.days.get(series);
            shelf = new OrderState(days.model, days.outlook(place));
        }

        /** Adds today's order to a batch: its network's, or the tuned rule's. */
        void ask(OrderBatch batch, boolean byNetwork) {
            batch.add(ruleSets.get(series), byNetwork, shelf, costs);
        }

        double realDemand() {
            return days.realDemand(place);
        }

        double[] advisor() {
            return inputs.advisor(ruleSets.get(series), shelf, costs);
        }

        double unit() {
            return inputs.unit(days.model, shelf.outlook());
        }

        boolean isKept() {
            return history.isKept(days.day(place));
        }

        void advance() {
            place = days.advance(shelf, place);
        }

        /** About what a day costs from here on. Dividing by it puts all series, days and prices on one scale. */
        double scale() {
            return SeriesPool.this.scale(series, costs) * sizes.get(series)[place];
        }

        /** What the tuned rule costs on a day whose unit is 1. */
        double usualCost() {
            return Vectors.dot(costs, ruleSets.get(series).quantitiesAt(costs)) / meanUnits[series];
        }
    }

    /** The pool over any of several sets of ranges, each with one for each limit. */
    SeriesPool(HistorySplit history, List<RuleSet> ruleSets, List<List<PriceRange>> ranges) {
        this.history = history;
        this.ruleSets = ruleSets;
        this.ranges = ranges;
        days = Parallel.map(history.size(), series -> history.onSale(series, Integer.MAX_VALUE));
        int[] lengths = IntStream.range(0, days.size())
                .filter(series -> !history.borrows(series))
                .map(series -> days.get(series).size())
                .toArray();
        realDays = Math.min(
                Arrays.stream(lengths).sum(),
                MOST_ON_A_DATE * Arrays.stream(lengths).max().orElse(0));
        inputs = realDays < HALF_REAL ? NetworkInputs.SALES_AND_RULE : NetworkInputs.RECENT_SALES;
        List<double[]> units = Parallel.map(
                days.size(),
                series -> Vectors.of(
                        days.get(series).size(),
                        place -> inputs.unit(
                                days.get(series).model, days.get(series).outlook(place))));
        meanUnits = Vectors.of(days.size(), series -> Vectors.mean(units.get(series)));
        sizes = Parallel.map(days.size(), series -> sizes(units.get(series), meanUnits[series]));
        double[] scales = Vectors.of(days.size(), series -> scale(series, usualCosts(series, 0)));
        double mean = Vectors.mean(scales);
        chances = Parallel.map(days.size(), series -> chances(series, scales[series] / mean));
        choice = Distribution.ofWeights(Vectors.of(
                days.size(), series -> chances.get(series)[days.get(series).size() - 1]));
    }

    private static double[] sizes(double[] units, double mean) {
        return Vectors.of(
                units.length,
                place -> Arrays.stream(units, place, Math.min(units.length, place + SIZE_DAYS))
                                .average()
                                .orElseThrow()
                        / mean);
    }

    /** Days that are kept for choosing or borrowed are drawn only if there are no others. */
    private double[] chances(int series, double weight) {
        TrainingDays own = days.get(series);
        double[] sums = Vectors.of(
                own.size(),
                place -> (history.isKept(own.day(place)) || history.borrows(series) ? 1e-12 : 1)
                        * ((1 - EVEN_SHARE) * weight * sizes.get(series)[place] + EVEN_SHARE));
        Vectors.accumulate(sums);
        return sums;
    }

    private double scale(int series, double[] costs) {
        double[] sizes = Vectors.of(costs.length, quantity -> Math.abs(costs[quantity]));
        return Vectors.dot(sizes, ruleSets.get(series).quantitiesAt(costs))
                + LEAST_SCALE * meanUnits[series] * NetworkInputs.costUnit(costs, meanUnits[series]);
    }

    int size() {
        return days.size();
    }

    TrainingDays days(int series) {
        return days.get(series);
    }

    /** How many real days its series have to tell, all together. */
    int realDays() {
        return realDays;
    }

    /** How far its real days can be relied on, from 0 for a few to 1 for very many. */
    double realShare() {
        return 1 / (1 + Math.pow(HALF_REAL / realDays, 2));
    }

    /** A series' costs with every price of the first set of ranges at one position. */
    double[] usualCosts(int series, double position) {
        return history.series(series).costs(limit -> ranges.get(0).get(limit).price(position));
    }

    /** An empty shelf at a place. */
    Walk at(int series, int place, double[] costs) {
        return new Walk(series, place, costs);
    }

    /**
     * A day to fit on, with the stock that the rule leaves there. Prices near the centre of their range come up most.
     */
    Walk start(RandomGenerator random) {
        int series = choice.sample(random.nextDouble());
        List<PriceRange> around = ranges.get(random.nextInt(ranges.size()));
        double[] costs = history.series(series)
                .costs(limit -> around.get(limit)
                        .price(1.2 * PriceRange.REACH * (random.nextDouble() + random.nextDouble(-1, 0))));
        double[] sums = chances.get(series);
        int found = Arrays.binarySearch(sums, random.nextDouble() * sums[sums.length - 1]);
        int place = Math.min(sums.length - 1, found < 0 ? -found - 1 : found);
        StockModel model = days.get(series).model;
        Walk walk =
                at(series, Math.max(0, place - model.usualLead() - 3 - random.nextInt(model.longestCover())), costs);
        double[] tally = new double[Quantities.COUNT];
        while (walk.place < place) {
            walk.shelf.play(
                    RuleKind.FORECAST_RULE.order(walk.advisor(), walk.shelf),
                    walk.realDemand(),
                    random.nextLong(),
                    tally);
            walk.advance();
        }
        return walk;
    }
}
