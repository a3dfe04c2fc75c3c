package io.cmdp4j.planning.internal.sales;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Backtest;
import io.cmdp4j.envs.inventory.Demand;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Sales as they are used: earlier days to fit demand from, and any later ones that are held out for a backtest. */
public final class SalesHistory {
    /** Job key {@code problem.recent_days}. */
    public static final Key<Integer> RECENT_DAYS =
            Key.integer("recent_days", "Demand is fitted from only so many of the latest days.", 7, 100_000);

    /** A shorter history cannot tell the weekdays apart. */
    private static final int FEWEST_DAYS_FOR_WEEKDAYS = 14;
    /** A product was not on offer where it sold nothing for so many days, on which it should have sold on as many. */
    private static final int LONGEST_SILENCE = 28;
    /** A trend is strong where the latest weeks differ from all by this share, and by more than chance. */
    private static final double STRONG_TREND = 0.15;

    private static final int LATEST_WEEKS = 13;

    private final RecordedSales sales;
    private final Optional<LocalDate> heldOutFrom;
    private final List<LocalDate> earlier;
    private final boolean byWeekday;
    private final List<String> partial = new ArrayList<>();
    private final List<String> trending = new ArrayList<>();

    /** The history, of which a share of the calendar may be held out. */
    public SalesHistory(RecordedSales sales, Settings settings, Optional<Double> holdout, Consumer<String> notes) {
        this.sales = sales;
        long span = ChronoUnit.DAYS.between(sales.firstDay(), sales.lastDay()) + 1;
        long held = heldOutDays(sales.origin(), span, holdout);
        LocalDate end = sales.lastDay().plusDays(1 - held);
        heldOutFrom = holdout.map(share -> end);
        long used = Math.min(span - held, settings.find(RECENT_DAYS).orElse(Integer.MAX_VALUE));
        earlier = sales.days().stream()
                .filter(day -> day.isBefore(end) && !day.isBefore(end.minusDays(used)))
                .toList();
        byWeekday = used >= FEWEST_DAYS_FOR_WEEKDAYS;
        if (used < span) {
            notes.accept(sales.origin() + ": demand is fitted from " + end.minusDays(used) + " to " + end.minusDays(1)
                    + (held > 0 ? ", and the " + held + " days after that are held out." : "."));
        }
        if (!byWeekday) {
            notes.accept(sales.origin() + " gives only " + Words.count(used, "day")
                    + ", so all weekdays get the same demand.");
        }
    }

    /** How many of the days of some sales a share holds out. */
    public static int heldOutDays(String origin, long span, Optional<Double> holdout) {
        int held = (int) Math.round(span * holdout.orElse(0.0));
        if (holdout.isPresent() && Math.min(held, span - held) < Backtest.FEWEST_DAYS) {
            throw new InvalidInputException(origin + " covers " + Words.count(span, "day")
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
                        .datesUntil(sales.lastDay().plusDays(1))
                        .toList());
    }

    /** A product's demand. */
    public Demand demand(SeriesName series) {
        String product = series.id();
        List<LocalDate> fitted = earlier.stream()
                .filter(day -> sales.wasOpen(series.store(), day))
                .toList();
        double[] sold = sales.sold(series, fitted);
        int[] offered = offered(sold);
        if (offered.length < sold.length) {
            partial.add(
                    product + " (" + fitted.get(offered[0]) + " to " + fitted.get(offered[offered.length - 1]) + ")");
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
            notes.accept(sales.origin() + ": these start late or stop early, and are fitted from the days between: "
                    + Words.list(partial, "and") + ". If one is no longer sold, leave it out of the products.");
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

    /** All days, but for a silence at either end that is too long to be chance. */
    private static int[] offered(double[] sold) {
        int[] selling =
                IntStream.range(0, sold.length).filter(day -> sold[day] > 0).toArray();
        if (selling.length < 2) {
            return IntStream.range(0, sold.length).toArray();
        }
        int first = selling[0];
        int last = selling[selling.length - 1];
        double share = (selling.length - 1.0) / (last - first + 1);
        IntPredicate tooLong =
                silence -> selling.length > 7 && silence >= LONGEST_SILENCE && silence * share >= LONGEST_SILENCE / 2.0;
        return IntStream.range(
                        tooLong.test(first) ? first : 0, tooLong.test(sold.length - 1 - last) ? last + 1 : sold.length)
                .toArray();
    }
}
