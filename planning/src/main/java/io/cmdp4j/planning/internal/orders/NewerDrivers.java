package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.calendar.DriverTable;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The drivers that a morning's orders are given, and what is wrong with them. */
final class NewerDrivers {
    private NewerDrivers() {}

    /** Those of a run's drivers that a table has, which may speak of these series. */
    static Drivers read(
            Table table,
            ResolvedJob job,
            DailySales sales,
            List<SeriesName> series,
            Consumer<String> notes,
            Consumer<String> warnings) {
        ForecastInput input = job.forecast().orElseThrow();
        Drivers stored = input.known().drivers();
        if (stored.names().isEmpty()) {
            throw new InvalidInputException(table.name()
                    + " is of no use to this run, which has no drivers. Leave it out, or train with problem.drivers.");
        }
        Drivers newer = new DriverTable(
                        table,
                        sales,
                        job.storeColumn(),
                        input.reading().find(Dates.ORDER),
                        "the job's problem." + Dates.ORDER)
                .read(series, notes);
        List<String> unknown = newer.without(stored.names()).names();
        if (!unknown.isEmpty()) {
            String text = table.place() + ": the run does not know " + Words.list(unknown, "or") + ", but only "
                    + Words.list(stored.names(), "and") + ". Correct the name, or train again to use a new driver.";
            if (unknown.equals(newer.names())) {
                throw new InvalidInputException(text);
            }
            warnings.accept(text + " These orders leave it out.");
        }
        List<String> absent = stored.without(newer.names()).names();
        if (!absent.isEmpty()) {
            notes.accept(table.place() + ": there is no column " + Words.list(absent, "or")
                    + ", so only the run's own values are used. Add it if you have newer ones.");
        }
        return newer.without(unknown);
    }

    /**
     * Tells of values that are missing, from the end of the run's sales to the last day that each series' order is for.
     */
    static void warn(
            ForecastInput trained, NewestInput input, Map<Integer, Integer> lastDays, Consumer<String> warnings) {
        DailySales sales = input.sales();
        int stored = trained.sales().days();
        int today = input.today();
        int from = Math.min(stored, today);
        for (String driver : input.known().drivers().names()) {
            Map<String, Integer> gaps = new LinkedHashMap<>();

            lastDays.forEach((series, last) -> {
                SeriesName name = sales.names().get(series);
                float[] values = input.givenDrivers().stated(driver, name, last + 1);

                // A series that never had this driver does not miss it.
                if (Drivers.known(trained.known().drivers().stated(driver, name, stored))
                                .findAny()
                                .isEmpty()
                        && series < trained.sales().names().size()) {
                    return;
                }
                IntStream.concat(
                                IntStream.rangeClosed(today, last),
                                IntStream.range(from, Math.min(today, sales.days()))
                                        .filter(day -> sales.sold().get(series)[day] > 0))
                        .filter(day -> Float.isNaN(values[day]))
                        .findFirst()
                        .ifPresent(day -> gaps.put(name.id(), day));
            });
            gaps.values().stream()
                    .findFirst()
                    .ifPresent(day -> warnings.accept("The driver " + driver + " is missing for "
                            + Words.list(gaps.keySet(), "and") + ", as on " + sales.date(day) + ", so "
                            + Drivers.inItsAbsence(driver) + ". With --drivers, give all "
                            + sales.period().noun() + "s from " + sales.date(from)
                            + " to those that the orders are for."));
        }
    }
}
