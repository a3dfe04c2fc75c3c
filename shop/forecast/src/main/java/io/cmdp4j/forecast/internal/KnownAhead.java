package io.cmdp4j.forecast.internal;

import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import java.util.List;

/**
 * All that forecasts rest on besides the sales.
 *
 * @param calendar the events
 * @param lives each series' life
 * @param firstUnflagged from this day on, sales may have been cut short by our own orders, and nothing says where
 */
public record KnownAhead(ShopCalendar calendar, List<ProductLife> lives, int firstUnflagged) {
    /** A calendar and lives, with sales that are taken as they are. */
    public KnownAhead(ShopCalendar calendar, List<ProductLife> lives) {
        this(calendar, lives, Integer.MAX_VALUE);
    }
}
