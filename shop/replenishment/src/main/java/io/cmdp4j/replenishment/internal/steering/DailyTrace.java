package io.cmdp4j.replenishment.internal.steering;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What our policy forecast, ordered and sold on some real days. With random lead times it is one of the draws. */
public final class DailyTrace implements Serializable {
    private static final long serialVersionUID = 1L;

    /** What is known of a series on a day. */
    public enum Figure {
        /** That day's forecast, as it stood when its delivery was ordered. */
        FORECAST,
        /** The units ordered. */
        ORDER,
        /** The units wanted. */
        DEMAND,
        /** Those that were not there. */
        LOST,
        /** The units that expired. */
        WASTE,
        /** The day's cost. */
        COST
    }

    private final LocalDate firstDay;
    private final Period period;
    private final int days;
    private final List<SeriesName> series;
    private final float[][][] figures;

    /** A trace of zeros. */
    public DailyTrace(LocalDate firstDay, Period period, int days, List<SeriesName> series) {
        this(firstDay, period, days, series, new float[series.size()][Figure.values().length][days]);
    }

    private DailyTrace(LocalDate firstDay, Period period, int days, List<SeriesName> series, float[][][] figures) {
        this.period = period;
        this.firstDay = firstDay;
        this.days = days;
        this.series = List.copyOf(series);
        this.figures = figures;
    }

    /** The series of several traces of the same days, one after the other. */
    public static DailyTrace joined(List<DailyTrace> parts) {
        return new DailyTrace(
                parts.get(0).firstDay,
                parts.get(0).period,
                parts.get(0).days,
                parts.stream().flatMap(part -> part.series.stream()).toList(),
                parts.stream().flatMap(part -> Arrays.stream(part.figures)).toArray(float[][][]::new));
    }

    /** That of some series. */
    public DailyTrace only(int[] some) {
        return new DailyTrace(
                firstDay,
                period,
                days,
                Arrays.stream(some).mapToObj(series::get).toList(),
                Arrays.stream(some).mapToObj(one -> figures[one]).toArray(float[][][]::new));
    }

    /** The date of one of the days. */
    public LocalDate date(int day) {
        return firstDay.plusDays((long) day * period.days());
    }

    /** How long they are. */
    public Period period() {
        return period;
    }

    /** How many there are. */
    public int days() {
        return days;
    }

    /** Notes a figure. */
    @SuppressWarnings("EnumOrdinal") // The array is made from the same values.
    public void set(int product, Figure figure, int day, double value) {
        figures[product][figure.ordinal()][day] = (float) value;
    }

    /** A series' figure on each day. The caller must not change the array. */
    @SuppressWarnings("EnumOrdinal") // The array is made from the same values.
    public float[] of(int product, Figure figure) {
        return figures[product][figure.ordinal()];
    }

    /** Writes {@code backtest.csv}. */
    public void writeCsv(OutputStream out) throws IOException {
        boolean stores = SeriesName.haveStores(series);
        List<Figure> columns = List.of(Figure.values());
        String header = Csv.line(Stream.of(
                        Stream.of("date"),
                        SeriesName.header(stores),
                        columns.stream().map(Words::lowerCase))
                .flatMap(cells -> cells)
                .toList());
        boolean ascii = series.stream().allMatch(name -> Csv.isAscii(name.id()));
        out.write(((ascii ? "" : Csv.BYTE_ORDER_MARK) + header).getBytes(StandardCharsets.UTF_8));
        // Only the names can need quotes.
        List<String> names = series.stream()
                .map(name -> Csv.line(name.cells(stores).toList()).replaceFirst("\r?\n\\z", ""))
                .toList();
        String lineEnd = header.substring(header.stripTrailing().length());
        for (int first = 0; first < days; first += Parallel.threads()) {
            int from = first;
            for (byte[] rows :
                    Parallel.map(Math.min(Parallel.threads(), days - first), day -> rows(from + day, names, lineEnd))) {
                out.write(rows);
            }
        }
    }

    private byte[] rows(int day, List<String> names, String lineEnd) {
        String date = date(day).toString();
        StringBuilder rows = new StringBuilder();
        for (int product = 0; product < series.size(); product++) {
            rows.append(date).append(',').append(names.get(product));
            for (Figure figure : Figure.values()) {
                rows.append(',').append(Words.rounded(of(product, figure)[day], figure == Figure.FORECAST ? 5 : 7));
            }
            rows.append(lineEnd);
        }
        return rows.toString().getBytes(StandardCharsets.UTF_8);
    }
}
