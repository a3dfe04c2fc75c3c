package io.cmdp4j.forecast.internal;

import io.cmdp4j.sales.internal.Period;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The calendar as one series sees it, day by day. */
final class SeriesCalendar {
    /** Each event has so many <em>occasions</em>: its own days, the day before it, and the day after. */
    static final int OCCASIONS = 3;

    private static final int[] NONE = {};

    /** An event of so many days at most, for all products, may change a day into a kind of Sunday. */
    private static final int SHORT_EVENT = 2;

    private final int[][] occasions;
    private final float[] stated;
    private final BitSet closed = new BitSet();
    private final BitSet special = new BitSet();
    private final BitSet events = new BitSet();

    /**
     * An entry in the sales' own days.
     *
     * @param from the first that it touches
     * @param to the last
     * @param event its index; 0 is the event "closed"
     * @param effect as it was stated, or NaN
     * @param closes whether there is no demand on any of those days
     * @param forAllProducts whether it names no product
     */
    record Span(int from, int to, int event, double effect, boolean closes, boolean forAllProducts)
            implements Serializable {}

    /** The calendar of so many days. */
    SeriesCalendar(List<List<Span>> spans, int days, Period period) {
        occasions = new int[days][];
        Arrays.fill(occasions, NONE);
        stated = new float[days];
        Arrays.fill(stated, 1);
        Map<Integer, BitSet> byEvent = new TreeMap<>();
        spans.stream()
                .flatMap(List::stream)
                .filter(span -> span.to >= 0 && span.from < days)
                .forEach(span -> {
                    int from = Math.max(0, span.from);
                    int end = Math.min(days, span.to + 1);
                    if (span.closes) {
                        closed.set(from, end);
                    }
                    if (Double.isNaN(span.effect)) {
                        byEvent.computeIfAbsent(span.event, key -> new BitSet()).set(from, end);
                    } else {
                        IntStream.range(from, end).forEach(day -> stated[day] *= (float) span.effect);
                    }
                    if (period == Period.DAY
                            && span.event > 0
                            && Double.isNaN(span.effect)
                            && span.forAllProducts
                            && span.to - span.from < SHORT_EVENT) {
                        special.set(from, end);
                    } else if (span.event > 0) {
                        events.set(from, end);
                    }
                });
        byEvent.forEach((event, on) -> on.stream().forEach(day -> {
            // The days around a weekly closing day are the weekdays' own business.
            boolean weekly = event == 0 && period == Period.DAY && (on.get(day + 7) || (day >= 7 && on.get(day - 7)));
            add(closed.get(day) ? -1 : day, OCCASIONS * event);
            add(day > 0 && !on.get(day - 1) && !weekly ? day - 1 : -1, OCCASIONS * event + 1);
            add(!on.get(day + 1) && !weekly ? day + 1 : -1, OCCASIONS * event + 2);
        }));
    }

    private void add(int day, int occasion) {
        if (day >= 0 && day < occasions.length) {
            occasions[day] = Arrays.copyOf(occasions[day], occasions[day].length + 1);
            occasions[day][occasions[day].length - 1] = occasion;
        }
    }

    /** A day's occasions whose effects are learned. The caller must not change them. */
    int[] occasions(int day) {
        return occasions[day];
    }

    /** The factor that the planner stated for a day. */
    double stated(int day) {
        return stated[day];
    }

    boolean isClosed(int day) {
        return closed.get(day);
    }

    /** The days of its short events for all products. */
    BitSet holidays() {
        return special;
    }

    /** The days of all its other events, but for closings. */
    BitSet events() {
        return events;
    }

    /** Whether a day has a short event, such as a public holiday. */
    boolean isSpecial(int day) {
        return special.get(day);
    }
}
