package io.cmdp4j.sales.internal;

import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;

/** How long a step of the plan is. Terms and costs count in these, and the code calls them days whichever they are. */
public enum Period {
    DAY(1),
    WEEK(7);

    /** Job key {@code problem.period}. */
    public static final Key<Period> KEY = Key.choice(
            "period",
            "Whether sales, terms and costs count in days or weeks. By default the dates tell.",
            Period.class);

    private final int days;

    Period(int days) {
        this.days = days;
    }

    /** The days of the calendar in one. */
    public int days() {
        return days;
    }

    /** About so many days, in these. */
    public int of(int calendarDays) {
        return Math.round((float) calendarDays / days);
    }

    /** "day" or "week". */
    public String noun() {
        return Words.lowerCase(this);
    }
}
