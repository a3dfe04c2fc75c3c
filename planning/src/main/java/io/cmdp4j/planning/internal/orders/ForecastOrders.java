package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.forecast.Forecasts;
import io.cmdp4j.planning.internal.job.ForecastInput;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.planning.internal.sales.DailySales;
import io.cmdp4j.planning.internal.sales.RecordedSales;
import io.cmdp4j.planning.internal.sales.SalesUpdate;
import io.cmdp4j.planning.internal.sales.SeriesName;
import io.cmdp4j.planning.internal.sales.TableSource;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.planning.internal.steering.PolicyReplay;
import io.cmdp4j.planning.internal.steering.SteeredPrice;
import io.cmdp4j.planning.internal.stock.OrderState;
import io.cmdp4j.planning.internal.stock.Outlook;
import io.cmdp4j.planning.internal.stock.StockModel;
import io.cmdp4j.trainers.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A day's orders from the newest sales. Nothing is kept from one day to the next: the forecasts are made again, and the
 * policy is replayed over the days since training to find the service that it gave, and so today's prices.
 */
public final class ForecastOrders {
    private final ResolvedJob job;
    private final Assortment assortment;
    private final DailySales sales;
    private final int today;
    private final PolicyReplay replay;

    /** Brings a policy to the morning of the request, and tells of whatever makes its orders less sure. */
    public ForecastOrders(
            ResolvedJob job,
            OrderingPolicy policy,
            OrderRequest request,
            Consumer<String> notes,
            Consumer<String> warnings) {
        this.job = job;
        ForecastInput input = job.forecast().orElseThrow();
        assortment = new Assortment(job.problem(), input.terms());
        DailySales known = request.sales()
                .flatMap(source -> read(source, job, notes))
                .map(newer -> SalesUpdate.joined(input.sales(), newer, notes))
                .orElse(input.sales());
        today = known.day(request.date());
        if (today < 1 || today - known.days() > RecordedSales.MOST_DAYS) {
            throw new InvalidInputException(
                    "The orders are for " + request.date() + ", but the sales run from " + known.firstDay() + " to "
                            + known.date(known.days() - 1) + ". Give --date a day after they begin.");
        }
        if (today < known.days()) {
            notes.accept("The sales from " + request.date()
                    + " on are left out, since that morning's orders cannot know them.");
        }
        sales = known.before(today);
        Forecasts forecasts = assortment.forecast(sales);
        replay = new PolicyReplay(assortment, forecasts, policy, 1);
        replay.playRealDays(
                Math.min(input.fittedDays(), today), today, job.settings().get(Training.SEED), 0, day -> {});
        warnIfStale(known, forecasts, warnings);
        for (SteeredPrice.Standing standing : SteeredPrice.Standing.values()) {
            standing.explained(IntStream.range(0, replay.prices().size())
                            .filter(limit -> replay.prices().get(limit).standing() == standing)
                            .mapToObj(limit ->
                                    Wording.limit(job.problem().constraints().get(limit)))
                            .toList())
                    .ifPresent(warnings);
        }
    }

    /** The order for a shelf. */
    public SeriesOrder of(Shelf shelf) {
        int series = job.problem().productIndex(shelf.name());
        StockModel model = assortment.models().get(series);
        Outlook outlook = replay.outlook(series, today);
        OrderState state = OrderState.of(model, shelf.units(), outlook);
        long packs = Math.max(0, Math.round((replay.order(series, state) - shelf.unplaced()) / model.pack()));
        List<String> remarks = new ArrayList<>(shelf.remarks());
        if (outlook.level() == 0) {
            remarks.add(
                    Arrays.stream(sales.sold().get(series)).anyMatch(units -> units > 0)
                            ? "the store has sold nothing for weeks, so nothing is ordered until it sells again"
                            : "it has never sold, so nothing is ordered until it does");
        }
        return new SeriesOrder(
                job.series().get(series),
                packs * model.pack(),
                packs,
                shelf.onHand(),
                shelf.onOrder(),
                Optional.of(new SeriesOrder.Basis(
                        sales.date(today + model.usualLead()),
                        outlook.fromArrival(0),
                        state.leftTotal() + shelf.unplaced())),
                remarks);
    }

    /** A program that has no newer sales yet may give none. */
    private static Optional<RecordedSales> read(TableSource source, ResolvedJob job, Consumer<String> notes) {
        ForecastInput input = job.forecast().orElseThrow();
        Set<String> products =
                input.sales().names().stream().map(SeriesName::product).collect(Collectors.toSet());
        return Optional.of(source.open(input.codePage(), job.storeColumn().isPresent()))
                .filter(table -> !table.holdsValues() || !table.sample().isEmpty())
                .map(table ->
                        new RecordedSales(table, source.reading(input.reading()), "--date-order", products, notes));
    }

    /** Days on which nothing was expected to sell, such as a closed Sunday, are not missed. */
    private void warnIfStale(DailySales known, Forecasts forecasts, Consumer<String> warnings) {
        boolean missed = IntStream.range(known.days(), today)
                .anyMatch(day ->
                        IntStream.range(0, assortment.size()).anyMatch(series -> forecasts.mean(series, day, 0) > 0));
        if (missed) {
            warnings.accept("The sales are stale: they end on " + known.date(known.days() - 1) + ", "
                    + (today - known.days() + 1) + " days before these orders. Give the days since then with --sales.");
        }
    }
}
