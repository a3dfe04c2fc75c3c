package io.cmdp4j.benchmarks;

import io.cmdp4j.benchmarks.RandomShop.Morning;
import io.cmdp4j.benchmarks.RandomShop.Row;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.Order;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Something that goes wrong in a morning's files: a change, drawn with the series and the days that it hits. */
final class RandomAccident {
    private static final List<Double> FACTORS = List.of(1000.0, 100.0, 12.0, 10.0, 0.1, 1 / 12.0, 0.001);
    private static final List<String> EFFECTS = List.of("-99%", "-80%", "-50%", "+100%", "+400%");

    /** What goes wrong, and the same with where and when. */
    final String kind;

    final String description;
    final Morning morning;
    private final SplittableRandom random;
    private final Set<Row> touched = new HashSet<>();

    RandomAccident(RandomShop shop, SplittableRandom random) {
        this.random = random;
        Morning clean = shop.clean;
        Row some = any(clean.stock());
        int scope = random.nextInt(6);
        String store = scope == 3 || scope == 5 ? "" : some.store();
        String product = scope >= 4 ? "" : some.product();
        List<LocalDate> days = shop.firstNewDay.datesUntil(shop.today).toList();
        LocalDate from = any(List.of(shop.firstNewDay, any(days), shop.today.minusDays(random.nextInt(1, 4))));
        LocalDate to = any(List.of(
                from, shop.today.minusDays(1), any(from.datesUntil(shop.today).toList())));
        Predicate<Row> inScope = row ->
                (store.isEmpty() || row.store().equals(store) || row.store().isEmpty())
                        && (product.isEmpty() || row.product().equals(product));
        Predicate<Row> hit =
                inScope.and(row -> !row.date().isBefore(from) && !row.date().isAfter(to));
        double factor = any(FACTORS);
        String code = String.valueOf(random.nextLong(100_000, random.nextBoolean() ? 999_999 : 9_999_999_999_999L));
        Row one = any(clean.sales()
                .subList(clean.sales().size() * 4 / 5, clean.sales().size()));
        String effect = any(EFFECTS);
        List<Row> sales = clean.sales();
        List<Row> stock = clean.stock();
        List<Row> prices = clean.prices();
        String calendar = "";
        switch (random.nextInt(prices.isEmpty() ? 14 : 16)) {
            case 0, 1, 2 -> {
                kind = "sales in another unit";
                sales = changed(sales, hit, row -> Stream.of(row.times(factor)));
            }
            case 3, 4 -> {
                kind = "sales missing";
                sales = changed(sales, hit, row -> Stream.empty());
            }
            case 5 -> {
                kind = "sales twice";
                sales = random.nextBoolean()
                        ? changed(sales, hit, row -> Stream.of(row, row))
                        : Stream.concat(sales.stream(), sales.stream().filter(hit))
                                .toList();
            }
            case 6 -> {
                kind = "a code or a word as a sale";
                sales = changed(
                        sales, one::equals, row -> Stream.of(row.with(any(List.of(code, code, "-" + code, "#REF!x")))));
            }
            case 7 -> {
                kind = "an export that is stale or cut short";
                sales = sales.subList(0, sales.size() - random.nextInt(1, sales.size() / 2));
            }
            case 8 -> {
                kind = "a sale in another year";
                sales = changed(
                        sales, one::equals, row -> Stream.of(row.on(row.date().plusYears(any(List.of(-1, 1, 10))))));
            }
            case 9 -> {
                kind = "stock in another unit";
                stock = changed(stock, inScope, row -> Stream.of(row.times(factor)));
            }
            case 10 -> {
                kind = "a code as stock";
                stock = changed(stock, some::equals, row -> Stream.of(row.with(code)));
            }
            case 11 -> {
                kind = "stock twice, or of another day";
                boolean twice = random.nextBoolean();
                stock = changed(
                        stock,
                        inScope,
                        row -> twice
                                ? Stream.of(row, row)
                                : Stream.of(row.on(row.date().minusDays(7))));
            }
            case 12, 13 -> {
                kind = "an effect that did not happen";
                calendar = (from + "," + to + ",works," + store + "," + product + "," + effect + "\n")
                        .repeat(random.nextInt(1, 3));
            }
            default -> {
                kind = "a price in another unit";
                LocalDate last = random.nextBoolean() ? shop.today.plusDays(14) : shop.today.plusDays(1);
                LocalDate first = random.nextBoolean() ? from : last;
                prices = changed(
                        prices,
                        inScope.and(row ->
                                !row.date().isBefore(first) && !row.date().isAfter(last)),
                        row -> Stream.of(row.times(factor)));
            }
        }
        morning = new Morning(sales, stock, prices, calendar);
        Map<Row, Long> before = counts(clean);
        Map<Row, Long> after = counts(morning);
        Stream.concat(before.keySet().stream(), after.keySet().stream())
                .filter(row -> !before.getOrDefault(row, 0L).equals(after.getOrDefault(row, 0L)))
                .forEach(touched::add);
        if (!calendar.isEmpty()) {
            touched.add(new Row(from, store, product, effect));
        }
        description = kind + ": " + store + "/" + product + " from " + from + " to " + to + " for " + shop.today + ", "
                + Words.rounded(factor, 3) + ", " + effect + ", " + one;
    }

    private static Map<Row, Long> counts(Morning files) {
        return Stream.of(files.sales(), files.stock(), files.prices())
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(row -> row, Collectors.counting()));
    }

    /** Whether it has changed a row that speaks of an order's series. */
    boolean touches(Order order) {
        return touched.stream()
                .anyMatch(row -> (row.store().isEmpty() || row.store().equals(order.store()))
                        && (row.product().isEmpty() || row.product().equals(order.product())));
    }

    private static List<Row> changed(List<Row> rows, Predicate<Row> which, Function<Row, Stream<Row>> change) {
        return rows.stream()
                .flatMap(row -> which.test(row) ? change.apply(row) : Stream.of(row))
                .toList();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
