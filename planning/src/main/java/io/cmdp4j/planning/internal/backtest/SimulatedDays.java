package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.forecast.internal.Forecasts;
import io.cmdp4j.replenishment.internal.learning.DemandModel;
import io.cmdp4j.replenishment.internal.learning.HistorySplit;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.ReplayDays;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The forecasts of the latest fitted weeks, round and round, with demand that is drawn afresh. Each draw is an
 * independent run, and one of the {@link DayBlocks}.
 *
 * @param history the fitted days
 * @param count the days of a run
 * @param settling the days before them
 * @param seed what the draws derive from
 */
record SimulatedDays(HistorySplit history, int count, int settling, long seed) implements ReplayDays {
    private static final int RUNS = 8;

    /** The days of all runs: so many over all series, within these bounds for each. */
    private static final int DAYS_IN_ALL = 600_000;

    private static final int FEWEST_DAYS = 1400;
    private static final int MOST_DAYS = 80_000;

    /** The days in which stock and prices settle before a run counts, beyond the longest lead time. */
    private static final int WARM_UP = 91;

    static SimulatedDays of(Assortment assortment, HistorySplit history, Settings settings, long seed) {
        int periods = settings.find(Evaluator.PERIODS)
                .orElse(Math.max(
                        FEWEST_DAYS,
                        LearnerFactory.byEffort(settings, Math.min(MOST_DAYS, DAYS_IN_ALL / assortment.size()))));
        int round = history.endOfRecentDays() - history.firstRecentDay();
        // Whole rounds, and two weeks or more, so that each run is one block.
        int rounds = Math.max(round < DayBlocks.FEWEST_DAYS ? 2 : 1, (periods / RUNS + round / 2) / round);
        return new SimulatedDays(history, round * rounds, WARM_UP + assortment.longestLead(), seed);
    }

    @Override
    public Forecasts forecasts() {
        return history.forecasts();
    }

    @Override
    public int firstStep() {
        return -settling;
    }

    @Override
    public int day(int step) {
        return history.firstRecentDay() + Math.floorMod(step, history.endOfRecentDays() - history.firstRecentDay());
    }

    /** Until the first orders have come, what is lost says nothing about the prices. */
    @Override
    public boolean steers(int step) {
        return step > 14 - WARM_UP;
    }

    @Override
    public int draws() {
        return RUNS;
    }

    @Override
    public List<Draws> drawsOf(int series, String name) {
        DemandModel demand = history.demand(series);
        return IntStream.range(0, RUNS)
                .mapToObj(run -> draws(demand, RandomStream.of(seed, "evaluation", name, run)))
                .toList();
    }

    private static Draws draws(DemandModel demand, RandomStream random) {
        return new Draws() {
            @Override
            public double demand(int day) {
                return demand.on(day).draw(random.nextDouble(), random.nextDouble());
            }

            @Override
            public long luck(int day) {
                return random.nextLong();
            }
        };
    }

    @Override
    public DayBlocks blocks() {
        return new DayBlocks(RUNS * count);
    }

    @Override
    public int place(int step, int draw) {
        return draw * count + step;
    }

    @Override
    public double weight() {
        return 1;
    }

    @Override
    public SimulatedDays only(int[] series) {
        return new SimulatedDays(history.only(series), count, settling, seed);
    }
}
