package io.cmdp4j.planning.internal.steering;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.planning.internal.forecast.Forecasts;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.sales.DailySales;
import io.cmdp4j.planning.internal.stock.OrderState;
import io.cmdp4j.planning.internal.stock.Outlook;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** A policy at work from day to day: every series' stock, and the prices that follow the service that is given. */
public final class PolicyReplay {
    /** The days before steering begins in which the stock settles, beyond the longest lead time. */
    private static final int WARM_UP = 28;

    private final Assortment assortment;
    private final Forecasts forecasts;
    private final boolean steered;
    private final List<OrderingPolicy.Orderer> orderers;
    private final List<SteeredPrice> prices;
    private final List<OrderState> states;
    private final double[][] quantities;

    /** A replay from empty shelves. Limits that ask for service have their allowances multiplied by the leeway. */
    public PolicyReplay(Assortment assortment, Forecasts forecasts, OrderingPolicy policy, double leeway) {
        this.assortment = assortment;
        this.forecasts = forecasts;
        steered = policy.isSteered();
        orderers = policy.orderers();
        prices = IntStream.range(0, assortment.limits().size())
                .mapToObj(index -> {
                    PricedLimit limit = assortment.limits().get(index);
                    return new SteeredPrice(
                            limit, policy.prices().get(index), limit.asksForService() ? leeway : 1, steered);
                })
                .toList();
        states = IntStream.range(0, assortment.size())
                .mapToObj(series -> new OrderState(assortment.models().get(series), outlook(series, 0)))
                .toList();
        quantities = new double[states.size()][Quantities.COUNT];
    }

    /**
     * Plays the real days from one up to another, with the stock that the weeks before them leave.
     *
     * @param seed with the draw, the series and the date, decides when orders arrive
     * @param afterDay is told of each of those days, once it is played
     */
    public void playRealDays(int from, int to, long seed, int draw, IntConsumer afterDay) {
        DailySales sales = forecasts.sales();
        long[] luck = IntStream.range(0, states.size())
                .mapToLong(series -> RandomStream.of(seed, "lead times", assortment.name(series), draw)
                        .nextLong())
                .toArray();
        for (int next = Math.max(0, from - WARM_UP - assortment.longestLead()); next < to; next++) {
            int day = next;
            // The longest lead time is below 128, so no two orders share their bits.
            long date = sales.date(day).toEpochDay() << 7;
            play(
                    day,
                    series -> Double.isNaN(sales.sold().get(series)[day])
                            ? 0
                            : sales.sold().get(series)[day],
                    series -> luck[series] + date);
            if (day >= from) {
                // A day that is not known, as in a gap in the sales, says nothing about the service.
                if (sales.sold().stream().anyMatch(sold -> !Double.isNaN(sold[day]))) {
                    steer();
                }
                afterDay.accept(day);
            }
        }
    }

    /** Plays a day with any demand. */
    public void play(int day, IntToDoubleFunction demand, IntToLongFunction luck) {
        for (int series = 0; series < states.size(); series++) {
            OrderState state = states.get(series);
            state.look(outlook(series, day));
            Arrays.fill(quantities[series], 0);
            state.play(
                    order(series, state), demand.applyAsDouble(series), luck.applyAsLong(series), quantities[series]);
        }
    }

    /** Moves the prices by the day that was played last. */
    public void steer() {
        if (steered) {
            prices.forEach(price ->
                    price.step(this::quantities, series -> states.get(series).outlook()));
        }
    }

    /** Scales the stock for a day that does not follow the last. */
    public void skipTo(int day) {
        IntStream.range(0, states.size()).forEach(series -> states.get(series).skipTo(outlook(series, day)));
    }

    /** A series' order in any state, at today's prices. */
    public double order(int series, OrderState state) {
        return orderers.get(series).order(state, costs(series));
    }

    /** What each of the {@link Quantities} costs a series today. */
    public double[] costs(int series) {
        return assortment.costs(series, limit -> prices.get(limit).value());
    }

    /** A series' outlook on a morning. */
    public Outlook outlook(int series, int morning) {
        return Outlook.of(assortment.models().get(series), forecasts, series, morning);
    }

    /** A series' quantities on the day that was played last, until the next is. */
    public double[] quantities(int series) {
        return quantities[series];
    }

    /** A series' units after that day. */
    public double[] units(int series) {
        return states.get(series).units().clone();
    }

    /** Each limit's price. */
    public List<SteeredPrice> prices() {
        return prices;
    }
}
