package shop;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.Sale;
import io.cmdp4j.planning.Sales;
import io.cmdp4j.planning.Stock;
import io.cmdp4j.planning.StockItem;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** From sales in memory to today's orders. Its one argument is the run folder. */
public final class Shop {
    private Shop() {}

    public static void main(String[] arguments) {
        // A made-up year of sales. A service would take them from its database.
        LocalDate today = LocalDate.of(2026, 1, 5);
        Random random = new Random(1);
        List<Sale> sold = new ArrayList<>();
        for (LocalDate day = today.minusYears(1); day.isBefore(today); day = day.plusDays(1)) {
            sold.add(new Sale(day, "bread", 30 + 3 * day.getDayOfWeek().getValue() + random.nextInt(15)));
            sold.add(new Sale(day, "milk", 10 + random.nextInt(12)));
        }

        Run run = Job.forSales(Sales.of(sold))
                .defaults(Map.of("lead_time", 1, "holding_cost", 0.05))
                .product("bread", Map.of("shelf_life", 2, "waste_cost", 1.5))
                .product("milk", Map.of("shelf_life", 5, "waste_cost", 1, "pack_size", 6, "order_cost", 2))
                .limit(Constraint.atLeast("fill_rate", 0.97))
                .set("evaluation.holdout", "20%")
                .build()
                .overwrite(Path.of(arguments[0]));
        System.out.println("Fill rate on the held-out days: "
                + run.backtest().orElseThrow().measure("fill_rate"));

        Stock stock = Stock.of(List.of(
                StockItem.onHand("bread", 4, today),
                StockItem.onOrder("bread", 40, today.minusDays(1)),
                StockItem.onHand("milk", 20, today.plusDays(2))));
        run.orders(Sales.of(sold), stock, today).forEach(System.out::println);
    }
}
