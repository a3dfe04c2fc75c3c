package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.ProductLife;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.SeriesName;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The terms that say when a product is on sale, and what it is expected to sell before it has. */
final class LifeTerms {
    static final Key<String> LIKE =
            Key.text("like", "Another product, whose sales stand for this one's until its first.");
    static final Key<String> FIRST_DAY = day(
            "first_day", "With like or demand: the day on which it is launched. By default the day after the sales.");
    static final Key<String> LAST_DAY = day("last_day", "The last day on which it is sold.");

    static final List<Key<?>> KEYS = List.of(LIKE, FIRST_DAY, LAST_DAY);

    /** What another product has sold is taken from so many of its latest days. */
    private static final int LATEST_DAYS = 28;

    private final DailySales sales;
    private final Map<String, Integer> byKey = new HashMap<>();

    LifeTerms(DailySales sales) {
        this.sales = sales;
        for (int series = 0; series < sales.names().size(); series++) {
            SeriesName name = sales.names().get(series);
            byKey.put(name.key(), series);
            byKey.putIfAbsent(new SeriesName("", name.product()).key(), series);
        }
    }

    private static Key<String> day(String name, String description) {
        return Key.text(name, description).requiring(Dates::isPlainDay, "must be a day such as 2025-12-31");
    }

    /** Whether they say what a product sells before it has. */
    static boolean stateDemand(Settings terms) {
        return terms.find(LIKE).isPresent() || terms.find(InventoryType.DEMAND).isPresent();
    }

    ProductLife of(Catalogue.Entry entry) {
        Settings terms = entry.terms();
        if (terms.find(LIKE).isPresent() && terms.find(InventoryType.DEMAND).isPresent()) {
            throw new InvalidInputException(entry.name() + " has both like and demand. Keep one.");
        }
        if (terms.find(FIRST_DAY).isPresent()
                && terms.find(LAST_DAY)
                        .filter(last -> last.compareTo(terms.get(FIRST_DAY)) < 0)
                        .isPresent()) {
            throw new InvalidInputException("last_day of " + entry.name() + " is " + terms.get(LAST_DAY)
                    + ", which is before its first_day, " + terms.get(FIRST_DAY) + ". Correct one.");
        }
        int first = terms.find(FIRST_DAY).map(LocalDate::parse).map(sales::day).orElse(sales.days());
        List<Double> expected = terms.find(InventoryType.DEMAND)
                .map(days -> IntStream.range(0, 7)
                        .mapToObj(weekday -> days.get(weekday % days.size()).mean())
                        .toList())
                .or(() -> terms.find(LIKE)
                        .map(other -> weekOf(like(entry, other), Math.max(0, Math.min(first, sales.days())))))
                .orElse(List.of());
        return new ProductLife(
                first,
                expected,
                terms.find(LAST_DAY).map(LocalDate::parse).map(sales::day).orElse(Integer.MAX_VALUE));
    }

    /** The other product in the same store, or else in the first that has it. */
    private int like(Catalogue.Entry entry, String other) {
        Integer series = byKey.getOrDefault(
                new SeriesName(entry.series().store(), other).key(), byKey.get(new SeriesName("", other).key()));
        if (series == null) {
            throw new InvalidInputException("like of " + entry.name() + " is an "
                    + Words.unknown(
                            "product",
                            other,
                            sales.names().stream()
                                    .map(SeriesName::product)
                                    .distinct()
                                    .toList()));
        }
        if (Arrays.stream(sales.sold().get(series)).noneMatch(units -> units > 0)) {
            throw new InvalidInputException("like of " + entry.name() + " is " + other
                    + ", which has never sold. Name one that has, or state a demand.");
        }
        return series;
    }

    /** A series' mean on each weekday, over the latest days on which it was on sale before one. */
    private List<Double> weekOf(int series, int before) {
        double[] sold = sales.sold().get(series);
        int end = 1
                + IntStream.range(0, before).filter(day -> sold[day] > 0).max().orElse(-1);
        int first = IntStream.range(Math.max(0, end - LATEST_DAYS), end)
                .filter(day -> sold[day] > 0)
                .min()
                .orElse(0);
        int[] days = IntStream.range(first, end)
                .filter(day -> sales.tellsOfDemand(series, day))
                .toArray();
        double mean =
                Arrays.stream(days).mapToDouble(day -> sold[day]).average().orElse(0);
        return IntStream.range(0, 7)
                .mapToObj(weekday -> Arrays.stream(days)
                        .filter(day -> sales.weekday(day) == weekday)
                        .mapToDouble(day -> sold[day])
                        .average()
                        .orElse(mean))
                .toList();
    }
}
