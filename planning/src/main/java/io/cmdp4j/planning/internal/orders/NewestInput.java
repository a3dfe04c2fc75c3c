package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.forecast.internal.Forecasts;
import io.cmdp4j.forecast.internal.KnownAhead;
import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.CalendarTable;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.forecast.internal.calendar.SalesOnClosedDays;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.planning.internal.job.NewSeries;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.RecordedSales;
import io.cmdp4j.sales.internal.SalesUpdate;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.TableSource;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.sales.internal.table.TableFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a run that follows a forecast knows on the morning of a request: its own job, with any new series, the newest
 * sales, calendar and drivers.
 *
 * @param job the run's job, with the new series after its own
 * @param shelves the stock of those that are to be ordered for
 * @param sales all sales that are known, which may end before the morning or after it
 * @param known what is known ahead
 * @param today the morning's day
 */
record NewestInput(ResolvedJob job, List<Shelf> shelves, DailySales sales, KnownAhead known, int today) {
    /** Reads a request's tables. */
    static NewestInput of(
            ResolvedJob trained, OrderRequest request, Consumer<String> notes, Consumer<String> warnings) {
        StockTable stock = request.stockTable(trained, notes, warnings);
        Optional<RecordedSales> newer =
                request.sales().flatMap(source -> read(source, request.inStock(), trained, notes));
        ResolvedJob job = withNewSeries(trained, stock, newer, request, notes, warnings);
        List<Shelf> shelves = request.shelves(stock, job);
        ForecastInput input = job.forecast().orElseThrow();
        DailySales sales = newer.map(read -> SalesUpdate.joined(input.sales(), read, notes))
                .orElse(input.sales());
        // A week's row may be named by its last day. One that began before the date is taken to be over.
        int today = Math.max(
                sales.day(request.date()),
                Math.min(sales.days(), sales.day(request.date().minusDays(1)) + 1));
        if (today < 1 || today - sales.days() > RecordedSales.MOST_DAYS) {
            throw new InvalidInputException(
                    "The orders are for " + request.date() + ", but the sales run from " + sales.firstDay() + " to "
                            + sales.date(sales.days() - 1) + ". Give --date a day after they begin.");
        }
        if (today < sales.days()) {
            notes.accept("The sales from " + request.date()
                    + " on are left out, since that morning's orders cannot know them.");
        }
        ShopCalendar calendar = request.calendar()
                .map(file -> input.known().calendar().updated(entries(file, job, newer, notes)))
                .orElse(input.known().calendar());
        SalesOnClosedDays conflicts = new SalesOnClosedDays(sales);
        if (newer.isPresent() || request.calendar().isPresent()) {
            calendar.entries().stream()
                    .map(conflicts::in)
                    .flatMap(Optional::stream)
                    .limit(1)
                    .forEach(warnings);
        }
        Drivers drivers = request.drivers()
                .map(file -> NewerDrivers.read(table(file, job), job, sales, allSeries(job, newer), notes, warnings))
                .orElse(input.known().drivers());
        int firstUnflagged = newer.filter(RecordedSales::isFlagged).isPresent()
                ? Integer.MAX_VALUE
                : input.sales().days();
        return new NewestInput(
                job,
                shelves,
                sales,
                new KnownAhead(calendar, drivers, input.known().lives(), firstUnflagged),
                today);
    }

    /** Whether all that a replay of the run's own sales rested on is as it was. */
    boolean continues(ResolvedJob trained) {
        ForecastInput input = trained.forecast().orElseThrow();
        LocalDate seen = sales.date(input.sales().days() + Forecasts.LONGEST_HORIZON);
        Function<KnownAhead, Set<CalendarEntry>> early = ahead -> ahead.calendar().entries().stream()
                .filter(entry -> !entry.from().isAfter(seen))
                .collect(Collectors.toSet());
        return job.series().size() == trained.series().size()
                && today >= input.sales().days()
                && sales.beginsWith(input.sales())
                && early.apply(known).equals(early.apply(input.known()))
                && known.drivers()
                        .agreesWith(
                                input.known().drivers(), trained.series(), sales.day(seen) + Forecasts.LONGEST_HORIZON);
    }

    /** A name in the stock that the run does not know is a new series if anything else knows it, and else a slip. */
    private static ResolvedJob withNewSeries(
            ResolvedJob job,
            StockTable stock,
            Optional<RecordedSales> newer,
            OrderRequest request,
            Consumer<String> notes,
            Consumer<String> warnings) {
        List<SeriesName> unknown = stock.unknownTo(job.problem());
        if (unknown.isEmpty()) {
            return job;
        }
        NewSeries terms = new NewSeries(job, request.products().map(file -> table(file, job)), notes);
        Set<String> stores = allSeries(job, newer).stream()
                .map(name -> Table.key(name.store()))
                .collect(Collectors.toSet());
        List<SeriesName> fresh = unknown.stream()
                .filter(name -> newer.filter(read -> read.has(name)).isPresent()
                        || (stores.contains(Table.key(name.store()))
                                && (terms.isListed(name) || terms.isKnownProduct(name))))
                .toList();
        return fresh.isEmpty() ? job : terms.added(fresh, notes, warnings);
    }

    /** A program that has no newer sales yet may give none. */
    private static Optional<RecordedSales> read(
            TableSource source, Optional<Path> inStock, ResolvedJob job, Consumer<String> notes) {
        ForecastInput input = job.forecast().orElseThrow();
        RecordedSales.Context reading = new RecordedSales.Context(
                source.reading(input.reading()),
                "--date-order",
                input.sales().names().stream().map(SeriesName::product).collect(Collectors.toSet()),
                Optional.of(input.sales().firstDay().getDayOfWeek()));
        return Optional.of(source.open(input.codePage(), job.storeColumn().isPresent()))
                .filter(files -> !files.get(0).holdsValues()
                        || !files.get(0).first().sample().isEmpty())
                .map(files -> new RecordedSales(
                        files,
                        inStock.map(file -> TableFile.of(file, input.codePage().map(Charset::forName))),
                        reading,
                        notes));
    }

    private static List<CalendarEntry> entries(
            Path file, ResolvedJob job, Optional<RecordedSales> newer, Consumer<String> notes) {
        return new CalendarTable(
                        table(file, job),
                        job.storeColumn(),
                        job.forecast().orElseThrow().reading().find(Dates.ORDER),
                        "the job's problem." + Dates.ORDER,
                        notes)
                .entries(allSeries(job, newer), entry -> {});
    }

    private static List<SeriesName> allSeries(ResolvedJob job, Optional<RecordedSales> newer) {
        return Stream.concat(job.series().stream(), newer.stream().flatMap(read -> read.series().stream()))
                .toList();
    }

    private static Table table(Path file, ResolvedJob job) {
        return Table.of(file, job.forecast().orElseThrow().codePage().map(Charset::forName));
    }
}
