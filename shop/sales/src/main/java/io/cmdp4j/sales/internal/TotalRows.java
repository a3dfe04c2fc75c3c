package io.cmdp4j.sales.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Tells rows of totals from products that are named like them, by whether their figures are sums of other rows. */
final class TotalRows {
    /** A name is that of totals if one kind of sum gives this share of its figures. */
    private static final double LEAST_SHARE = 0.75;

    /** Totals may be rounded. */
    private static final double TOLERANCE = 0.005;

    /**
     * The total of a day or a file may count up to so many times its rows, since an export need not list all that was
     * sold.
     */
    private static final double MOST_UNLISTED = 1.25;

    /**
     * A row that is named like a total.
     *
     * @param date its date as written
     * @param store its store
     * @param name its product's cell
     * @param figure what it says was sold
     * @param above the sum of all ordinary rows above it
     * @param index its place among such rows
     */
    private record Row(String date, String store, String name, double figure, double above, int index) {}

    private final List<Row> rows = new ArrayList<>();
    private final Map<String, List<Row>> byName = new LinkedHashMap<>();
    /** By date and store, and by date alone. */
    private final Map<List<String>, Double> days = new HashMap<>();

    private double sum;

    /** Takes the next row, which is a sale. */
    void addSale(String date, String store, double figure) {
        sum += figure;
        days.merge(List.of(date, store), figure, Double::sum);
        days.merge(List.of(date), figure, Double::sum);
    }

    /** Takes the next row, which is named like a total. */
    void addTotal(String date, String store, String name, double figure) {
        Row row = new Row(date, store, name, figure, sum, rows.size());
        rows.add(row);
        byName.computeIfAbsent(name, key -> new ArrayList<>()).add(row);
    }

    /**
     * Those of some names that the figures do not bear out as totals. The smallest is taken for a product first, since
     * the others may be sums that include it.
     */
    Set<String> productsAmong(Set<String> names) {
        Set<String> products = new LinkedHashSet<>();
        TotalRows rest = this;
        for (String name :
                names.stream().sorted(Comparator.comparingDouble(this::size)).toList()) {
            if (!rest.areSums(rest.byName.getOrDefault(name, List.of()))) {
                products.add(name);
                rest = rest.withProduct(name);
            }
        }
        return products;
    }

    private double size(String name) {
        return byName.getOrDefault(name, List.of()).stream()
                .mapToDouble(row -> Math.abs(row.figure))
                .sum();
    }

    /** The same with one name's rows as sales. */
    private TotalRows withProduct(String name) {
        TotalRows changed = new TotalRows();
        changed.days.putAll(days);
        double above = 0;
        for (Row row : rows) {
            changed.sum += row.above - above;
            above = row.above;
            if (row.name.equals(name)) {
                changed.addSale(row.date, row.store, row.figure);
            } else {
                changed.addTotal(row.date, row.store, row.name, row.figure);
            }
        }
        changed.sum += sum - above;
        return changed;
    }

    private boolean areSums(List<Row> own) {
        // The rows up to the total before or after it, of any name or of its own; all rows; or those of its day.
        List<Predicate<Integer>> kinds = List.of(
                at -> isSum(own.get(at), own.get(at).above - above(rows, own.get(at).index - 1)),
                at -> isSum(own.get(at), above(rows, own.get(at).index + 1) - own.get(at).above),
                at -> isSum(own.get(at), own.get(at).above - above(own, at - 1)),
                at -> isSum(own.get(at), above(own, at + 1) - own.get(at).above),
                at -> covers(own.get(at), sum),
                at -> covers(own.get(at), days.getOrDefault(List.of(own.get(at).date, own.get(at).store), 0.0)),
                at -> covers(own.get(at), days.getOrDefault(List.of(own.get(at).date), 0.0)));
        List<Integer> filled = IntStream.range(0, own.size())
                .filter(at -> own.get(at).figure != 0)
                .boxed()
                .toList();
        return sum == 0
                || kinds.stream().anyMatch(kind -> filled.stream().filter(kind).count() >= LEAST_SHARE * filled.size());
    }

    private double above(List<Row> some, int at) {
        return at < 0 ? 0 : at < some.size() ? some.get(at).above : sum;
    }

    private static boolean isSum(Row row, double others) {
        return Math.abs(row.figure - others) <= TOLERANCE * Math.abs(others);
    }

    private static boolean covers(Row row, double others) {
        return isSum(row, others) || (row.figure > others && row.figure <= MOST_UNLISTED * others);
    }
}
