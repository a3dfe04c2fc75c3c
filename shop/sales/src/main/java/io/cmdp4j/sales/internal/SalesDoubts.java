package io.cmdp4j.sales.internal;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** What a planner should know of the sales that a job follows: new and stopped products, gaps, and closed weekdays. */
public final class SalesDoubts {
    /** A gap is pointed out from this length on. */
    private static final int SHORTEST_GAP = 3;

    private SalesDoubts() {}

    /** Tells of them, given whether a series' day is known to say nothing about its demand. */
    public static void tell(
            DailySales sales, BiPredicate<Integer, Integer> isClosed, String origin, Consumer<String> notes) {
        List<List<String>> found = Parallel.map(sales.names().size(), series -> silences(sales, series, isClosed));
        List<String> gaps = found.stream()
                .map(own -> own.get(0))
                .filter(text -> !text.isEmpty())
                .toList();
        List<String> stopped = found.stream()
                .map(own -> own.get(1))
                .filter(text -> !text.isEmpty())
                .toList();
        if (!gaps.isEmpty()) {
            notes.accept(origin + ": these sold nothing for longer than chance explains, and then sold again: "
                    + Words.list(gaps, "and")
                    + ". If they were out of stock, say so with problem.in_stock, or their forecasts will be too low.");
        }
        if (!stopped.isEmpty()) {
            notes.accept(origin + ": " + stopped(stopped));
        }
    }

    /** The note on series that have stopped, each with its last sale. */
    public static String stopped(List<String> series) {
        return "these have stopped selling, and are no longer ordered: " + Words.list(series, "and")
                + ". If one was only out of stock, say so with problem.in_stock.";
    }

    /** Its latest gap, and its stop; each empty if it has none. */
    private static List<String> silences(DailySales sales, int series, BiPredicate<Integer, Integer> isClosed) {
        double[] sold = sales.sold().get(series);
        String name = sales.names().get(series).id();
        Silence silence = new Silence(sales.period());
        String gap = "";
        int last = 0;
        for (int day = 0; day < sold.length; day++) {
            if (sold[day] > 0 || (sales.tellsOfDemand(series, day) && !isClosed.test(series, day))) {
                if (sold[day] > 0 && silence.length() >= SHORTEST_GAP && silence.isBeyondChance(silence.length())) {
                    gap = name + " (" + sales.date(last + 1) + " to " + sales.date(day - 1) + ")";
                }
                last = sold[day] > 0 ? day : last;
                silence.observe(sold[day]);
            }
        }
        return List.of(gap, silence.hasStopped() ? name + " (last sold on " + sales.date(last) + ")" : "");
    }
}
