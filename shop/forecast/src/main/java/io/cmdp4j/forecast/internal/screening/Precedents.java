package io.cmdp4j.forecast.internal.screening;

import java.util.ArrayList;
import java.util.List;

/** The unusual stretches in a run's own sales, of the whole file or of all its stores. */
final class Precedents {
    /** A stretch is rare if the run's own have gone as far on a smaller share of the days. */
    private static final double RARE = 0.002;

    private record Stretch(GroupDay.Side side, double size, int days) {}

    private final List<Stretch> stretches = new ArrayList<>();

    private long days;

    /** Counts a day of the run's own, unusual or not. */
    void addDay() {
        days++;
    }

    /** Takes a stretch, whose size is its factor or, if sales are missing, its length. */
    void add(GroupDay.Side side, double size, int length) {
        stretches.add(new Stretch(side, size, length));
    }

    /** The largest size of those that lasted for so many days; 0 if none did. */
    double largest(GroupDay.Side side, int length) {
        return stretches.stream()
                .filter(stretch -> stretch.side == side && stretch.days >= length)
                .mapToDouble(Stretch::size)
                .max()
                .orElse(0);
    }

    /** Whether few began that went as far, for so many days. */
    boolean isRare(GroupDay.Side side, double size, int length) {
        return stretches.stream()
                        .filter(stretch -> stretch.side == side && stretch.size >= size && stretch.days >= length)
                        .count()
                <= RARE * days;
    }
}
