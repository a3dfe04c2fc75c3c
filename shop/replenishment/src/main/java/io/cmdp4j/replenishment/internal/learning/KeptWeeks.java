package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.OrderBatch;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;

/** Compares networks with the tuned rules on the real days of the weeks that neither was fitted on. */
final class KeptWeeks {
    /** The days before a stretch in which its stock settles, beyond the lead time. */
    private static final int SETTLING = 7;

    private static final int BATCH = 64;

    private final SeriesPool pool;
    private final long seed;
    private final List<Stretch> stretches = new ArrayList<>();
    private final double[] ofRules;

    /** The places of a series' days whose orders are judged, and the position of the prices. */
    private record Stretch(int series, int from, int to, double position) {}

    /**
     * What a network saved.
     *
     * @param share of the rules' priced cost
     * @param standardError that of the share
     */
    record Saving(double share, double standardError) {
        /** What is left of it after so many standard errors. */
        double less(double errors) {
            return share - errors * standardError;
        }
    }

    KeptWeeks(SeriesPool pool, long seed) {
        this.pool = pool;
        this.seed = seed;
        for (int series = 0; series < pool.size(); series++) {
            TrainingDays days = pool.days(series);
            for (int from = 0, to = 0;
                    from < days.size() && !pool.history.borrows(series);
                    from = Math.max(to, from + 1)) {
                to = from;
                while (to < days.size() && pool.history.isKept(days.day(to)) && (to == from || days.goesOn(to - 1))) {
                    to++;
                }
                if (to > from) {
                    stretches.add(new Stretch(series, from, to, Math.log(2) * (stretches.size() % 3 - 1)));
                }
            }
        }
        ofRules = costs(Optional.empty());
    }

    /** Whether there are enough for a saving's error to be told. */
    boolean suffice() {
        return stretches.size() >= 12;
    }

    /** In how many separate runs of dates they lie. */
    long runs() {
        return stretches.stream()
                .mapToInt(own -> pool.history.cycle(pool.days(own.series).day(own.from)))
                .distinct()
                .count();
    }

    Saving savingOf(OrderNetwork network) {
        double[] learned = costs(Optional.of(network));
        double[] savings = Vectors.of(learned.length, stretch -> ofRules[stretch] - learned[stretch]);
        double mean =
                Vectors.mean(Vectors.of(ofRules.length, stretch -> Math.abs(ofRules[stretch]))) + Double.MIN_NORMAL;
        return new Saving(Vectors.mean(savings) / mean, Sample.standardError(savings) / mean);
    }

    private double[] costs(Optional<OrderNetwork> network) {
        double[] costs = new double[stretches.size()];
        Parallel.forEach(
                (costs.length + BATCH - 1) / BATCH,
                group -> play(network, group * BATCH, Math.min(costs.length, (group + 1) * BATCH), costs));
        return costs;
    }

    /** A stretch is charged for its orders from their arrival on, and for the stock that it uses up. */
    private void play(Optional<OrderNetwork> network, int first, int end, double[] costs) {
        OrderBatch batch = new OrderBatch(network, BATCH);
        Map<Integer, SeriesPool.Walk> going = new LinkedHashMap<>();
        for (int index = first; index < end; index++) {
            Stretch own = stretches.get(index);
            going.put(
                    index,
                    pool.at(
                            own.series,
                            Math.max(
                                    0,
                                    own.from
                                            - SETTLING
                                            - pool.days(own.series).model.longestCover() / 2),
                            pool.usualCosts(own.series, own.position)));
        }
        RandomStream random = RandomStream.of(seed, "kept weeks", "", first);
        while (!going.isEmpty()) {
            going.values().forEach(walk -> walk.ask(batch, network.isPresent()));
            PrimitiveIterator.OfDouble orders = Arrays.stream(batch.orders()).iterator();
            going.entrySet().removeIf(entry -> {
                SeriesPool.Walk walk = entry.getValue();
                Stretch own = stretches.get(entry.getKey());
                int lead = walk.days.model.usualLead();
                double[] tally = new double[Quantities.COUNT];
                double before = Arrays.stream(walk.shelf.units()).sum();
                walk.shelf.play(orders.nextDouble(), walk.realDemand(), random.nextLong(), tally);
                tally[Quantities.ORDERED] = tally[Quantities.ORDERED]
                        + before
                        - Arrays.stream(walk.shelf.units()).sum();
                costs[entry.getKey()] += walk.place >= own.from + lead ? Vectors.dot(walk.costs, tally) : 0;
                boolean ends = walk.place + 1 >= Math.min(walk.days.size(), own.to + lead);
                walk.advance();
                return ends;
            });
        }
    }
}
