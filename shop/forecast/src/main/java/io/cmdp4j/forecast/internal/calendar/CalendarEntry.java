package io.cmdp4j.forecast.internal.calendar;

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

    /** The same over other days. */
    CalendarEntry between(LocalDate first, LocalDate last) {
        return new CalendarEntry(first, last, event, store, product, effect);
    }
}
