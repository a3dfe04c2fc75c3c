package io.cmdp4j.replenishment.internal.export;

import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.policy.StateLayout;
import io.cmdp4j.replenishment.internal.steering.PricedSeries;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one state of an exported model, which is wide enough for each of its series.
 *
 * @param stockSlots the numbers for stock, by remaining life
 * @param orderSlots those for open orders, by age
 * @param usualLead the longest of the usual lead times
 * @param horizon the days that are forecast
 * @param priced the {@link Quantities} that a limit counts
 * @param rules the most rules that a series has
 */
record ExportLayout(int stockSlots, int orderSlots, int usualLead, int horizon, List<Integer> priced, int rules) {
    static ExportLayout of(List<PricedSeries> series, OrderingPolicy policy) {
        ToIntFunction<ToIntFunction<StockModel>> most = figure ->
                series.stream().map(PricedSeries::model).mapToInt(figure).max().orElseThrow();
        return new ExportLayout(
                most.applyAsInt(StockModel::stockSlots),
                most.applyAsInt(model -> model.schedule().longest()),
                most.applyAsInt(StockModel::usualLead),
                most.applyAsInt(Outlook::horizon),
                IntStream.range(0, Quantities.DEMAND)
                        .filter(quantity -> series.stream().anyMatch(own -> own.isLimited(quantity)))
                        .boxed()
                        .toList(),
                policy.ruleSets().stream()
                        .mapToInt(ruleSet -> ruleSet.rules().size())
                        .max()
                        .orElseThrow());
    }

    /** The name of each number. */
    List<String> names() {
        return Stream.of(
                        IntStream.rangeClosed(1, stockSlots).mapToObj(life -> "stock_" + life),
                        IntStream.rangeClosed(1, orderSlots).mapToObj(age -> "ordered_" + age),
                        Stream.of("weekday"),
                        IntStream.range(0, horizon).mapToObj(ahead -> "forecast_" + ahead),
                        Stream.of("spread"),
                        priced.stream().map(StateLayout.PRICES::get))
                .flatMap(part -> part)
                .toList();
    }

    int weekdayAt() {
        return stockSlots + orderSlots;
    }

    int spreadAt() {
        return weekdayAt() + 1 + horizon;
    }
}
