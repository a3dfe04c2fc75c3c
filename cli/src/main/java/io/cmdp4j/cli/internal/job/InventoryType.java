package io.cmdp4j.cli.internal.job;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.sales.Sales;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code problem.type: inventory}. */
final class InventoryType {
    private static final Key<String> SALES = Key.text("sales", "A table of sales by day and product.");
    private static final Key<List<Distribution>> DEMAND = Key.distribution(
                    "demand", "A distribution such as poisson 5. Or name a sales file under problem.sales.")
            .oneOrMore()
            .requiring(
                    days -> days.size() == 1 || days.size() == 7,
                    "must be one distribution, or seven from Monday to Sunday");
    private static final List<Key<?>> TERMS =
            Stream.<Key<?>>concat(Stream.of(DEMAND), Product.KEYS.stream()).toList();

    private InventoryType() {}

    static Model read(Source source) {
        Settings settings = source.problem()
                .settings(
                        "problem",
                        Stream.<Key<?>>concat(Stream.of(SALES), Sales.KEYS.stream())
                                .toList(),
                        List.of("type", Catalogue.PRODUCTS.name(), Catalogue.DEFAULTS));
        Catalogue catalogue = new Catalogue(source, TERMS);
        List<Catalogue.Entry> stated = catalogue.isListed() ? catalogue.entries(List.of()) : List.of();
        Set<String> names = stated.stream().map(Catalogue.Entry::name).collect(Collectors.toSet());
        Optional<Sales> sales =
                settings.find(SALES).map(name -> new Sales(source.path(SALES), settings, names, source.notes()));
        List<Product> products = new ArrayList<>();
        List<ObjectNode> facts = new ArrayList<>();
        ObjectNode resolved = Json.object();
        ArrayNode listed = resolved.putArray(Catalogue.PRODUCTS.name());
        List<String> chosen = new ArrayList<>();
        Map<String, Settings> trained = catalogue.trainedWith(List.of(Product.PACK_SIZE, Product.MAX_ORDER, DEMAND));
        for (Catalogue.Entry entry : catalogue.isListed()
                ? stated
                : catalogue.entries(sales.map(Sales::products).orElse(List.of()))) {
            Settings before = trained.getOrDefault(entry.name(), Settings.defaults());
            Settings terms = before.with(entry.terms());
            Product product =
                    entry.located(() -> new Product(entry.name(), asWeekly(demand(entry, sales), before), terms));
            products.add(product);
            int pack = product.terms().get(Product.PACK_SIZE);
            if (terms.find(Product.MAX_ORDER).isEmpty()
                    || pack != terms.find(Product.PACK_SIZE).orElse(1)) {
                chosen.add(product.name() + " (packs of " + pack + " up to "
                        + product.terms().get(Product.MAX_ORDER) + ")");
            }
            listed.add(Written.into(
                    entry.described(),
                    product.terms().with(DEMAND, product.demand().days()),
                    TERMS));
            facts.add(Written.into(
                    entry.described().put("mean_demand", product.demand().mean()), product.terms(), Product.KEYS));
        }
        sales.ifPresent(read -> read.tellOfPartialHistories(source.notes()));
        List<String> unsold = products.stream()
                .filter(product -> product.demand().mean() == 0)
                .map(Product::name)
                .toList();
        if (!unsold.isEmpty()) {
            source.notes()
                    .accept("There is no demand for " + Words.list(unsold, "and") + ", so nothing will be ordered.");
        }
        if (!chosen.isEmpty()) {
            source.notes()
                    .accept("Order sizes chosen from demand: " + Words.list(chosen, "and")
                            + ". Set pack_size and max_order to change them.");
        }
        return new Model(Inventory.problem(products), resolved, facts);
    }

    /** A policy that was trained with weekdays needs them in its state, even if demand is now the same every day. */
    private static Demand asWeekly(Demand demand, Settings trained) {
        int days = trained.find(DEMAND).map(List::size).orElse(1);
        return demand.hasWeekdays()
                ? demand
                : new Demand(Collections.nCopies(days, demand.days().get(0)));
    }

    private static Demand demand(Catalogue.Entry entry, Optional<Sales> sales) {
        return sales.isEmpty() || entry.terms().find(DEMAND).isPresent()
                ? new Demand(entry.terms().get(DEMAND))
                : sales.get().demand(entry.name());
    }
}
