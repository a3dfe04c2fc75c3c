package io.cmdp4j.forecast.internal;

import io.cmdp4j.sales.internal.Period;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The calendar as one series sees it, day by day. */
final class SeriesCalendar {
    /** Each event has so many <em>occasions</em>: its own days, the day before it, and the day after. */
    static final int OCCASIONS = 3;

    private static final int[] NONE = {};

    /** An event of so many days at most, for all products, may change a day into a kind of Sunday. */
    private static final int SHORT_EVENT = 2;

    /**
     * Which of an event's spans counts on a day that several have: a stated effect before one that is learned. Of the
     * stated it is the narrowest, and then the largest. Of the others it is the widest, and then the longest.
     */
    private static final Comparator<Span> PRECEDENCE = Comparator.<Span>comparingInt(
                    span -> span.isStated() ? -1 - span.narrowness : span.narrowness)
            .thenComparingDouble(span -> span.isStated() ? -span.effect : span.from - span.to);

    private final int[][] occasions;
    private final float[] stated;
    private final BitSet closed = new BitSet();
    private final BitSet special = new BitSet();
    private final BitSet events = new BitSet();
    private final BitSet replaced = new BitSet();

    /** What a span does besides moving demand. */
    enum Kind {
        /** There is no demand on any of its days. */
        CLOSES,
        /** It is a holiday whose effect is learned. */
        HOLIDAY,
        /** Its stated effect stands in place of all that was learned of the holidays on its days. */
        REPLACES_HOLIDAY,
        OTHER
    }

    /**
     * An entry in the sales' own days.
     *
     * @param from the first that it touches
     * @param to the last
     * @param event its index; 0 is the event "closed"
     * @param effect as it was stated, or NaN
     * @param kind what else it does
     * @param narrowness that of its entry
     */
    record Span(int from, int to, int event, double effect, Kind kind, int narrowness) implements Serializable {
        boolean isStated() {
            return !Double.isNaN(effect);
        }

        private boolean isShortForAllProducts() {
            return narrowness < 2 && to - from < SHORT_EVENT;
        }
    }

    /** The calendar of so many days. An event counts once a day, however many spans it has there. */
    SeriesCalendar(List<List<Span>> spans, int days, Period period) {
        occasions = new int[days][];
        Arrays.fill(occasions, NONE);
        stated = new float[days];
        Arrays.fill(stated, 1);
        Map<Integer, BitSet> learned = new TreeMap<>();
        Map<Integer, BitSet> given = new HashMap<>();
        BitSet holidays = new BitSet();
        for (Span span : spans.stream()
                .flatMap(List::stream)
                .filter(span -> span.to >= 0 && span.from < days)
                .sorted(PRECEDENCE)
                .toList()) {
            int from = Math.max(0, span.from);
            int end = Math.min(days, span.to + 1);
            BitSet on = learned.computeIfAbsent(span.event, key -> new BitSet());
            BitSet withEffect = given.computeIfAbsent(span.event, key -> new BitSet());
            boolean isShort = period == Period.DAY && !span.isStated() && span.isShortForAllProducts();
            for (int day = from; day < end && span.event > 0; day++) {
                if (!on.get(day) && !withEffect.get(day) && !(span.kind == Kind.HOLIDAY && replaced.get(day))) {
                    stated[day] *= span.isStated() ? (float) span.effect : 1;
                    (isShort ? special : events).set(day);
                }
            }
            (span.isStated() ? withEffect : on).set(from, end);
            switch (span.kind) {
                case CLOSES -> closed.set(from, end);
                case HOLIDAY -> holidays.set(span.event);
                case REPLACES_HOLIDAY -> replaced.set(from, end);
                case OTHER -> {}
            }
        }
        learned.forEach((event, on) -> addOccasions(
                event,
                on,
                given.getOrDefault(event, new BitSet()),
                holidays.get(event) ? replaced : new BitSet(),
                period));
    }

    private void addOccasions(int event, BitSet on, BitSet withEffect, BitSet without, Period period) {
        on.stream().filter(day -> !withEffect.get(day)).forEach(day -> {
            // The days around a weekly closing day are the weekdays' own business.
            boolean weekly = event == 0 && period == Period.DAY && (on.get(day + 7) || (day >= 7 && on.get(day - 7)));
            if (!closed.get(day) && !without.get(day)) {
                add(day, OCCASIONS * event);
            }
            if (day > 0 && !on.get(day - 1) && !weekly && !without.get(day - 1)) {
                add(day - 1, OCCASIONS * event + 1);
            }
            if (!on.get(day + 1) && !weekly && !without.get(day + 1)) {
                add(day + 1, OCCASIONS * event + 2);
            }
        });
    }

    private void add(int day, int occasion) {
        if (day < occasions.length) {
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

    /** Whether that factor stands in place of a holiday's, and so of what earlier years say about the day. */
    boolean replacesHoliday(int day) {
        return replaced.get(day);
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
