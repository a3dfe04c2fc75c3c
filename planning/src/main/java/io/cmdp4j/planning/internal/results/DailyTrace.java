package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.sales.SeriesName;
import io.cmdp4j.planning.internal.table.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What our policy forecast, ordered and sold on some real days. With random lead times it is one of the draws. */
public final class DailyTrace {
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
    private final int days;
    private final List<SeriesName> series;
    private final float[][][] figures;

    /** A trace of zeros. */
    public DailyTrace(LocalDate firstDay, int days, List<SeriesName> series) {
        this.firstDay = firstDay;
        this.days = days;
        this.series = series;
        figures = new float[series.size()][Figure.values().length][days];
    }

    /** The first of the days. */
    public LocalDate firstDay() {
        return firstDay;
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
        for (int day = 0; day < days; day++) {
            for (int product = 0; product < series.size(); product++) {
                List<String> cells =
                        new ArrayList<>(List.of(firstDay.plusDays(day).toString()));
                series.get(product).cells(stores).forEach(cells::add);
                for (Figure figure : columns) {
                    cells.add(Words.rounded(of(product, figure)[day], figure == Figure.FORECAST ? 5 : 7));
                }
                out.write(Csv.line(cells).getBytes(StandardCharsets.UTF_8));
            }
        }
    }
}
