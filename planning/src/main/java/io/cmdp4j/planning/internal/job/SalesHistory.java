package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Backtest;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.RecordedSales;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.Silence;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sales as they are used: earlier days to fit demand from, and any later ones that are held out for a backtest. */
public final class SalesHistory {
    /** Job key {@code problem.recent_days}. */
    public static final Key<Integer> RECENT_DAYS =
            Key.integer("recent_days", "Demand is fitted from only so many of the latest days.", 7, 100_000);

    /** A shorter history cannot tell the weekdays apart. */
    private static final int FEWEST_DAYS_FOR_WEEKDAYS = 14;
    /** A product was not yet on offer only if it sold nothing for so many days. */
    private static final int SHORTEST_SILENCE = 7;

    /** A weekday that is open in a smaller share of so many weeks or more is closed. */
    private static final double RARELY = 0.3;

    private static final int FEWEST_WEEKS = 4;
    /** A trend is strong where the latest weeks differ from all by this share, and by more than chance. */
    private static final double STRONG_TREND = 0.15;

    private static final int LATEST_WEEKS = 13;

    private final RecordedSales sales;
    private final Optional<LocalDate> heldOutFrom;
    private final List<LocalDate> earlier;
    private final boolean byWeekday;
    private final List<String> partial = new ArrayList<>();
    private final List<String> stopped = new ArrayList<>();
    private final Set<String> rarelyOpen = new LinkedHashSet<>();
    private final List<String> trending = new ArrayList<>();

    /** The history, of which a share of the calendar may be held out. */
    public SalesHistory(RecordedSales sales, Settings settings, Optional<Double> holdout, Consumer<String> notes) {
        this.sales = sales;
        int length = sales.period().days();
        long span = ChronoUnit.DAYS.between(sales.firstDay(), sales.lastDay()) / length + 1;
        long held = heldOutDays(sales.origin(), span, holdout, sales.period());
        LocalDate end = sales.lastDay().plusDays((1 - held) * length);
        heldOutFrom = holdout.map(share -> end);
        long used = Math.min(
                span - held, settings.find(RECENT_DAYS).map(sales.period()::of).orElse(Integer.MAX_VALUE));
        earlier = sales.days().stream()
                .filter(day -> day.isBefore(end) && !day.isBefore(end.minusDays(used * length)))
                .toList();
        byWeekday = used >= FEWEST_DAYS_FOR_WEEKDAYS && sales.period() == Period.DAY;
        if (used < span) {
            notes.accept(sales.origin() + ": demand is fitted from " + end.minusDays(used * length) + " to "
                    + end.minusDays(1)
                    + (held > 0
                            ? ", and the " + held + " " + sales.period().noun() + "s after that are held out."
                            : "."));
        }
        if (!byWeekday && sales.period() == Period.DAY) {
            notes.accept(sales.origin() + " gives only " + Words.count(used, "day")
                    + ", so all weekdays get the same demand.");
        }
    }

    /** How many of the days of some sales a share holds out. */
    public static int heldOutDays(String origin, long span, Optional<Double> holdout, Period period) {
        int held = (int) Math.round(span * holdout.orElse(0.0));
        if (holdout.isPresent() && Math.min(held, span - held) < Backtest.FEWEST_DAYS) {
            throw new InvalidInputException(origin + " covers " + Words.count(span, period.noun())
                    + ", of which evaluation.holdout keeps " + held + " back, but both parts need "
                    + Backtest.FEWEST_DAYS + " or more. Change the share, or leave it out.");
        }
        return held;
    }

    /** The first day that is held out, if any is. */
    public Optional<LocalDate> heldOutFrom() {
        return heldOutFrom;
    }

    /** A product's sales on every day of the calendar that is held out; 0 on closed ones. */
    public double[] heldOut(SeriesName product) {
        return sales.sold(
                product,
                heldOutFrom
                        .orElseThrow()
                        .datesUntil(
                                sales.lastDay().plusDays(1),
                                java.time.Period.ofDays(sales.period().days()))
                        .toList());
    }

    /** A product's demand. */
    public Demand demand(SeriesName series) {
        String product = series.id();
        List<LocalDate> fitted = usuallyOpen(
                earlier.stream()
                        .filter(day -> sales.wasOpen(series.store(), day))
                        .toList(),
                series.store());
        double[] sold = sales.sold(series, fitted);
        Silence silence = new Silence(sales.period());
        Arrays.stream(sold).forEach(silence::observe);
        if (silence.hasStopped()) {
            stopped.add(product + " (last sold on " + fitted.get(sold.length - 1 - silence.length()) + ")");
            return DemandFit.of(Collections.nCopies(byWeekday ? 7 : 1, new double[0]));
        }
        int[] offered = offered(sold);
        if (offered.length < sold.length) {
            partial.add(product + " (" + fitted.get(offered[0]) + ")");
        }
        trend(Arrays.stream(offered).mapToDouble(day -> sold[day]).toArray())
                .ifPresent(change -> trending.add(String.format(Locale.ROOT, "%s (%+.0f%%)", product, 100 * change)));
        Function<Predicate<LocalDate>, double[]> over = counts -> Arrays.stream(offered)
                .filter(day -> counts.test(fitted.get(day)))
                .mapToDouble(day -> sold[day])
                .toArray();
        boolean weekly = byWeekday && (offered.length == sold.length || offered.length >= FEWEST_DAYS_FOR_WEEKDAYS);
        return DemandFit.of(
                weekly
                        ? Arrays.stream(DayOfWeek.values())
                                .map(weekday -> over.apply(date -> date.getDayOfWeek() == weekday))
                                .toList()
                        : List.of(over.apply(date -> true)));
    }

    /** Tells of the products, among those fitted so far, whose history needs a second look. */
    public void tellOfDoubts(Consumer<String> notes) {
        if (!partial.isEmpty()) {
            notes.accept(sales.origin() + ": these start late, and are fitted from their first sale on: "
                    + Words.list(partial, "and") + ".");
        }
        if (!stopped.isEmpty()) {
            notes.accept(sales.origin() + ": these have stopped selling, and are no longer ordered: "
                    + Words.list(stopped, "and") + ". If one was only out of stock, give it a demand of its own.");
        }
        if (!rarelyOpen.isEmpty()) {
            notes.accept(sales.origin() + ": these are nearly always closed, and get no demand: "
                    + Words.list(rarelyOpen, "and") + ".");
        }
        if (!trending.isEmpty()) {
            notes.accept(sales.origin()
                    + ": there is a strong trend or season. The latest weeks differ from the fitted demand for "
                    + Words.list(trending, "and")
                    + ". To follow them, set problem.demand_model to forecast, or problem." + RECENT_DAYS
                    + " to 180, say.");
        }
    }

    /** By what share the latest weeks differ from all, if that is much. */
    private static OptionalDouble trend(double[] sold) {
        double[] weeks = Vectors.of(
                sold.length / 7,
                ago -> Arrays.stream(sold, sold.length - 7 * ago - 7, sold.length - 7 * ago)
                        .sum());
        int latest = Math.min(LATEST_WEEKS, weeks.length / 3);
        if (latest < 2) {
            return OptionalDouble.empty();
        }
        double change = Vectors.mean(Arrays.copyOf(weeks, latest)) - Vectors.mean(weeks);
        // Chance is judged by the steps from week to week, which a trend does not inflate.
        double chance = Vectors.deviation(Vectors.of(weeks.length - 1, week -> weeks[week] - weeks[week + 1]))
                / Math.sqrt(2.0 * latest);
        return Math.abs(change) > Math.max(3 * chance, STRONG_TREND * Vectors.mean(weeks))
                ? OptionalDouble.of(change / Vectors.mean(weeks))
                : OptionalDouble.empty();
    }

    /** The open days, without the odd one of a weekday that is nearly always closed. */
    private List<LocalDate> usuallyOpen(List<LocalDate> open, String store) {
        Map<DayOfWeek, Long> counts = open.stream()
                .collect(Collectors.groupingBy(LocalDate::getDayOfWeek, TreeMap::new, Collectors.counting()));
        long most = counts.values().stream().max(Long::compare).orElse(0L);
        List<DayOfWeek> rare = counts.entrySet().stream()
                .filter(weekday -> byWeekday && most >= FEWEST_WEEKS && weekday.getValue() < RARELY * most)
                .map(Map.Entry::getKey)
                .toList();
        rare.forEach(weekday ->
                rarelyOpen.add(Weekdays.name(weekday.getValue() - 1) + "s" + (store.isEmpty() ? "" : " in " + store)));
        return open.stream().filter(day -> !rare.contains(day.getDayOfWeek())).toList();
    }

    /** All days, but for a silence at the start that is too long to be chance. */
    private int[] offered(double[] sold) {
        Silence backwards = new Silence(sales.period());
        IntStream.range(0, sold.length).forEach(ago -> backwards.observe(sold[sold.length - 1 - ago]));
        boolean late = backwards.length() >= SHORTEST_SILENCE && backwards.isBeyondChance(backwards.length());
        return IntStream.range(late ? backwards.length() : 0, sold.length).toArray();
    }
}
