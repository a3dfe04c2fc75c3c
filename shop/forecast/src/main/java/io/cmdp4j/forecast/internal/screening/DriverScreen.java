package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Holds newer drivers against the values that a run has. A value is <em>strange</em> if it lies beyond all earlier ones
 * by more than their whole range. It is held back, unless the next values confirm it and it is of their order of size.
 */
public final class DriverScreen {
    /** So many strange values in a row confirm each other. */
    private static final int CONFIRMING = 3;

    /** Values are in another unit beyond this multiple of the largest, or below that share of the smallest. */
    private static final double OTHER_UNIT = 5;

    /** A value from so many days back on bears on an order. */
    private static final int LATELY = 7;

    private final Drivers stored;
    private final DailySales sales;
    private final int today;
    private final Acceptance accepted;
    private final Findings findings;
    private final Map<SeriesName, List<Integer>> members;

    /** A screen for the orders of a day, which adds to the remarks on each series of the sales. */
    public DriverScreen(Drivers stored, DailySales sales, int today, Acceptance accepted, Findings findings) {
        this.stored = stored;
        this.sales = sales;
        this.today = today;
        this.accepted = accepted;
        this.findings = findings;
        members = Drivers.byScope(sales.names());
    }

    /** The newer drivers without what is held back. It throws if a driver's latest values are in another unit. */
    public Drivers believed(Drivers newer, String file) {
        NavigableMap<String, Map<SeriesName, float[]>> all = new TreeMap<>();
        newer.values().forEach((driver, scopes) -> {
            Map<SeriesName, float[]> believed = new LinkedHashMap<>();
            List<Map.Entry<Integer, String>> otherUnits = new ArrayList<>();
            scopes.forEach((scope, values) -> believed.put(scope, believed(driver, scope, values, otherUnits)));
            if (2 * otherUnits.size() > scopes.size()) {
                throw Acceptance.refusal(
                        file + ": " + otherUnits.get(0).getValue()
                                + ", and its latest values are all like that. They are likely in another unit. Correct them.",
                        sales.date(otherUnits.stream()
                                .mapToInt(Map.Entry::getKey)
                                .max()
                                .orElseThrow()));
            }
            all.put(driver, believed);
        });
        return new Drivers(all);
    }

    private float[] believed(
            String driver, SeriesName scope, float[] values, List<Map.Entry<Integer, String>> otherUnits) {
        List<Integer> series = members.getOrDefault(scope, List.of());
        DoubleSummaryStatistics seen = series.stream()
                .flatMap(one -> stored.of(driver, sales.names().get(one)).stream())
                .distinct()
                .flatMapToDouble(Drivers::known)
                .summaryStatistics();
        int[] days = IntStream.range(0, values.length)
                .filter(day -> !Float.isNaN(values[day]))
                .toArray();
        float[] believed = values.clone();
        for (int at = 0; at < days.length && seen.getMax() > seen.getMin(); ) {
            int end = at;
            while (end < days.length && isStrange(values[days[end]], seen)) {
                end++;
            }
            int[] strange = Arrays.copyOfRange(days, at, end);
            if (end > at && !accepted.covers(sales.date(Math.min(days[at], today)))) {
                double size = Vectors.median(Arrays.stream(strange).mapToDouble(day -> Math.abs(values[day])));
                boolean otherUnit = size > OTHER_UNIT * Math.max(-seen.getMin(), seen.getMax())
                        || size < seen.getMin() / OTHER_UNIT;
                boolean held = otherUnit || strange.length < CONFIRMING;
                String finding = "the driver " + driver + " is " + Words.rounded(values[days[at]], 6) + " on "
                        + sales.date(days[at]) + ", but was only " + Words.rounded(seen.getMin(), 6) + " to "
                        + Words.rounded(seen.getMax(), 6) + " before";
                if (otherUnit && end == days.length && strange.length >= CONFIRMING) {
                    otherUnits.add(Map.entry(Math.min(days[at], today), finding));
                }
                if (days[end - 1] >= today - sales.period().of(LATELY)) {
                    Remark remark = held
                            ? Attention.HELD_BACK.to(finding + ", so it is held back. Check the value and its unit")
                            : Attention.UNUSUAL.to(finding + ", and the order follows that. Check its unit");
                    series.forEach(one -> findings.add(one, remark));
                }
                Arrays.stream(strange).filter(day -> held).forEach(day -> believed[day] = Float.NaN);
            }
            for (end = Math.max(end, at + 1); at < end; at++) {
                if (!Float.isNaN(believed[days[at]])) {
                    seen.accept(values[days[at]]);
                }
            }
        }
        return believed;
    }

    /** A price of a hundredth, too, though it lies within the range's width of 0. */
    private static boolean isStrange(double value, DoubleSummaryStatistics seen) {
        double width = seen.getMax() - seen.getMin();
        return value < seen.getMin() - width
                || value > seen.getMax() + width
                || (seen.getMin() > width / (2 * OTHER_UNIT) && value < seen.getMin() / OTHER_UNIT);
    }
}
