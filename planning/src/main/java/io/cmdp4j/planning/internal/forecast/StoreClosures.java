package io.cmdp4j.planning.internal.forecast;

import io.cmdp4j.planning.internal.sales.DailySales;
import io.cmdp4j.planning.internal.sales.RecordedSales;
import java.time.MonthDay;
import java.util.HashMap;
import java.util.Map;

/** The days on which one store was closed, and from them those on which it will be. */
final class StoreClosures {
    /** Below so many expected units, a day without a sale may well be chance. */
    private static final double FEWEST_UNITS = 6;

    /** A weekday is closed after so many closed weeks in a row, and a date after so many years. */
    private static final int WEEKS = 3;

    private static final int YEARS = 2;

    /** After so many closed days in a row, the store is taken to stay closed until it sells again. */
    private static final int LONGEST_BREAK = 21;

    private final DailySales sales;
    private final int[] closedWeeks = new int[7];
    private final boolean[] everOpen = new boolean[7];
    private final Map<MonthDay, Integer> closedYears = new HashMap<>();
    private int closedDays;

    StoreClosures(DailySales sales) {
        this.sales = sales;
    }

    /** Takes a day's units over the store's series, with those of an open day, and returns whether it was closed. */
    boolean observe(int day, double sold, double expected) {
        boolean closed = sold == 0 && expected >= FEWEST_UNITS && sales.zeroDays() == RecordedSales.ZeroDays.CLOSED;
        int weekday = sales.weekday(day);
        MonthDay date = MonthDay.from(sales.date(day));
        if (!closed) {
            // A break that is over says nothing about the weekdays that fell into it.
            for (int other = 0; closedDays >= 7 && other < 7; other++) {
                closedWeeks[other] =
                        everOpen[other] && closedWeeks[other] <= closedDays / 7 + WEEKS ? 0 : closedWeeks[other];
            }
            closedDays = 0;
            closedWeeks[weekday] = 0;
            everOpen[weekday] = true;
            closedYears.remove(date);
        } else {
            if (!isClosedWeekday(weekday)) {
                closedYears.merge(date, 1, Integer::sum);
            }
            closedDays++;
            closedWeeks[weekday]++;
        }
        return closed;
    }

    boolean expectsClosed(int day, MonthDay date) {
        return closedDays >= LONGEST_BREAK
                || isClosedWeekday(sales.weekday(day))
                || closedYears.getOrDefault(date, 0) >= YEARS;
    }

    private boolean isClosedWeekday(int weekday) {
        return closedWeeks[weekday] >= (everOpen[weekday] ? WEEKS + closedDays / 7 : 1);
    }
}
