package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.CalendarDays;
import io.cmdp4j.forecast.internal.Forecasts;
import io.cmdp4j.forecast.internal.KnownAhead;
import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.CalendarTable;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.forecast.internal.calendar.SalesOnClosedDays;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.forecast.internal.screening.Attention;
import io.cmdp4j.forecast.internal.screening.DriverScreen;
import io.cmdp4j.forecast.internal.screening.Findings;
import io.cmdp4j.forecast.internal.screening.SalesScreen;
import io.cmdp4j.forecast.internal.screening.StatedEffects;
import io.cmdp4j.planning.internal.job.NewSeries;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.replenishment.internal.stock.Packs;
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
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a run that follows a forecast knows on the morning of a request: its own job, with any new series, the newest
 * sales, calendar and drivers.
 *
 * @param job the run's job, with the new series after its own
 * @param shelves the stock of those that are to be ordered for
 * @param sales the sales before the morning, as far as they are believed
 * @param recordedDays how many days the sales that were given span, which may end before the morning or after it
 * @param known what is known ahead
 * @param givenDrivers its drivers, with the values that are held back
 * @param calendar its calendar by series and day
 * @param findings what is wrong with each series' input
 */
record NewestInput(
        ResolvedJob job,
        List<Shelf> shelves,
        DailySales sales,
        int recordedDays,
        KnownAhead known,
        Drivers givenDrivers,
        CalendarDays calendar,
        Findings findings) {
    /** Reads a request's tables. */
    static NewestInput of(
            ResolvedJob trained, OrderRequest request, Consumer<String> notes, Consumer<String> warnings) {
        StockTable stock = request.stockTable(trained, notes, warnings);
        Optional<RecordedSales> newer =
                request.sales().flatMap(source -> read(source, request.inStock(), trained, notes));
        newer.ifPresent(
                read -> read.unreadRows().forEach(error -> warnings.accept(error + " The row is passed over.")));
        List<SeriesName> unknown = stock.unknownTo(trained.problem());
        Optional<NewSeries> terms = Optional.of(trained)
                .filter(any -> request.products().isPresent() || !unknown.isEmpty())
                .map(own -> new NewSeries(own, request.products().map(file -> table(file, own)), notes));
        ResolvedJob job = terms.map(found -> withNewSeries(trained, unknown, newer, found, notes, warnings))
                .orElse(trained);
        List<Shelf> shelves = request.shelves(stock, job);
        ForecastInput input = job.forecast().orElseThrow();
        DailySales sales = newer.map(read -> SalesUpdate.joined(input.sales(), read, request.date(), notes))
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
        Findings findings = new Findings();
        terms.ifPresent(
                found -> IntStream.range(0, trained.series().size())
                        .forEach(
                                series -> Optional.of(found.changedTerms(series))
                                        .filter(changed -> !changed.isEmpty())
                                        .ifPresent(
                                                changed -> findings.add(
                                                        series,
                                                        Attention.DOUBTFUL.to(
                                                                "--products gives it " + Words.list(changed, "and")
                                                                        + ", but the order is by the terms that it was trained with. Train again for the new ones")))));
        Drivers stored = input.known().drivers();
        Optional<Table> driverTable = request.drivers().map(file -> table(file, job));
        Drivers newerDrivers = driverTable
                .map(table -> NewerDrivers.read(table, job, sales, allSeries(job, newer), notes, warnings))
                .orElse(Drivers.NONE);
        Drivers drivers = driverTable
                .map(table -> stored.updated(new DriverScreen(stored, sales, today, request.accepted(), findings)
                        .believed(newerDrivers, table.name())))
                .orElse(stored);
        int firstUnflagged = newer.filter(RecordedSales::isFlagged).isPresent()
                ? Integer.MAX_VALUE
                : input.sales().days();
        DailySales given = sales.before(today);
        KnownAhead known = new KnownAhead(
                borneOut(calendar, input, given, findings),
                drivers,
                input.known().lives(),
                firstUnflagged);
        double[] resolutions = input.terms().stream()
                .mapToDouble(own -> Packs.of(own).resolution())
                .toArray();
        CalendarDays days = new CalendarDays(given, known, input.forecaster(), series -> resolutions[series]);
        DailySales believed = newer.map(read -> SalesScreen.believed(
                        input.sales(), given, read.origin(), days, request.accepted(), findings, warnings))
                .orElse(given);
        return new NewestInput(
                job, shelves, believed, sales.days(), known, stored.updated(newerDrivers), days, findings);
    }

    /** The morning's day. */
    int today() {
        return sales.days();
    }

    /** The calendar without the effects that did not happen, among those that training could not check. */
    private static ShopCalendar borneOut(
            ShopCalendar calendar, ForecastInput trained, DailySales sales, Findings findings) {
        Set<CalendarEntry> stored = new HashSet<>(trained.known().calendar().entries());
        return StatedEffects.borneOut(
                calendar,
                entry -> !stored.contains(entry) || sales.day(entry.to()) >= trained.fittedDays(),
                sales,
                missed -> missed.series().stream()
                        .filter(any -> sales.days() - sales.day(missed.entry().to())
                                <= sales.period().of(7))
                        .forEach(series -> findings.add(series, Attention.HELD_BACK.to(missed.text()))));
    }

    /** Whether all that a replay of the run's own sales rested on is as it was. */
    boolean continues(ResolvedJob trained) {
        ForecastInput input = trained.forecast().orElseThrow();
        LocalDate seen = sales.date(input.sales().days() + Forecasts.LONGEST_HORIZON);
        Function<KnownAhead, Set<CalendarEntry>> early = ahead -> ahead.calendar().entries().stream()
                .filter(entry -> !entry.from().isAfter(seen))
                .collect(Collectors.toSet());
        return job.series().size() == trained.series().size()
                && today() >= input.sales().days()
                && sales.beginsWith(input.sales())
                && early.apply(known).equals(early.apply(input.known()))
                && known.drivers()
                        .agreesWith(
                                input.known().drivers(), trained.series(), sales.day(seen) + Forecasts.LONGEST_HORIZON);
    }

    /** A name in the stock that the run does not know is a new series if anything else knows it, and else a slip. */
    private static ResolvedJob withNewSeries(
            ResolvedJob job,
            List<SeriesName> unknown,
            Optional<RecordedSales> newer,
            NewSeries terms,
            Consumer<String> notes,
            Consumer<String> warnings) {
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
                Optional.of(input.sales().firstDay().getDayOfWeek()),
                true);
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
