package io.cmdp4j.forecast.internal;

import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.RecordedSales;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The days on which one store was closed, and from them those on which it will be. */
final class StoreClosures {
    /** Below so many expected units, a day without a sale may well be chance. */
    private static final double FEWEST_UNITS = 6;

    /** A weekday is closed after so many closed weeks in a row, and a date after so many years. */
    private static final int WEEKS = 3;

    private static final int YEARS = 2;

    /** So is a weekday that has been open in a smaller share of the weeks, unless it has been so often in a row. */
    private static final double RARELY = 0.3;

    private static final int REOPENED = 2;

    /**
     * A store that was closed on so many holidays in a row also closes on the day off for one that fell on a weekend.
     */
    private static final int HOLIDAYS = 6;

    /** After so many closed days in a row, the store is taken to stay closed until it sells again. */
    private static final int LONGEST_BREAK = 21;

    private final DailySales sales;
    private final int[] closedWeeks = new int[7];
    private final boolean[] everOpen = new boolean[7];
    private final YearlyPlaces yearly;

    /** By a place in the year. */
    private final int[] closedYears;

    private int closedHolidays;

    /** By weekday: the share of the last weeks in which it was open, and in how many it has been in a row. */
    private final List<SmoothedLevel> openShares =
            Stream.generate(() -> new SmoothedLevel(12)).limit(7).toList();

    private final int[] openWeeks = new int[7];

    /** What the store sells on an open day, on each weekday and at last on any. */
    private final List<SmoothedLevel> usual = IntStream.rangeClosed(0, 7)
            .mapToObj(weekday -> new SmoothedLevel(weekday < 7 ? 8 : 28))
            .toList();

    private final int firstWeekday;
    private int closedDays;

    StoreClosures(DailySales sales, YearlyPlaces yearly) {
        this.sales = sales;
        this.yearly = yearly;
        closedYears = new int[yearly.count()];
        firstWeekday = sales.weekday(0);
    }

    /** Takes a day's units over the store's series, and whether the calendar says closed. It returns whether it was. */
    boolean observe(int day, double sold, boolean stated) {
        int weekday = sales.weekday(day);
        double expected = usual.get(usual.get(weekday).days() > 0 ? weekday : 7).value();
        boolean closed =
                stated || (sold == 0 && expected >= FEWEST_UNITS && sales.zeroDays() == RecordedSales.ZeroDays.CLOSED);
        // A break of a week or more says nothing about its weekdays.
        if (closedDays < 7 && usual.get(7).days() > 0) {
            openShares.get(weekday).observe(closed ? 0 : 1, 1);
            openWeeks[weekday] = closed ? 0 : openWeeks[weekday] + 1;
        }
        // Days before its first sale say nothing of what a store sells.
        if (!closed && (sold > 0 || usual.get(7).days() > 0)) {
            usual.get(weekday).observe(sold, 1);
            usual.get(7).observe(sold, 1);
        }
        if (!closed) {
            // A break that is over says nothing about the weekdays that fell into it.
            for (int other = 0; closedDays >= 7 && other < 7; other++) {
                closedWeeks[other] =
                        everOpen[other] && closedWeeks[other] <= closedDays / 7 + WEEKS ? 0 : closedWeeks[other];
            }
            closedDays = 0;
            closedWeeks[weekday] = 0;
            everOpen[weekday] = true;
            Arrays.stream(yearly.all(day)).forEach(place -> closedYears[place] = 0);
            closedHolidays = yearly.isHoliday(day) ? 0 : closedHolidays;
        } else {
            if (!isClosedWeekday(weekday)) {
                Arrays.stream(yearly.reasons(day)).forEach(place -> closedYears[place]++);
                closedHolidays += yearly.isHoliday(day) ? 1 : 0;
            }
            closedDays++;
            closedWeeks[weekday]++;
        }
        return closed;
    }

    boolean expectsClosed(int day) {
        if (sales.period() == Period.WEEK) {
            return closedDays >= LONGEST_BREAK / 7;
        }
        for (int place : yearly.all(day)) {
            if (closedYears[place] >= YEARS) {
                return true;
            }
        }
        return closedDays >= LONGEST_BREAK
                || isClosedWeekday((firstWeekday + day) % 7)
                || (yearly.isSubstitute(day) && closedHolidays >= HOLIDAYS);
    }

    boolean isClosedWeekday(int weekday) {
        SmoothedLevel open = openShares.get(weekday);
        // Sales that come now and then on any weekday show no days of rest.
        if (everOpen[weekday] && closedDays < 7 && openShares.stream().noneMatch(other -> other.value() > 1 - RARELY)) {
            return false;
        }
        return closedWeeks[weekday] >= (everOpen[weekday] ? WEEKS + closedDays / 7 : 1)
                || (open.days() > WEEKS && open.value() < RARELY && openWeeks[weekday] < REOPENED);
    }
}
