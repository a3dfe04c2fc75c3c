package io.cmdp4j.replenishment.internal.steering;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.forecast.internal.Forecasts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stretch of the sales, with the stock that the weeks before it leave.
 *
 * @param forecasts the forecasts, and the sales that are played
 * @param settling the first day that is played
 * @param from the first day that counts
 * @param to the day after the last
 * @param seed with the draw, the series and the date, decides when orders arrive
 * @param firstDraw the number of the first draw of the lead times
 * @param draws how many there are
 * @param steeredFrom for each series, the first day on which it counts toward the prices; none if all always do
 */
public record RealDays(
        Forecasts forecasts,
        int settling,
        int from,
        int to,
        long seed,
        int firstDraw,
        int draws,
        List<Integer> steeredFrom)
        implements ReplayDays {
    /** The days before steering begins in which the stock settles, beyond the longest lead time. */
    private static final int WARM_UP = 28;

    /** The days from one up to another, in one draw. */
    public static RealDays of(Assortment assortment, Forecasts forecasts, int from, int to, long seed) {
        return new RealDays(
                forecasts, Math.max(0, from - WARM_UP - assortment.longestLead()), from, to, seed, 0, 1, List.of());
    }

    /** Those from a later one on, for a replay that has got so far already. */
    public RealDays resumedAt(int day) {
        return new RealDays(forecasts, day, day, to, seed, firstDraw, draws, steeredFrom);
    }

    /**
     * The same where the series from one on are new. What a replay loses before their first orders can have come was
     * never really lost, and must not move a price.
     */
    public RealDays withNewSeries(Assortment assortment, int first) {
        List<Integer> days = IntStream.range(0, assortment.size())
                .mapToObj(series -> series < first
                        ? 0
                        : IntStream.range(0, to)
                                        .filter(day -> forecasts.sales().sold().get(series)[day] > 0)
                                        .findFirst()
                                        .orElse(to)
                                + 7
                                + assortment.models().get(series).schedule().longest())
                .toList();
        return new RealDays(forecasts, settling, from, to, seed, firstDraw, draws, days);
    }

    /** The same in so many draws, from one on. */
    public RealDays drawn(int first, int count) {
        return new RealDays(forecasts, settling, from, to, seed, first, count, steeredFrom);
    }

    /** The same with forecasts of its own, for no more mornings than it needs. */
    public RealDays withoutEarlierForecasts() {
        return with(forecasts.from(settling), steeredFrom);
    }

    @Override
    public int firstStep() {
        return to > from ? settling - from : 0;
    }

    @Override
    public int count() {
        return to - from;
    }

    @Override
    public int day(int step) {
        return from + step;
    }

    /** A day that is not known, as in a gap in the sales, says nothing about the service. */
    @Override
    public boolean steers(int step) {
        return step >= 0 && forecasts.sales().sold().stream().anyMatch(sold -> !Double.isNaN(sold[day(step)]));
    }

    @Override
    public List<Draws> drawsOf(int series, String name) {
        return IntStream.range(0, draws)
                .mapToObj(draw -> draws(series, name, draw))
                .toList();
    }

    private Draws draws(int series, String name, int draw) {
        long bits = RandomStream.of(seed, "lead times", name, firstDraw + draw).nextLong();
        long firstDate = forecasts.sales().firstDay().toEpochDay();
        return new Draws() {
            @Override
            public double demand(int day) {
                double demand = forecasts.demand(series, day);
                return !Double.isNaN(demand)
                        ? demand
                        : counts(series, day) ? 0 : Math.rint(forecasts.mean(series, day, 0));
            }

            /** The longest lead time is below 128, so no two orders share their bits. */
            @Override
            public long luck(int day) {
                return bits + ((firstDate + day) << 7);
            }
        };
    }

    @Override
    public DayBlocks blocks() {
        return new DayBlocks(
                Math.max(DayBlocks.FEWEST_DAYS, count()),
                forecasts.sales().period().of(7));
    }

    @Override
    public int place(int step, int draw) {
        return step;
    }

    @Override
    public double weight() {
        return 1.0 / draws;
    }

    @Override
    public boolean counts(int series, int day) {
        return !forecasts.sales().soldOut().get(series).get(day) || !Double.isNaN(forecasts.demand(series, day));
    }

    @Override
    public boolean steersBy(int series, int day) {
        return counts(series, day) && (steeredFrom.isEmpty() || day >= steeredFrom.get(series));
    }

    @Override
    public RealDays only(int[] series) {
        return with(
                forecasts.only(series),
                steeredFrom.isEmpty()
                        ? steeredFrom
                        : Arrays.stream(series).mapToObj(steeredFrom::get).toList());
    }

    private RealDays with(Forecasts others, List<Integer> firstDays) {
        return new RealDays(others, settling, from, to, seed, firstDraw, draws, firstDays);
    }
}
