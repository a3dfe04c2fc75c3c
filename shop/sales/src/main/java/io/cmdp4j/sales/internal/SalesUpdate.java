package io.cmdp4j.sales.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Joins newer sales to those that a run has stored. Where both have a day, the newer file is believed. */
public final class SalesUpdate {
    /** On the days that both have, they count different things if most figures differ by more than this share. */
    private static final double LARGEST_DIFFERENCE = 0.5;

    /** With fewer such days, one of them may just have been exported before it was over. */
    private static final int FEWEST_DAYS_TO_REFUSE = 3;

    /** A longer gap is more likely a wrong date. */
    private static final int LONGEST_GAP = 366;

    /** A row on or after the day of the orders, this many periods after all others, has a wrong date. */
    private static final int STRAY = 7;

    private final DailySales stored;
    private final RecordedSales newer;
    private final Consumer<String> notes;
    private final int from;
    private final int to;
    private final List<String> absent = new ArrayList<>();
    private final List<String> changes = new ArrayList<>();
    /** Of the figures above 0 that either has on the days that both have: those that differ much, less the others. */
    private int contradictions;

    private SalesUpdate(DailySales stored, RecordedSales newer, LocalDate date, Consumer<String> notes) {
        this.stored = stored;
        this.newer = newer;
        this.notes = notes;
        from = stored.day(newer.firstDay());
        LocalDate before = newer.writtenDays().lower(date);
        LocalDate after = newer.writtenDays().ceiling(date);
        LocalDate last = newer.lastDay();
        if (before != null && after != null && stored.day(after) - stored.day(before) > STRAY) {
            notes.accept(newer.origin() + " has a row of " + after
                    + ", which lies in the future, long after its sales end on " + before + ". It is left out.");
            last = before;
        }
        to = stored.day(last) + 1;
    }

    /**
     * The stored sales with the newer ones, for the orders of a date. Days between the two are not known, and those
     * before the stored ones are left out.
     */
    public static DailySales joined(DailySales stored, RecordedSales newer, LocalDate date, Consumer<String> notes) {
        return new SalesUpdate(stored, newer, date, notes).join();
    }

    private DailySales join() {
        checkSeries();
        LocalDate last = stored.date(stored.days() - 1);
        if (to <= 0 || from - stored.days() > LONGEST_GAP) {
            throw new InvalidInputException(newer.origin() + " runs from " + newer.firstDay() + " to " + newer.lastDay()
                    + ", but the run's sales from " + stored.firstDay() + " to " + last
                    + ". Check its dates, and give the days since then; or train again on it.");
        }
        if (from > stored.days()) {
            notes.accept(newer.origin() + " begins on " + newer.firstDay() + ", and the run's sales end on " + last
                    + ". The "
                    + Words.count(from - stored.days(), stored.period().noun())
                    + " between teach nothing. If the shop was open, add them.");
        }
        DailySales joined = stored.before(Math.max(stored.days(), to));
        IntStream.range(0, stored.names().size())
                .forEach(series ->
                        fill(series, joined.sold().get(series), joined.soldOut().get(series)));
        tellOfOverlap();
        if (!absent.isEmpty()) {
            notes.accept(newer.origin() + " has nothing for " + Words.list(absent, "and")
                    + ", so the forecast stays as it was.");
        }
        return joined;
    }

    private void checkSeries() {
        Set<String> known = stored.names().stream().map(SeriesName::key).collect(Collectors.toSet());
        List<String> others = newer.series().stream()
                .filter(name -> !known.contains(name.key()))
                .map(SeriesName::id)
                .toList();
        if (others.size() == newer.series().size()) {
            throw new InvalidInputException(newer.origin() + " has sales of " + Words.list(others, "and")
                    + ", but the run is for "
                    + Words.list(stored.names().stream().map(SeriesName::id).toList(), "and")
                    + ". Give the sales of those.");
        }
        if (!others.isEmpty()) {
            notes.accept(newer.origin() + ": left out " + Words.list(others, "and")
                    + ", which the run was not trained for. To order for one, give it a row in the stock.");
        }
    }

    private void fill(int series, double[] joined, BitSet soldOut) {
        SeriesName name = stored.names().get(series);
        double[] before = stored.sold().get(series);
        if (!newer.has(name)) {
            newer.soldOut(name).stream()
                    .filter(day -> from + day >= stored.days())
                    .forEach(day -> soldOut.set(from + day));
            int firstNew = Math.max(from, stored.days());
            if (to > firstNew && newer.listsEverySeries()) {
                absent.add(name.id());
            } else if (to > firstNew) {
                Arrays.fill(joined, firstNew, to, 0);
            }
            return;
        }
        double[] sold = newer.everyDay(name);
        BitSet flags = newer.soldOut(name);
        for (int day = Math.max(0, from); day < to; day++) {
            double units = sold[day - from];
            boolean overlaps = day < before.length && !Double.isNaN(before[day]);
            // A day that the newer file passes over was not taken back.
            if (overlaps && !newer.days().contains(stored.date(day))) {
                continue;
            }
            if (overlaps) {
                if (units > 0 || before[day] > 0) {
                    contradictions +=
                            Math.abs(units - before[day]) > LARGEST_DIFFERENCE * Math.min(units, before[day]) ? 1 : -1;
                }
                if (Math.abs(units - before[day]) > 1e-9) {
                    changes.add(name.id() + " on " + stored.date(day) + " is " + Words.number(units) + " and was "
                            + Words.number(before[day]));
                }
            }
            joined[day] = units;
            if (newer.isFlagged()) {
                soldOut.set(day, flags.get(day - from));
            }
        }
    }

    private void tellOfOverlap() {
        int shared = newer.writtenDays()
                .subSet(stored.firstDay(), stored.date(stored.days()))
                .size();
        if (shared >= FEWEST_DAYS_TO_REFUSE && contradictions >= FEWEST_DAYS_TO_REFUSE && changes.size() >= shared) {
            throw new InvalidInputException(newer.origin() + " contradicts the run's sales on the " + shared
                    + " days that both have: " + changes.get(0) + ", and "
                    + Words.count(changes.size() - 1L, "more figure")
                    + " differ. Check that it is the same export, in the same units; or train again on it.");
        }
        if (!changes.isEmpty()) {
            notes.accept(newer.origin() + " differs from the run's sales in " + Words.count(changes.size(), "figure")
                    + ", and is believed unless a figure is held back. The first: " + changes.get(0) + ".");
        } else if (shared > 0) {
            notes.accept(newer.origin() + " repeats "
                    + Words.count(shared, stored.period().noun()) + " of the run's sales. Each counts once.");
        }
    }
}
