package io.cmdp4j.sales.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes the reading of a table that is clearly the best, or asks. */
final class ReadingChoice {
    /** A column whose name does not say that it holds products must be this much better than another. */
    private static final double WIDE_MARGIN = 7;

    private static final int MOST_OFFERS = 6;

    private ReadingChoice() {}

    static Reading of(SalesSample sample, ProductEvidence products, boolean hasDateColumn, boolean flags) {
        List<Reading> all = new ArrayList<>();
        products.candidates()
                .forEach((column, evidence) -> all.addAll(
                        hasDateColumn
                                ? new QuantityEvidence(sample, products, column, evidence).readings(flags)
                                : List.of(new Reading(Optional.of(column), List.of(), Optional.empty(), evidence, 1))));
        products.inColumns().ifPresent(all::add);
        if (all.isEmpty() && !hasDateColumn && !products.free().isEmpty()) {
            all.add(new Reading(Optional.of(products.free().get(0)), List.of(), Optional.empty(), 0, 1));
        }
        if (all.isEmpty()) {
            throw new InvalidInputException(sample.table.place()
                    + (flags
                            ? ": no column says whether a product was in stock, among "
                            : ": no column holds a product's sales, among ")
                    + sample.table.listedColumns()
                    + (flags
                            ? ". Name it in_stock or sold_out."
                            : ". Set problem." + ReadingKeys.PRODUCT_COLUMN + ", or list the products."));
        }
        all.sort(Comparator.comparingDouble(reading -> -reading.evidence()));
        List<Reading> different = new ArrayList<>();
        all.stream()
                .limit(10L * MOST_OFFERS)
                .filter(reading -> different.stream().noneMatch(reading::givesTheSameAs))
                .forEach(different::add);
        Reading best = different.get(0);
        boolean unnamed =
                best.product().filter(column -> !products.isNamed(column)).isPresent();
        List<Reading> rivals = different.stream()
                .filter(other -> best.evidence() - other.evidence()
                        < (unnamed
                                        && other.product().isPresent()
                                        && !other.product().equals(best.product())
                                        && other.quantities().equals(best.quantities())
                                ? WIDE_MARGIN
                                : Reading.MARGIN))
                .toList();
        boolean weak = best.product().isPresent()
                && hasDateColumn
                && (best.forQuantity() < 1
                        || (unnamed && best.product().get().isNumeric() && best.forProduct() < Reading.MARGIN));
        if (rivals.size() > 1 || weak) {
            throw question(
                    sample,
                    rivals.size() > 1 ? rivals : different,
                    hasDateColumn ? products.days().count() : 0);
        }
        return best;
    }

    private static InvalidInputException question(SalesSample sample, List<Reading> readings, int days) {
        // The best reading for each column of products comes before any second best.
        Set<Optional<Column>> seen = new HashSet<>();
        List<Reading> firsts =
                readings.stream().filter(reading -> seen.add(reading.product())).toList();
        List<Reading> offers = Stream.concat(firsts.stream(), readings.stream())
                .distinct()
                .limit(MOST_OFFERS)
                .toList();
        List<String> products = offers.stream()
                .map(reading -> reading.product().map(column -> column.name).orElse("the names of the columns"))
                .distinct()
                .toList();
        List<String> units = offers.stream()
                .map(reading -> reading.quantities().isEmpty()
                        ? "the number of rows"
                        : reading.quantities().get(0).name)
                .distinct()
                .toList();
        String doubt = products.size() > 1
                ? Words.list(products, "or") + " could each name the products"
                : units.size() > 1
                        ? Words.list(units, "or") + " could each give the units sold"
                        : "the rows do not show what the products and the units sold are";
        return new InvalidInputException(sample.table.place() + ": " + doubt + ". " + Reading.CHOOSE
                + offers.stream().map(reading -> "\n  " + reading.offer(days)).collect(Collectors.joining()));
    }
}
