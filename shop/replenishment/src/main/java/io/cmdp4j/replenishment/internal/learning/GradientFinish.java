package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import io.cmdp4j.replenishment.internal.policy.OrderBatch;
import io.cmdp4j.replenishment.internal.policy.OrderGrid;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finishes a network on the real days, by the gradient through the stock model. Algorithm 2 finds whether to order and
 * about how much, from estimated values and with noise in its actions. This moves the order that is really placed,
 * along the {@link OrderSlopes}. A slope cannot see that a larger order saves a later one, so where orders have a cost
 * or a minimum, the network is held to what Algorithm 2 found.
 */
final class GradientFinish {
    /** A step plays so many groups of so many walks, and learns from their first days. */
    private static final int GROUPS = 4;

    private static final int WALKS = 32;
    private static final int DAYS = 10;
    /** The days after those, beyond the lead time, in which the last order is sold or expires. */
    private static final int MOST_LATER_DAYS = 16;

    private static final int LATER_DAYS_IF_KEEPS = 8;

    private static final double LEARNING_RATE = 0.002;
    /** The weights that are kept are a mean over about this share of the steps. */
    private static final double AVERAGED_SHARE = 0.05;

    private static final int SNAPSHOTS = 8;
    /** The engines take a squared loss. With a target this far off and a weight as small, its gradient is as given. */
    private static final float FAR = 1e4f;

    /** The weight with which a logit is held. */
    private static final float HOLD = 0.02f;

    private final SeriesPool pool;
    private final Engine engine;
    private final long seed;
    private final OrderNetwork start;
    private final TrainableNetwork trainable;
    private final List<OrderBatch> batches;
    private final float[] inputs;

    GradientFinish(SeriesPool pool, OrderNetwork start, Engine engine, long seed) {
        this.pool = pool;
        this.engine = engine;
        this.seed = seed;
        this.start = start;
        trainable = new TrainableNetwork(start.policy().network().copy());
        batches = Stream.generate(() -> new OrderBatch(Optional.of(start.with(trainable.network())), WALKS))
                .limit(GROUPS)
                .toList();
        inputs = new float[GROUPS * WALKS * DAYS * trainable.network().size(0)];
    }

    /**
     * Takes so many steps, with a check that may throw before each. At even distances it hands over the network, and
     * asks whether to go on. In the first quarter only a share of the walks meet the real demand.
     */
    void run(int steps, double firstRealShare, Runnable check, Predicate<OrderNetwork> goesOn) {
        Network average = trainable.network().copy();
        float share = (float) Math.min(1, 1 / (AVERAGED_SHARE * steps));
        for (int step = 1; step <= steps; step++) {
            check.run();
            step(
                    step,
                    4 * step <= steps ? firstRealShare : 1,
                    LEARNING_RATE * Math.min(step / 20.0, 1 - (step - 1.0) / steps));
            float[] mean = average.parameters();
            float[] now = trainable.network().parameters();
            for (int weight = 0; weight < mean.length; weight++) {
                mean[weight] += share * (now[weight] - mean[weight]);
            }
            if (step * SNAPSHOTS % steps < SNAPSHOTS && !goesOn.test(start.with(average.copy()))) {
                return;
            }
        }
    }

    private void step(int step, double realShare, double rate) {
        TrainingSet set = new TrainingSet(trainable, inputs, GROUPS * WALKS * DAYS);
        Parallel.forEach(
                GROUPS,
                group -> collect(set, group, realShare, RandomStream.of(seed, "finish", "", step * GROUPS + group)));
        engine.fit(List.of(set), Loss.SQUARED, GROUPS * WALKS * DAYS, rate);
    }

    /** Fills a group's rows. Those of a day without an order, or without the days that it is for, keep no weight. */
    private void collect(TrainingSet set, int group, double realShare, RandomStream random) {
        List<SeriesPool.Walk> walks = Stream.generate(() -> pool.start(new SplittableRandom(random.nextLong())))
                .limit(WALKS)
                .toList();
        List<OrderSlopes> played = walks.stream().map(OrderSlopes::new).toList();
        double[] scales = walks.stream().mapToDouble(SeriesPool.Walk::scale).toArray();
        boolean[] counts = new boolean[WALKS * DAYS];
        OrderBatch batch = batches.get(group);
        List<Integer> going = new ArrayList<>(IntStream.range(0, WALKS).boxed().toList());
        for (int day = 0; !going.isEmpty(); day++) {
            going.stream().map(walks::get).forEach(walk -> walk.ask(batch, true));
            double[] orders = batch.orders();
            for (int place = going.size() - 1; place >= 0; place--) {
                int index = going.get(place);
                SeriesPool.Walk walk = walks.get(index);
                if (day < DAYS && !walk.isKept()) {
                    counts[index * DAYS + day] = batch.copy(place, inputs, set.targets(), row(group, index, day));
                }
                double demand = index < realShare * WALKS
                        ? walk.realDemand()
                        : walk.days.demand(walk.place, random.nextDouble(), random.nextDouble());
                played.get(index).play(walk, orders[place], demand, random.nextLong());
                if (day + 1 < DAYS + laterDays(walk) && walk.days.goesOn(walk.place)) {
                    walk.advance();
                } else {
                    going.remove(place);
                }
            }
        }
        int stride = trainable.network().outputStride();
        for (int index = 0; index < WALKS; index++) {
            if (OrderNetwork.isAllOrNothing(walks.get(index).days.model, walks.get(index).costs)) {
                hold(set, row(group, index, 0));
                continue;
            }
            for (int day = 0;
                    day < DAYS
                            && day + laterDays(walks.get(index))
                                    < played.get(index).size();
                    day++) {
                if (counts[index * DAYS + day]) {
                    float slope = (float) (played.get(index).slope(day) / scales[index]);
                    for (int at = row(group, index, day) * stride, end = at + OrderGrid.ACTIONS; at < end; at++) {
                        set.targets()[at] *= -FAR * slope;
                        set.weights()[at] = 1 / FAR;
                    }
                }
            }
        }
    }

    /** Gives a walk's rows the logits of the start as their targets. */
    private void hold(TrainingSet set, int row) {
        int stride = trainable.network().outputStride();
        System.arraycopy(
                new ForwardPass(start.policy().network(), DAYS).outputs(inputs, row, DAYS),
                0,
                set.targets(),
                row * stride,
                DAYS * stride);
        for (int day = 0; day < DAYS; day++) {
            Arrays.fill(set.weights(), (row + day) * stride, (row + day) * stride + OrderGrid.ACTIONS, HOLD);
        }
    }

    private static int row(int group, int walk, int day) {
        return (group * WALKS + walk) * DAYS + day;
    }

    private static int laterDays(SeriesPool.Walk walk) {
        StockModel model = walk.days.model;
        return model.schedule().longest()
                + (model.perishes()
                        ? Math.min(MOST_LATER_DAYS, model.longestCover() + 1)
                        : model.longestGap() + LATER_DAYS_IF_KEEPS);
    }
}
