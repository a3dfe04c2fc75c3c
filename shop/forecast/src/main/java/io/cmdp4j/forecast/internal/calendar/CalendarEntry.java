package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.sales.internal.SeriesName;
import java.io.Serializable;
import java.time.LocalDate;

/**
 * A stretch of days with an event.
 *
 * @param from its first day
 * @param to its last
 * @param event its name
 * @param store the store that it is for; empty for all
 * @param product likewise
 * @param effect the stated factor on demand; NaN if it is to be learned
 */
public record CalendarEntry(LocalDate from, LocalDate to, String event, String store, String product, double effect)
        implements Serializable {
    /** The event that means no demand and no deliveries. */
    public static final String CLOSED = "closed";

    /** The event that only says how far a calendar reaches. */
    public static final String NONE = "none";

    /** Whether nothing is sold then. */
    public boolean closes() {
        return event.equals(CLOSED);
    }

    /** Whether it is something that moves demand: neither a closing nor the calendar's end. */
    public boolean isEvent() {
        return !closes() && !event.equals(NONE);
    }

    /** Whether its effect is stated, and not to be learned. */
    public boolean isStated() {
        return !Double.isNaN(effect);
    }

    /** What it is for. An empty part stands for all. */
    public SeriesName scope() {
        return new SeriesName(store, product);
    }

    /** 0 if it is for everything, 1 for a store, 2 for a product, and 3 for a store's product. */
    public int narrowness() {
        return (store.isEmpty() ? 0 : 1) + (product.isEmpty() ? 0 : 2);
    }

    /** The same as another event. */
    CalendarEntry named(String other) {
        return new CalendarEntry(from, to, other, store, product, effect);
    }

    /** The same over other days. */
    CalendarEntry between(LocalDate first, LocalDate last) {
        return new CalendarEntry(first, last, event, store, product, effect);
    }
}
