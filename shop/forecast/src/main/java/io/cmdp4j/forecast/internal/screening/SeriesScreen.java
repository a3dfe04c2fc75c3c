package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds one series' figures that lie far above or below its own, and holds them back until later days confirm them. */
final class SeriesScreen {
    /** A figure is odd above this multiple of the highest of late, and so many deviations of such a count more. */
    private static final double ODD = 2;

    private static final double DEVIATIONS = 3;

    /** A later day confirms it with this share of it. */
    private static final double CONFIRMING_SHARE = 0.25;

    /** Beyond this multiple of the odd it takes two such days. */
    private static final double VERY_ODD = 5;

    /** A surge is far out if its mean day is above this multiple of the highest before it. */
    private static final double SURGE = 1.5;

    /** No day confirms a figure above these multiples of its own highest and of the typical series' highest. */
    private static final double IMPOSSIBLE = 20;

    private static final double IMPOSSIBLE_FOR_ANY = 10;

    /** With fewer days of sales, a series is held against the typical one. */
    private static final int YOUNG = 7;

    /** Low days in a row are odd if they miss so many units, and chance explains them at most this often. */
    private static final double MISSED_UNITS = 12;

    private static final double BY_CHANCE = 0.01;

    /** They must also be this many times as many as any in a row within a year. */
    private static final double LONGER = 1.5;

    /** A series that has been low for longer may well do so again. */
    private static final int STEADY_GAP = 2;

    private final NewDays days;
    private final int series;
    private final UsualSales usual;
    private final Turnover turnover;

    /** The day after the low days that are already judged. */
    private int lowEnd;

    /** The first day of its latest surge, and the most that it had sold before. */
    private int surge = -1;

    private double beforeSurge;

    /** By weekday: a day above this belongs to that surge. */
    private double[] inSurge = {};

    private int firstHeld = -1;
    private int heldDays;
    private @Nullable Remark high;
    private @Nullable Remark low;

    SeriesScreen(NewDays days, int series, Turnover turnover) {
        this.turnover = turnover;
        this.days = days;
        this.series = series;
        usual = days.usual.get(series);
    }

    /**
     * Takes the next day on which its store was open.
     *
     * @param allowance the factor by which its whole store is up
     * @param isStoreLow whether the whole store has sold little
     * @param isOpen whether the store sold anything on a day
     */
    void see(int day, double allowance, boolean isStoreLow, IntPredicate isOpen) {
        if (days.isStored(series, day) && usual.isSelling()) {
            turnover.addDay();
        } else if (!days.isStored(series, day) && days.sold(series, day) > 0) {
            seeHigh(day, allowance * Math.max(1, days.calendar.stated(series, day)));
        }
        if (day >= lowEnd && !isStoreLow && isLow(day)) {
            seeLow(day, isOpen);
        }
        double believed = days.believed.sold().get(series)[day];
        if (believed > 0 || (believed == 0 && days.couldSell(series, day))) {
            usual.observe(days.given.weekday(day), believed, days.calendar.isPromoted(series, day));
        }
    }

    /** Adds what it has to say, once it has seen all days. */
    void end() {
        endSurge();
        for (Remark remark : new @Nullable Remark[] {high, low}) {
            if (remark != null) {
                days.findings.add(series, remark);
            }
        }
    }

    /** The last day of the surge, with less than a week between any two. */
    private int lastDayOfSurge() {
        int last = surge;
        for (int day = surge; day < Math.min(days.today, last + 1 + days.length(7, 2)); day++) {
            last = days.sold(series, day) > inSurge[days.given.weekday(day)] ? day : last;
        }
        return last;
    }

    /**
     * A surge may be another unit after all. What a replay loses in it must not move the prices, and with them every
     * other order.
     */
    private void endSurge() {
        if (surge < 0) {
            return;
        }
        int last = lastDayOfSurge();
        double mean = Arrays.stream(days.believed.sold().get(series), surge, last + 1)
                .filter(units -> units > 0)
                .average()
                .orElse(0);
        int week = days.length(7, 2);
        boolean far = mean > SURGE * beforeSurge;
        boolean doubted = !turnover.isHigh();
        boolean followed = doubted && last == days.today - 1;
        int doubtedUntil = surge + (far && doubted ? days.length(91, 13) : week);
        if (followed) {
            days.findings.surging(series, last + 1 - surge);
        }
        if (far && doubted && days.today - last > week) {
            // It is over, and says nothing about the days to come.
            IntStream.rangeClosed(surge, last)
                    .filter(day -> days.sold(series, day) > 0)
                    .forEach(day -> days.holdBack(series, day));
            return;
        }
        if (doubted) {
            days.findings.unsteered(series).set(surge, Math.min(doubtedUntil, last + week));
        }
        if ((far || followed) && days.today <= doubtedUntil) {
            days.findings.add(
                    series,
                    Attention.UNUSUAL.to("it sold about " + Words.rounded(mean, 2) + " a "
                            + days.given.period().noun() + " " + days.when(surge, last)
                            + ", which is far more than of late, and the order follows that"));
        }
    }

    /** A new or dormant product may sell as well as the best, however slow most are. */
    private double possibleForAny() {
        return Math.max(
                IMPOSSIBLE_FOR_ANY * days.typicalHighest,
                days.highestOfAny * (usual.sellingDays() < YOUNG ? VERY_ODD : 1));
    }

    private double odd(double units) {
        return ODD * units + DEVIATIONS * Math.sqrt(units * days.calendar.resolution(series));
    }

    /**
     * What a day is held against. Sales that creep up must not vouch for themselves, so the latest count only in a
     * surge.
     */
    private double peak(int day) {
        if (usual.sellingDays() < YOUNG) {
            return Math.max(days.typicalHighest, usual.highest());
        }
        int latest = days.length(14, 2);
        boolean inOwnSurge = surge >= 0 && day <= lastDayOfSurge();
        double peak = usual.peak(inOwnSurge || usual.sellingDays() < 2 * latest ? 0 : latest);
        return peak == 0 || days.calendar.hasEvent(series, day) || turnover.isHigh() ? usual.highest() : peak;
    }

    private void seeHigh(int day, double allowance) {
        double sold = days.sold(series, day);
        if (sold <= ODD * usual.size(days.given.weekday(day))) {
            return;
        }
        double peak = peak(day);
        double odd = allowance * odd(peak);
        if (!(sold > odd)) {
            return;
        }
        boolean possible = sold <= allowance * Math.max(IMPOSSIBLE * usual.highest(), possibleForAny())
                || days.accepted.covers(days.given.date(firstHeld < 0 ? day : firstHeld));
        long confirming = IntStream.range(day + 1, Math.min(days.today, day + 1 + days.length(7, 2)))
                .mapToDouble(later -> days.sold(series, later))
                .filter(later -> later > peak && later >= CONFIRMING_SHARE * sold)
                .count();
        String finding = "it sold " + Words.rounded(sold, 15) + " on " + days.given.date(day) + ", but "
                + (peak > usual.highest()
                        ? "a typical product sells " + Words.rounded(peak, 4) + " at most"
                        : "at most " + Words.rounded(peak, 6)
                                + (peak == usual.highest() ? " before" : " in the months before"));
        int age = days.today - day;
        if (possible && confirming >= (sold > VERY_ODD * odd ? 2 : 1)) {
            firstHeld = -1;
            heldDays = 0;
            if (surge < 0 || lastDayOfSurge() < day) {
                endSurge();
                surge = day;
                beforeSurge = allowance * (usual.peak(0) < usual.highest() ? Math.max(usual.highest(), peak) : peak);
                inSurge = Vectors.of(
                        7,
                        weekday -> usual.size(weekday) > 0
                                ? Math.min(beforeSurge, allowance * odd(SURGE * usual.size(weekday)))
                                : beforeSurge);
            }
            return;
        }
        days.holdBack(series, day);
        firstHeld = heldDays++ == 0 ? day : firstHeld;
        boolean matters = age <= (possible ? days.length(7, 2) : days.length(28, 4));
        high = !matters
                ? null
                : Attention.HELD_BACK.to(finding
                        + (possible || heldDays == 1
                                ? ", so that figure is held back" + (possible ? " until later sales confirm it" : "")
                                : ", so " + heldDays + " such figures are held back. Check its unit; if they are real, "
                                        + Acceptance.remedy(days.given.date(firstHeld))));
    }

    private boolean isLow(int day) {
        double sold = days.sold(series, day);
        return days.couldSell(series, day)
                && (usual.isLow(days.given.weekday(day), sold / Math.min(1, days.calendar.stated(series, day)))
                        || (isOddFraction(sold) && !(sold > usual.size(days.given.weekday(day)) / 2 + 1)));
    }

    private boolean isOddFraction(double sold) {
        return sold % 1 > 0
                && days.calendar.resolution(series) == 1
                && !usual.hasFractions()
                && usual.sellingDays() > YOUNG * YOUNG;
    }

    private void seeLow(int first, IntPredicate isOpen) {
        int count = 0;
        int last = first;
        double expected = 0;
        double sold = 0;
        boolean fractions = false;
        boolean stored = days.isStored(series, first);
        int end = stored ? Math.min(days.today, days.firstNewDay()) : days.today;
        for (lowEnd = first; lowEnd < end && (!isOpen.test(lowEnd) || isLow(lowEnd)); lowEnd++) {
            if (isOpen.test(lowEnd)) {
                int weekday = days.given.weekday(lowEnd);
                expected += usual.size(weekday) > 0 ? usual.size(weekday) * usual.chance(weekday) : 0;
                sold += days.sold(series, lowEnd) > 0 ? days.sold(series, lowEnd) : 0;
                fractions |= isOddFraction(days.sold(series, lowEnd));
                last = lowEnd;
                count++;
            }
        }
        boolean beyondChance = expected >= MISSED_UNITS * days.calendar.resolution(series)
                && count > LONGER * usual.longestGap()
                && Math.pow(usual.chanceOfLow(), count) <= BY_CHANCE;
        if (!(beyondChance || fractions)
                || !usual.isSelling()
                || (!stored && days.accepted.covers(days.given.date(first)))) {
            return;
        }
        if (stored) {
            if (count >= days.length(7, 2)) {
                turnover.addSilence();
            }
            return;
        }
        boolean trusted = turnover.isHigh();
        boolean steady = usual.longestGap() <= STEADY_GAP;
        // A product that has dropped out of an export looks just like one that has stopped, so that takes longer.
        boolean held = fractions
                || Double.isNaN(days.sold(series, last))
                || (lowEnd < days.today && !trusted)
                || (steady && count < (sold > 0 || trusted ? days.length(3, 2) : days.length(14, 4)));
        if (held) {
            IntStream.rangeClosed(first, last).filter(isOpen).forEach(day -> days.holdBack(series, day));
        }
        String finding = (sold > 0 ? "it sold only " + Words.rounded(sold, 3) : "it has no sales")
                + (lowEnd == days.today && sold == 0 && first > 0
                        ? " since " + days.given.date(first - 1)
                        : " " + days.when(first, last))
                + ", where about " + Words.rounded(expected, 2) + " were to be expected";
        if (held && days.today - last <= Math.min(steady ? days.length(14, 2) : days.length(3, 1), 3 * count)) {
            low = Attention.HELD_BACK.to(finding + ", so that is held back. Check the export"
                    + (lowEnd < days.today ? "" : "; if it is right, " + Acceptance.remedy(days.given.date(first))));
        } else if (lowEnd == days.today
                && (trusted
                        ? steady && count < days.length(14, 4)
                        : count < days.length(28, 4) || first <= days.firstNewDay() + 2)) {
            low = (steady && !trusted ? Attention.DOUBTFUL : Attention.UNUSUAL)
                    .to(finding + ", and the order follows that. Check the export");
        }
    }
}
