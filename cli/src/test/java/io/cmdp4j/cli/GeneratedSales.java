package io.cmdp4j.cli;

import io.cmdp4j.core.RandomStream;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** Made-up sales with a weekly pattern and noise. The same day and series always sell the same. */
final class GeneratedSales {
    /** A Monday. */
    static final LocalDate FIRST = LocalDate.of(2025, 1, 6);

    private static final double[] WEEK = {0.8, 0.8, 0.9, 1, 1.2, 1.5, 0.8};

    private GeneratedSales() {}

    /** The rows of some days, for series that are named by their cells and have these means. */
    static String rows(Map<String, Integer> means, int from, int to, IntToDoubleFunction factor) {
        StringBuilder rows = new StringBuilder();
        for (int day = from; day < to; day++) {
            for (Map.Entry<String, Integer> series : new TreeMap<>(means).entrySet()) {
                double mean = series.getValue() * WEEK[day % 7] * factor.applyAsDouble(day);
                double noise = RandomStream.of(1, "sales", series.getKey(), day).nextGaussian();
                long units = Math.max(0, Math.round(mean + noise * Math.sqrt(mean + 0.02 * mean * mean)));
                rows.append(FIRST.plusDays(day) + "," + series.getKey() + "," + units + "\n");
            }
        }
        return rows.toString();
    }
}
