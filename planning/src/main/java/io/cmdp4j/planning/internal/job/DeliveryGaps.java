package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Total;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.envs.inventory.internal.OrderSchedule;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.sales.internal.DailySales;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells where deliveries are further apart than stock keeps, so that some weekdays cannot be served. */
final class DeliveryGaps {
    private DeliveryGaps() {}

    static void tell(Problem problem, Optional<ForecastInput> forecast, Consumer<String> notes) {
        List<String> gaps = new ArrayList<>();
        double[] served = Vectors.of(problem.environments().size(), any -> 1);
        for (int index = 0; index < served.length; index++) {
            if (problem.environments().get(index) instanceof Inventory inventory
                    && inventory.product().demand().hasWeekdays()) {
                Settings terms = inventory.product().terms();
                OrderSchedule schedule = new OrderSchedule(terms);
                int life = terms.find(Product.SHELF_LIFE).orElse(7);
                int series = index;
                double[] week = Vectors.of(
                        7,
                        weekday -> life >= schedule.longestGap()
                                ? 0
                                : forecast.map(input -> mean(input.sales(), series, weekday))
                                        .orElse(inventory
                                                .product()
                                                .demand()
                                                .days()
                                                .get(weekday)
                                                .mean()));
                int[] empty = IntStream.range(0, 7)
                        .filter(weekday -> schedule.sinceDelivery(weekday) >= life && week[weekday] > 0)
                        .toArray();
                if (empty.length > 0) {
                    served[index] -= Arrays.stream(empty)
                                    .mapToDouble(weekday -> week[weekday])
                                    .sum()
                            / Arrays.stream(week).sum();
                    gaps.add(inventory.name() + " (shelf_life " + life + "; "
                            + Arrays.stream(empty).mapToObj(Weekdays::name).collect(Collectors.joining(", ")) + ")");
                }
            }
        }
        if (!gaps.isEmpty()) {
            notes.accept("The deliveries are further apart than these keep, so their shelves are empty on some days: "
                    + Words.list(gaps, "and") + "." + outOfReach(problem, served)
                    + " Add to their delivery_days or order_days, or lower the fill rate.");
        }
    }

    private static String outOfReach(Problem problem, double[] served) {
        List<String> limits = new ArrayList<>();
        for (Constraint limit : problem.constraints()) {
            if (limit.measure().equals("fill_rate") && !limit.isUpper()) {
                Total total = Total.of(problem, limit);
                double best = IntStream.range(0, total.size())
                        .mapToDouble(term -> total.weight(term) * served[total.product(term)])
                        .sum();
                if (best < limit.limit()) {
                    limits.add(limit + " (about " + Words.rounded(best, 2) + " can be reached)");
                }
            }
        }
        return limits.isEmpty() ? "" : " No policy can then keep " + Words.list(limits, "or") + ".";
    }

    private static double mean(DailySales sales, int series, int weekday) {
        return IntStream.range(0, sales.days())
                .filter(day -> sales.weekday(day) == weekday && sales.tellsOfDemand(series, day))
                .mapToDouble(day -> sales.sold().get(series)[day])
                .average()
                .orElse(0);
    }
}
