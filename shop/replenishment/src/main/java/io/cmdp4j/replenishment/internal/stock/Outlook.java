package io.cmdp4j.replenishment.internal.stock;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.envs.inventory.internal.OrderSchedule;
import io.cmdp4j.forecast.internal.Forecasts;
import io.cmdp4j.forecast.internal.RecentSales;
import io.cmdp4j.sales.internal.Period;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a morning's forecast says about the days that the morning's order is for. A day without any demand is closed.
 */
public final class Outlook implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int WEEK = 7;

    /** The next delivery is looked for among the orders of so many days. */
    public static final int LATER_ORDERS = 14;

    private final int weekday;
    private final double[] forecasts;
    private final double level;
    private final double spread;
    private final int lead;
    private final boolean canOrder;
    private final int gap;

    /** By the number of days from the arrival on: their demand, and its standard deviation. */
    private final double[] covers;

    private final double[] coverSpreads;

    /** Where the two figures below come from, which are worked out only for a policy that asks for them. */
    private transient @Nullable Origin origin;

    private float @Nullable [] recent;
    private @Nullable Outlook movingAverage;

    private record Origin(StockModel model, Forecasts forecasts, int series, int morning) {}

    /** An outlook that keeps the array, which has a forecast for each day of the {@link #horizon} from today on. */
    public Outlook(StockModel model, int weekday, double[] forecasts, double spread) {
        this.weekday = weekday;
        this.forecasts = forecasts;
        this.spread = spread;
        OrderSchedule schedule = model.schedule();
        lead = schedule.usualLead(weekday);
        canOrder = schedule.allows(weekday) && forecast(lead) > 0;
        int next = lead + model.longestCover();
        for (int later = 1; later <= LATER_ORDERS && later < next && next > lead + 1; later++) {
            int arrival = later + schedule.usualLead(weekday + later);
            next = schedule.allows(weekday + later) && arrival > lead && forecast(arrival) > 0
                    ? Math.min(next, arrival)
                    : next;
        }
        gap = next - lead;
        double week = 0;
        for (int day = 0; day < WEEK; day++) {
            week += forecasts[day];
        }
        level = week / WEEK;
        covers = new double[model.longestCover() + 1];
        coverSpreads = new double[covers.length];
        double variance = 0;
        for (int days = 1; days < covers.length; days++) {
            double forecast = fromArrival(days - 1);
            double deviation = Forecasts.spreadAt(forecast, level, spread);
            variance += deviation * deviation;
            covers[days] = covers[days - 1] + forecast;
            coverSpreads[days] = Math.sqrt(variance);
        }
    }

    /** A series' outlook on a morning. */
    public static Outlook of(StockModel model, Forecasts forecasts, int series, int morning) {
        Outlook outlook = new Outlook(
                model,
                forecasts.sales().weekday(morning),
                forecasts.means(series, morning, horizon(model)),
                forecasts.spread(series, morning));
        outlook.origin = new Origin(model, forecasts, series, morning);
        return outlook;
    }

    /** The same with all demand and its spread multiplied by a factor. */
    public Outlook times(StockModel model, double factor) {
        Outlook scaled = new Outlook(
                model, weekday, Vectors.of(forecasts.length, day -> factor * forecasts[day]), factor * spread);
        scaled.origin = origin;
        scaled.recent = recent;
        return scaled;
    }

    /** Takes the figures of {@link RecentSales} from a user. */
    public void setRecent(float[] figures) {
        recent = figures;
    }

    /** The figures of {@link RecentSales}. The caller must not change them. */
    public float[] recent() {
        if (recent == null) {
            Origin from = Objects.requireNonNull(origin);
            recent = RecentSales.of(from.forecasts, from.series, from.morning, lead);
        }
        return recent;
    }

    /**
     * The outlook of a spreadsheet: on each open day, the mean of the last seven times the weekday's share of all
     * sales.
     */
    public Outlook movingAverage() {
        if (movingAverage == null) {
            Origin from = Objects.requireNonNull(origin);
            boolean weekdays = from.forecasts.sales().period() == Period.DAY;
            double mean = RecentSales.meanOfWeek(from.forecasts, from.series, from.morning);
            movingAverage = new Outlook(
                    from.model,
                    weekday,
                    Vectors.of(
                            forecasts.length,
                            ahead -> forecasts[ahead] > 0
                                    ? mean
                                            * from.forecasts.weekdayOfAll(
                                                    from.morning, weekdays ? (weekday + ahead) % WEEK : 0)
                                    : 0),
                    0);
        }
        return movingAverage;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        recent = origin == null ? recent : recent();
        out.defaultWriteObject();
    }

    /** How many days a product needs forecasts for. Later days repeat the last week of those. */
    public static int horizon(StockModel model) {
        return Math.min(Forecasts.LONGEST_HORIZON, model.usualLead() + WEEK * (model.longestGap() > 1 ? 2 : 1));
    }

    /** Today's, from 0 for Monday. */
    public int weekday() {
        return weekday;
    }

    /** The usual lead time of today's order. */
    public int lead() {
        return lead;
    }

    /** Whether an order can be placed today, for a day that is open. */
    public boolean canOrder() {
        return canOrder;
    }

    /** Whether deliveries can come today. */
    public boolean isOpen() {
        return forecasts[0] > 0 || level == 0;
    }

    /** The days from the arrival of today's order to the next that there can be, as far as stock keeps. */
    public int gap() {
        return gap;
    }

    /** The demand so many days after today. */
    public double forecast(int ahead) {
        int horizon = forecasts.length;
        return forecasts[ahead < horizon ? ahead : horizon - WEEK + (ahead - horizon) % WEEK];
    }

    /** The demand so many days after today's order arrives. */
    public double fromArrival(int days) {
        return forecast(lead + days);
    }

    /** The mean day of the coming week. */
    public double level() {
        return level;
    }

    /** The standard deviation of the error on such a day. */
    public double spread() {
        return spread;
    }

    /**
     * The demand from the arrival on, over so many days and at least the {@link #gap}, plus so many of its standard
     * deviations.
     */
    public double cover(int days, double deviations) {
        int length = Math.max(days, gap);
        return covers[length] + deviations * coverSpreads[length];
    }

    /** The standard deviation of the error over the gap. */
    public double spreadAtArrival() {
        return coverSpreads[gap];
    }
}
