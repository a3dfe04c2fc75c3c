package io.cmdp4j.replenishment.internal.steering;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.forecast.internal.Forecasts;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
 * @param unsteered by series, the days on which it does not count toward the prices, if it has any
 */
public record RealDays(
        Forecasts forecasts,
        int settling,
        int from,
        int to,
        long seed,
        int firstDraw,
        int draws,
        Map<Integer, BitSet> unsteered)
        implements ReplayDays {
    /** The days before steering begins in which the stock settles, beyond the longest lead time. */
    private static final int WARM_UP = 28;

    private static final BitSet NO_DAYS = new BitSet();

    /** The days from one up to another, in one draw. */
    public static RealDays of(Assortment assortment, Forecasts forecasts, int from, int to, long seed) {
        return new RealDays(
                forecasts, Math.max(0, from - WARM_UP - assortment.longestLead()), from, to, seed, 0, 1, Map.of());
    }

    /** Those from a later one on, for a replay that has got so far already. */
    public RealDays resumedAt(int day) {
        return new RealDays(forecasts, day, day, to, seed, firstDraw, draws, unsteered);
    }

    /**
     * The same where the series from one on are new. What a replay loses before their first orders can have come was
     * never really lost, and must not move a price.
     */
    public RealDays withNewSeries(Assortment assortment, int first) {
        Map<Integer, BitSet> days = new HashMap<>();
        for (int series = first; series < assortment.size(); series++) {
            double[] sold = forecasts.sales().sold().get(series);
            int firstSale = IntStream.range(0, to)
                    .filter(day -> sold[day] > 0)
                    .findFirst()
                    .orElse(to);
            days.computeIfAbsent(series, key -> new BitSet())
                    .set(
                            0,
                            firstSale
                                    + 7
                                    + assortment.models().get(series).schedule().longest());
        }
        return notSteeredBy(days);
    }

    /** The same where these days of these series, too, move no price. */
    public RealDays notSteeredBy(Map<Integer, BitSet> days) {
        Map<Integer, BitSet> all = new HashMap<>();
        Stream.of(unsteered, days)
                .forEach(some -> some.forEach((series, own) ->
                        all.computeIfAbsent(series, key -> new BitSet()).or(own)));
        return with(forecasts, all);
    }

    /** The same in so many draws, from one on. */
    public RealDays drawn(int first, int count) {
        return new RealDays(forecasts, settling, from, to, seed, first, count, unsteered);
    }

    /** The same with forecasts of its own, for no more mornings than it needs. */
    public RealDays withoutEarlierForecasts() {
        return with(forecasts.from(settling), unsteered);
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
                return !Double.isNaN(demand) ? demand : counts(series, day) ? 0 : forecasts.rounded(series, day);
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
        return counts(series, day) && !unsteered.getOrDefault(series, NO_DAYS).get(day);
    }

    @Override
    public RealDays only(int[] series) {
        Map<Integer, BitSet> own = new HashMap<>();
        IntStream.range(0, series.length)
                .forEach(place -> own.compute(place, (key, none) -> unsteered.get(series[place])));
        return with(forecasts.only(series), own);
    }

    private RealDays with(Forecasts others, Map<Integer, BitSet> days) {
        return new RealDays(others, settling, from, to, seed, firstDraw, draws, days);
    }
}
