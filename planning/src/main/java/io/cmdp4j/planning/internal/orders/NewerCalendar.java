package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.CalendarTable;
import io.cmdp4j.forecast.internal.calendar.SalesOnClosedDays;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.forecast.internal.screening.Attention;
import io.cmdp4j.forecast.internal.screening.Findings;
import io.cmdp4j.forecast.internal.screening.StatedEffects;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The calendar that a morning's orders are given, and where the sales contradict it. */
final class NewerCalendar {
    private NewerCalendar() {}

    /** A run's calendar, with the entries of a table that may speak of these series. */
    static ShopCalendar read(Table table, ResolvedJob job, List<SeriesName> series, Consumer<String> notes) {
        ForecastInput input = job.forecast().orElseThrow();
        return input.known()
                .calendar()
                .updated(new CalendarTable(
                                table,
                                job.storeColumn(),
                                input.reading().find(Dates.ORDER),
                                "the job's problem." + Dates.ORDER,
                                notes)
                        .entries(series, entry -> {}));
    }

    /** Tells of the first day that is marked closed and has sales. */
    static void warnOfOpenDays(ShopCalendar calendar, DailySales sales, Consumer<String> warnings) {
        calendar.entries().stream()
                .map(new SalesOnClosedDays(sales)::in)
                .flatMap(Optional::stream)
                .limit(1)
                .forEach(warnings);
    }

    /** The calendar without the effects that did not happen, among those that training could not check. */
    static ShopCalendar borneOut(ShopCalendar calendar, ForecastInput trained, DailySales sales, Findings findings) {
        Set<CalendarEntry> stored = new HashSet<>(trained.known().calendar().entries());
        return StatedEffects.borneOut(
                calendar,
                entry -> !stored.contains(entry) || sales.day(entry.to()) >= trained.fittedDays(),
                sales,
                missed -> {
                    if (sales.days() - sales.day(missed.entry().to())
                            <= sales.period().of(7)) {
                        missed.series().forEach(series -> findings.add(series, Attention.HELD_BACK.to(missed.text())));
                    }
                });
    }
}
