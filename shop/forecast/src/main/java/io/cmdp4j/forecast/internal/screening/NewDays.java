package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.CalendarDays;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A morning's sales while they are screened: as they were given, as they are believed, and what is said of them. */
final class NewDays {
    final DailySales given;
    final DailySales believed;
    final CalendarDays calendar;
    final Acceptance accepted;
    final List<UsualSales> usual;
    final Findings findings;

    /** The day of the orders, which is the first after the sales. */
    final int today;

    /** In the run's own sales: the highest day of the median series that has sold, and that of any. */
    final double typicalHighest;

    final double highestOfAny;

    private final DailySales stored;

    NewDays(DailySales stored, DailySales given, CalendarDays calendar, Acceptance accepted, Findings findings) {
        this.findings = findings;
        this.stored = stored;
        this.given = given;
        this.calendar = calendar;
        this.accepted = accepted;
        double[] highest = stored.sold().stream()
                .flatMapToDouble(sold -> Arrays.stream(sold).filter(units -> units > 0).max().stream())
                .toArray();
        typicalHighest = Vectors.median(Arrays.stream(highest));
        highestOfAny = Arrays.stream(highest).max().orElse(0);
        today = given.days();
        believed = given.before(today);
        usual = Stream.generate(() -> new UsualSales(given.period()))
                .limit(given.names().size())
                .toList();
    }

    double sold(int series, int day) {
        return given.sold().get(series)[day];
    }

    /** The first day after the run's own sales. */
    int firstNewDay() {
        return stored.days();
    }

    /** Whether a figure is the run's own, which is never doubted. */
    boolean isStored(int series, int day) {
        return day < stored.days()
                && Double.compare(sold(series, day), stored.sold().get(series)[day]) == 0;
    }

    /** Whether a series was on sale and in stock, as far as anyone has said. */
    boolean couldSell(int series, int day) {
        return !calendar.isOff(series, day) && !given.soldOut().get(series).get(day);
    }

    /** Makes a figure unknown, or what the run has for it. */
    void holdBack(int series, int day) {
        believed.sold().get(series)[day] = day < stored.days() ? stored.sold().get(series)[day] : Double.NaN;
    }

    /** A length that depends on whether the sales are by day or by week. */
    int length(int days, int weeks) {
        return given.period() == Period.DAY ? days : weeks;
    }

    /** "on DAY" or "from DAY to DAY". */
    String when(int first, int last) {
        return first == last ? "on " + given.date(first) : "from " + given.date(first) + " to " + given.date(last);
    }
}
