package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.stock.OrderState;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One long draw of a series' demand and lead times, which every policy that is compared on it faces alike. */
final class Scenario {
    private final TrainingDays days;
    private final int warmUp;
    private final double[] demand;
    private final long[] luck;

    /** About so many days, in whole rounds of the series' own. */
    Scenario(TrainingDays days, int length, RandomStream random) {
        this.days = days;
        warmUp = 7 + 2 * days.model.slots();
        int rounds = Math.max(1, (length + days.size() / 2) / days.size());
        demand = new double[warmUp + rounds * days.size()];
        luck = random.longs(demand.length).toArray();
        // Each day's draws are spread evenly over its rounds, which takes much of the luck out of a short scenario.
        for (int place = 0; place < days.size(); place++) {
            List<Integer> strata =
                    new ArrayList<>(IntStream.range(0, rounds).boxed().toList());
            Collections.shuffle(strata, new Random(random.nextLong()));
            for (int day = place, round = 0; day < demand.length; day += days.size(), round++) {
                double which = (strata.get(round % rounds) + random.nextDouble()) / rounds;
                demand[day] = days.demand(place, which, random.nextDouble());
            }
        }
    }

    /** The mean {@link Quantities} of a day, under a way to order. */
    double[] play(ToDoubleFunction<OrderState> policy) {
        OrderState state = new OrderState(days.model, days.outlook(0));
        double[] tally = new double[Quantities.COUNT];
        for (int day = 0, place = 0; day < demand.length; day++) {
            if (day == warmUp) {
                Arrays.fill(tally, 0);
            }
            state.play(policy.applyAsDouble(state), demand[day], luck[day], tally);
            place = days.advance(state, place);
        }
        return Vectors.of(tally.length, quantity -> tally[quantity] / (demand.length - warmUp));
    }
}
