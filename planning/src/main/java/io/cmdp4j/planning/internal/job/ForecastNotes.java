package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.ClosedDays;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.replenishment.internal.stock.Packs;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SalesDoubts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** What a planner should know of the sales that a forecast is about to follow. */
final class ForecastNotes {
    /** With fewer days than these, the weekdays and the size of the errors are still a guess. */
    private static final int SHORT_HISTORY = 56;

    /** Below so many units on a day with a sale, a whole unit is a coarse step for an order. */
    private static final int FEW_UNITS = 5;

    private ForecastNotes() {}

    /** Tells of histories that are short. */
    static void ofLength(ForecastInput input, String origin, Consumer<String> notes) {
        DailySales sales = input.sales();
        int fitted = input.fittedDays();
        String noun = sales.period().noun();
        int enough = sales.period().of(SHORT_HISTORY);
        if (input.holdsOut()) {
            notes.accept(origin + ": training uses the " + noun + "s up to " + sales.date(fitted - 1) + ", and the "
                    + (sales.days() - fitted) + " after that are held out.");
        }
        List<String> unsold = new ArrayList<>();
        List<String> stated = new ArrayList<>();
        List<String> young = new ArrayList<>();
        for (int series = 0; series < sales.names().size(); series++) {
            double[] sold = sales.sold().get(series);
            int first = IntStream.range(0, fitted)
                    .filter(day -> sold[day] > 0)
                    .findFirst()
                    .orElse(fitted);
            if (fitted - first < enough) {
                (first < fitted
                                ? young
                                : input.known().lives().get(series).expected().isEmpty() ? unsold : stated)
                        .add(sales.names().get(series).id());
            }
        }
        if (fitted < enough) {
            notes.accept(origin + " gives only " + Words.count(fitted, noun) + " to train on, so forecasts and "
                    + "safety stocks are rough. Train again when you have " + SHORT_HISTORY / 7 + " weeks or more.");
        } else if (!young.isEmpty()) {
            notes.accept(origin + ": these have sold for less than " + SHORT_HISTORY / 7
                    + " weeks, so their forecasts are rough: " + Words.list(young, "and") + ".");
        }
        if (!unsold.isEmpty()) {
            notes.accept(
                    origin + ": there is no sale of " + Words.list(unsold, "and")
                            + " to train on. Nothing is ordered for a product until its first sale, unless it has like or a demand.");
        }
        if (!stated.isEmpty()) {
            notes.accept(origin + ": until their first sale, these are ordered by their like or demand: "
                    + Words.list(stated, "and") + ".");
        }
    }

    /** Tells of small sales by weight that would be ordered in whole units. */
    static void ofWeights(ForecastInput input, String origin, Consumer<String> notes) {
        DailySales sales = input.sales();
        List<String> weighed = IntStream.range(0, sales.names().size())
                .filter(series ->
                        input.terms().get(series).find(Packs.PACK_SIZE).isEmpty()
                                && areSmallWeights(sales.sold().get(series)))
                .mapToObj(series -> sales.names().get(series).product())
                .distinct()
                .toList();
        if (!weighed.isEmpty()) {
            notes.accept(
                    origin + ": these sell in fractions, and under " + FEW_UNITS + " a "
                            + sales.period().noun()
                            + ", but are ordered in whole units: " + Words.list(weighed, "and")
                            + ". If you can order less, give them a pack_size such as 0.1 or 0.5, in the products table or under problem.defaults.");
        }
    }

    /** Half a cake now and then does not make a weight. */
    private static boolean areSmallWeights(double[] sold) {
        double[] days = Arrays.stream(sold).filter(units -> units > 0).toArray();
        return 4
                                * Arrays.stream(days)
                                        .filter(units -> units != Math.rint(units))
                                        .count()
                        > days.length
                && Vectors.mean(days) < FEW_UNITS;
    }

    /** Tells of silences, and of weekdays that are taken to be closed. */
    static void ofSilences(ForecastInput input, String origin, Consumer<String> notes) {
        DailySales sales = input.sales();
        ClosedDays closed = new ClosedDays(sales, input.known());
        SalesDoubts.tell(sales, closed::wasClosed, origin, notes);
        Map<String, List<String>> storesByWeekday = new LinkedHashMap<>();
        closed.weekdays()
                .forEach((store, weekdays) -> weekdays.forEach(weekday -> storesByWeekday
                        .computeIfAbsent(Weekdays.name(weekday) + "s", key -> new ArrayList<>())
                        .add(store)));
        storesByWeekday.forEach((weekday, stores) -> notes.accept(origin + ": nothing is sold on nearly all " + weekday
                + (stores.contains("") ? "" : " in " + Words.list(stores, "and"))
                + ", so they are taken to be closed, and get no demand."));
    }
}
