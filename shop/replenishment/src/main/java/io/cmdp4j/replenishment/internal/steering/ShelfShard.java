package io.cmdp4j.replenishment.internal.steering;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.replenishment.internal.policy.OrderBatch;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import io.cmdp4j.sales.internal.DailySales;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run of series in replays that move in step. A <em>lane</em> is one replay in one draw, and every series has a shelf
 * in each. The lanes share each morning's outlook, and the network sees many shelves at once.
 */
final class ShelfShard {
    /** About so many shelves go through the network together, and are the least that is worth a thread. */
    private static final int BATCH = 96;

    private final List<PricedSeries> series;
    private final ReplayDays days;
    private final List<OrderingPolicy> policies;
    private final double[] scales;
    /** Each series' units at the first step; none if the shelves begin empty. */
    private final List<double[]> firstUnits;

    private final int[] limits;
    private final DayBlocks blocks;

    /** One for each replay that was begun. */
    private final List<BlockSums> sums = new ArrayList<>();

    private List<Shelves> shelves = List.of();
    private List<OrderBatch> batches = List.of();
    private List<OrderingPolicy> playing = List.of();
    private @Nullable DailyTrace trace;
    private boolean tracing;

    /** One series in every lane. */
    private final class Shelves {
        final List<ReplayDays.Draws> draws;
        final OrderState[] states;
        final double[][] quantities;
        final double[] costs;
        Outlook outlook;

        Shelves(int index) {
            StockModel model = series.get(index).model();
            draws = days.drawsOf(index, series.get(index).name());
            outlook = outlook(index, days.day(days.firstStep()));
            states = new OrderState[playing.size() * draws.size()];
            Arrays.setAll(
                    states,
                    lane -> firstUnits.isEmpty()
                            ? new OrderState(model, outlook)
                            : OrderState.of(model, firstUnits.get(index), outlook));
            quantities = new double[states.length][Quantities.COUNT];
            costs = model.weightsIn("cost");
        }
    }

    ShelfShard(
            List<PricedSeries> series,
            ReplayDays days,
            List<OrderingPolicy> policies,
            double[] scales,
            List<double[]> firstUnits) {
        this.firstUnits = firstUnits;
        this.series = series;
        this.days = days;
        this.policies = policies;
        this.scales = scales;
        limits = series.stream()
                .flatMapToInt(PricedSeries::limits)
                .distinct()
                .sorted()
                .toArray();
        blocks = days.blocks();
    }

    /** Begins a replay of each of some policies. The first one's first draw may be traced. */
    void begin(List<Integer> which, boolean traces) {
        playing = which.stream().map(policies::get).toList();
        which.forEach(policy -> sums.add(new BlockSums(series.size(), blocks.count())));
        shelves = Parallel.map(series.size(), Shelves::new);
        int lanes = shelves.get(0).states.length;
        Optional<OrderNetwork> network =
                playing.stream().flatMap(policy -> policy.network().stream()).findFirst();
        long tasks =
                Math.min(Math.min(series.size(), 8L * Parallel.threads()), 1 + (long) series.size() * lanes / BATCH);
        batches = Stream.generate(() -> new OrderBatch(network, BATCH + lanes))
                .limit(tasks)
                .toList();
        tracing = traces;
        if (traces) {
            DailySales sales = days.forecasts().sales();
            trace = new DailyTrace(
                    sales.date(days.day(0)),
                    sales.period(),
                    days.count(),
                    sales.names().subList(0, series.size()));
        }
    }

    /** Plays a step, given each lane's price of each limit. */
    LimitUse play(int step, double[][] prices) {
        int stride = 1 + BATCH / prices.length;
        Parallel.forEach(batches.size(), task -> {
            int end = (int) ((task + 1L) * series.size() / batches.size());
            for (int from = (int) ((long) task * series.size() / batches.size()); from < end; from += stride) {
                play(step, prices, from, Math.min(end, from + stride), batches.get(task));
            }
        });
        LimitUse use = new LimitUse(limits, prices.length);
        for (int index = 0; index < series.size(); index++) {
            if (days.steersBy(index, days.day(step))) {
                use.add(series.get(index), shelves.get(index).outlook, shelves.get(index).quantities, scales);
            }
        }
        return use;
    }

    private void play(int step, double[][] prices, int from, int to, OrderBatch batch) {
        int day = days.day(step);
        int draws = days.draws();
        for (int index = from; index < to; index++) {
            Shelves own = shelves.get(index);
            own.outlook = outlook(index, day);
            for (int lane = 0; lane < prices.length; lane++) {
                if (days.day(step - 1) != day - 1) {
                    own.states[lane].skipTo(own.outlook);
                }
                own.states[lane].look(own.outlook);
                double[] ofLane = prices[lane];
                playing.get(lane / draws)
                        .ask(batch, index, own.states[lane], series.get(index).costs(limit -> ofLane[limit]));
            }
        }
        double[] orders = batch.orders();
        for (int index = from; index < to; index++) {
            Shelves own = shelves.get(index);
            for (int draw = 0; draw < draws; draw++) {
                double demand = own.draws.get(draw).demand(day);
                long luck = own.draws.get(draw).luck(day);
                int block = blocks.blockOf(Math.max(0, days.place(step, draw)));
                for (int replay = 0; replay < playing.size(); replay++) {
                    int lane = replay * draws + draw;
                    Arrays.fill(own.quantities[lane], 0);
                    own.states[lane].play(
                            orders[(index - from) * prices.length + lane], demand, luck, own.quantities[lane]);
                    if (!days.counts(index, day)) {
                        Arrays.fill(own.quantities[lane], 0);
                    } else if (step >= 0) {
                        sums.get(sums.size() - playing.size() + replay)
                                .add(index, block, days.weight(), own.quantities[lane]);
                    }
                }
            }
            if (tracing && step >= 0) {
                note(index, step);
            }
        }
    }

    private void note(int index, int step) {
        DailyTrace noted = trace();
        double[] quantities = shelves.get(index).quantities[0];
        int day = days.day(step);
        int ordered = Math.max(
                0,
                day
                        - series.get(index)
                                .model()
                                .schedule()
                                .leadTo(days.forecasts().sales().weekday(day)));
        noted.set(
                index, DailyTrace.Figure.FORECAST, step, outlook(index, ordered).forecast(day - ordered));
        noted.set(index, DailyTrace.Figure.ORDER, step, quantities[Quantities.ORDERED]);
        noted.set(index, DailyTrace.Figure.DEMAND, step, quantities[Quantities.DEMAND]);
        noted.set(index, DailyTrace.Figure.LOST, step, quantities[Quantities.LOST]);
        noted.set(index, DailyTrace.Figure.WASTE, step, quantities[Quantities.WASTED]);
        noted.set(index, DailyTrace.Figure.COST, step, Vectors.dot(shelves.get(index).costs, quantities));
    }

    BlockSums sums(int replay) {
        return sums.get(replay);
    }

    /** Each series' units in the first lane. */
    List<double[]> units() {
        return shelves.stream().map(own -> own.states[0].units().clone()).toList();
    }

    DailyTrace trace() {
        return Objects.requireNonNull(trace);
    }

    /** Each series' outlook on a morning. */
    List<Outlook> outlooks(int morning) {
        return Parallel.map(series.size(), index -> outlook(index, morning));
    }

    private Outlook outlook(int index, int morning) {
        return Outlook.of(series.get(index).model(), days.forecasts(), index, morning);
    }
}
