package io.cmdp4j.forecast.internal;

import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import java.util.List;

/**
 * All that forecasts rest on besides the sales.
 *
 * @param calendar the events
 * @param drivers prices, weather and the like
 * @param lives each series' life
 * @param firstUnflagged from this day on, sales may have been cut short by our own orders, and nothing says where
 */
public record KnownAhead(ShopCalendar calendar, Drivers drivers, List<ProductLife> lives, int firstUnflagged) {
    /** With sales that are taken as they are. */
    public KnownAhead(ShopCalendar calendar, Drivers drivers, List<ProductLife> lives) {
        this(calendar, drivers, lives, Integer.MAX_VALUE);
    }
}
