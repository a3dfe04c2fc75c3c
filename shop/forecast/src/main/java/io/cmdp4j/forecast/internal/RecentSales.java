package io.cmdp4j.forecast.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a morning knows of a series besides its forecast: how it has sold of late, and the events around the day on
 * which an order would arrive. None of those is below 0. The drivers' scores follow them. Days that were closed or are
 * not known are left out of each mean.
 */
public final class RecentSales {
    private static final int[] SPANS = {1, 2, 4, 7, 14, 28, 91};
    private static final int LONGEST = SPANS[SPANS.length - 1];
    private static final int WEEK = 7;
    private static final int HOLIDAYS = 2;

    /** The places of two of the mean sales. */
    public static final int SOLD_7 = 3;

    public static final int SOLD_28 = 5;
    /** So many figures, the first, are units a day. */
    public static final int IN_UNITS = SPANS.length + 3;
    /** The next so many are shares of the days that had a sale, and those after them are of events and drivers. */
    public static final int SHARES = 3;

    /** The name of each figure. */
    public static final List<String> NAMES = Stream.of(
                    Arrays.stream(SPANS).mapToObj(days -> "sold_" + days),
                    Stream.of("sold_in_events", "sold_outside_events", "forecast_last_7"),
                    Stream.of("days_sold_7", "days_sold_28", "days_sold_91"),
                    Stream.of("event_yesterday", "events_last_7", "events_before_arrival"),
                    IntStream.range(0, WEEK).mapToObj(day -> "event_" + day),
                    Stream.of("holiday_yesterday"),
                    IntStream.range(0, HOLIDAYS).mapToObj(day -> "holiday_" + day))
            .flatMap(names -> names)
            .toList();

    /**
     * A driver's mean score: on the day of arrival, on the three days and the week from it on, and over the last week.
     */
    private static final List<String> OF_DRIVER = List.of("_arrival", "_next_3", "_next_7", "_last_7");

    private RecentSales() {}

    /** The {@link #NAMES}, and those of some drivers' figures. */
    static List<String> names(List<String> drivers) {
        return Stream.concat(
                        NAMES.stream(),
                        drivers.stream().flatMap(driver -> OF_DRIVER.stream().map(span -> "driver_" + driver + span)))
                .toList();
    }

    /** The figures of a morning whose order takes so many days. */
    public static float[] of(Forecasts forecasts, int series, int morning, int lead) {
        SeriesForecast own = forecasts.of(series);
        float[] figures = new float[NAMES.size() + OF_DRIVER.size() * own.scores().length];
        writeSales(own, morning, figures);
        int at = IN_UNITS + SHARES;

        figures[at++] = share(own.events(), morning - 1, 1);
        figures[at++] = share(own.events(), morning - WEEK, WEEK);
        figures[at++] = share(own.events(), morning, lead);
        for (int day = 0; day < WEEK; day++) {
            figures[at++] = share(own.events(), morning + lead + day, 1);
        }
        figures[at++] = share(own.holidays(), morning - 1, 1);
        for (int day = 0; day < HOLIDAYS; day++) {
            figures[at++] = share(own.holidays(), morning + lead + day, 1);
        }
        for (float[] scores : own.scores()) {
            figures[at++] = mean(scores, morning + lead, 1);
            figures[at++] = mean(scores, morning + lead, 3);
            figures[at++] = mean(scores, morning + lead, WEEK);
            figures[at++] = mean(scores, morning - WEEK, WEEK);
        }
        return figures;
    }

    private static float mean(float[] scores, int from, int count) {
        float sum = 0;
        for (int day = Math.max(0, from); day < Math.min(scores.length, from + count); day++) {
            sum += scores[day];
        }
        return sum / count;
    }

    /** What stands in for a figure that is not given: that of a series which sells at its level, without any events. */
    public static double usual(int figure, double level) {
        return figure < IN_UNITS ? level : figure < IN_UNITS + SHARES ? 1 - Math.exp(-level) : 0;
    }

    /** The mean of the last seven days or, if none of them was open, of the seven before. */
    public static double meanOfWeek(Forecasts forecasts, int series, int morning) {
        SeriesForecast own = forecasts.of(series);
        double units = 0;
        int days = 0;
        for (int ago = 1; ago <= Math.min(morning, LONGEST) && (days == 0 || (ago - 1) % WEEK > 0); ago++) {
            if (!Float.isNaN(own.counted()[morning - ago])) {
                units += own.demand()[morning - ago];
                days++;
            }
        }
        return units / Math.max(1, days);
    }

    /** A span without an open day has the figures of the latest day that was open. */
    private static void writeSales(SeriesForecast own, int morning, float[] figures) {
        double units = 0;
        double inEvents = 0;
        double forecast = 0;
        int days = 0;
        int eventDays = 0;
        int selling = 0;
        for (int ago = 1, span = 0; span < SPANS.length; ago++) {
            int day = morning - ago;
            if (day >= 0 && !Float.isNaN(own.counted()[day])) {
                double sold = own.counted()[day];
                boolean event = own.events().get(day);
                units += sold;
                days++;
                selling += sold > 0 ? 1 : 0;
                inEvents += event ? sold : 0;
                eventDays += event ? 1 : 0;
                forecast += own.onTheDay()[day];
            }
            for (; span < SPANS.length && ago >= SPANS[span] && (days > 0 || ago >= LONGEST); span++) {
                float perDay = 1f / Math.max(1, days);
                figures[span] = (float) units * perDay;
                if (span == SOLD_7) {
                    figures[IN_UNITS - 1] = (float) forecast * perDay;
                    figures[IN_UNITS] = selling * perDay;
                } else if (span >= SOLD_28) {
                    figures[IN_UNITS + 1 + span - SOLD_28] = selling * perDay;
                }
            }
        }
        figures[SPANS.length] = (float) (inEvents / Math.max(1, eventDays));
        figures[SPANS.length + 1] = (float) ((units - inEvents) / Math.max(1, days - eventDays));
    }

    private static float share(BitSet days, int from, int count) {
        int found = 0;
        for (int day = Math.max(0, from); day < from + count; day++) {
            found += days.get(day) ? 1 : 0;
        }
        return found / Math.max(1f, count);
    }
}
