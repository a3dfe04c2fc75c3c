package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Backtest;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.planning.internal.sales.Dates;
import io.cmdp4j.planning.internal.sales.Sales;
import io.cmdp4j.planning.internal.sales.SalesHistory;
import io.cmdp4j.trainers.internal.storage.Json;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code problem.type: inventory}. */
final class InventoryType {
    private static final Key<String> SALES = Key.text("sales", "A table of sales by day and product.");
    private static final List<String> BASELINE_IDS =
            Arrays.stream(Inventory.Rules.values()).map(Inventory.Rules::id).toList();
    private static final Key<List<String>> BASELINES = Key.text(
                    "baselines", "The (s,S) rules to compare against. By default all that apply.")
            .requiring(BASELINE_IDS::contains, "each must be " + Words.list(BASELINE_IDS, "or"))
            .oneOrMore();
    private static final Key<String> HELD_OUT_FROM = Key.text(
            "held_out_from", "The first day of a backtest. A run folder's job has it in place of a sales file.");
    private static final Key<String> HELD_OUT =
            Key.text("held_out", "The units sold on each day from held_out_from on, with spaces between.");
    private static final Key<List<Distribution>> DEMAND = Key.distribution(
                    "demand", "A distribution such as poisson 5. Or name a sales file under problem.sales.")
            .oneOrMore()
            .requiring(
                    days -> days.size() == 1 || days.size() == 7,
                    "must be one distribution, or seven from Monday to Sunday");

    static final List<Key<?>> KEYS = Stream.<List<Key<?>>>of(
                    List.of(SALES, SalesHistory.RECENT_DAYS, BASELINES, HELD_OUT_FROM, Source.ENCODING), Sales.KEYS)
            .flatMap(List::stream)
            .toList();
    static final List<Key<?>> TERMS = Stream.<List<Key<?>>>of(List.of(DEMAND), Product.KEYS, List.of(HELD_OUT))
            .flatMap(List::stream)
            .toList();

    private final List<Product> products = new ArrayList<>();
    private final List<ObjectNode> facts = new ArrayList<>();
    private final List<double[]> heldOut = new ArrayList<>();
    private final List<String> sized = new ArrayList<>();
    private final ArrayNode listed = Json.object().arrayNode();
    private final Optional<SalesHistory> history;
    private final Optional<LocalDate> heldOutFrom;

    private InventoryType(Optional<SalesHistory> history, Optional<LocalDate> heldOutFrom) {
        this.history = history;
        this.heldOutFrom = heldOutFrom;
    }

    static Model read(Source source) {
        Settings settings = source.problem()
                .settings("problem", KEYS, List.of("type", Catalogue.PRODUCTS.name(), Catalogue.DEFAULTS));
        Catalogue catalogue = new Catalogue(source, TERMS);
        List<Catalogue.Entry> stated = catalogue.isListed() ? catalogue.entries(List.of()) : List.of();
        Set<String> names = stated.stream().map(Catalogue.Entry::name).collect(Collectors.toSet());
        Optional<Sales> sales =
                settings.find(SALES).map(name -> new Sales(source.table(SALES), settings, names, source.notes()));
        Optional<SalesHistory> history =
                sales.map(read -> new SalesHistory(read, settings, source.holdout(), source.notes()));
        InventoryType reader = new InventoryType(
                history,
                history.isPresent()
                        ? history.get().heldOutFrom()
                        : settings.find(HELD_OUT_FROM)
                                .map(day -> source.problem()
                                        .get(HELD_OUT_FROM.name())
                                        .located(() -> Dates.parse(HELD_OUT_FROM.name(), day))));
        Map<String, Settings> trained = catalogue.trainedWith(List.of(Product.PACK_SIZE, Product.MAX_ORDER, DEMAND));
        for (Catalogue.Entry entry : catalogue.isListed()
                ? stated
                : catalogue.entries(sales.map(Sales::products).orElse(List.of()))) {
            entry.located(() -> reader.add(entry, trained.getOrDefault(entry.name(), Settings.defaults())));
        }
        reader.tell(source.notes());
        return reader.model(settings);
    }

    private Product add(Catalogue.Entry entry, Settings trained) {
        Settings terms = trained.with(entry.terms());
        Demand demand = history.isEmpty() || entry.terms().find(DEMAND).isPresent()
                ? new Demand(entry.terms().get(DEMAND))
                : history.get().demand(entry.name());
        // A policy that was trained with weekdays needs them in its state, even if demand is now the same every day.
        int days = trained.find(DEMAND).map(List::size).orElse(1);
        Product product = new Product(
                entry.name(),
                demand.hasWeekdays()
                        ? demand
                        : new Demand(Collections.nCopies(days, demand.days().get(0))),
                terms);
        products.add(product);
        int pack = product.terms().get(Product.PACK_SIZE);
        if (terms.find(Product.MAX_ORDER).isEmpty()
                || pack != terms.find(Product.PACK_SIZE).orElse(1)) {
            sized.add(product.name() + " (packs of " + pack + " up to "
                    + product.terms().get(Product.MAX_ORDER) + ")");
        }
        Settings resolved = product.terms().with(DEMAND, product.demand().days());
        if (heldOutFrom.isPresent()) {
            Key<Double> units = Key.nonNegative(HELD_OUT.name(), "");
            double[] sold = history.map(sales -> sales.heldOut(entry.name()))
                    .orElseGet(() -> Arrays.stream(terms.get(HELD_OUT).split(" +", -1))
                            .mapToDouble(units::read)
                            .toArray());
            heldOut.add(sold);
            resolved = resolved.with(
                    HELD_OUT, Arrays.stream(sold).mapToObj(Words::number).collect(Collectors.joining(" ")));
        }
        listed.add(Written.into(entry.described(), resolved, TERMS));
        facts.add(Written.into(
                entry.described()
                        .put(
                                "mean_demand",
                                Double.parseDouble(
                                        Words.rounded(product.demand().mean(), 9))),
                product.terms(),
                Product.KEYS));
        return product;
    }

    private void tell(Consumer<String> notes) {
        history.ifPresent(sales -> sales.tellOfDoubts(notes));
        List<String> unsold = products.stream()
                .filter(product -> product.demand().mean() == 0)
                .map(Product::name)
                .toList();
        if (!unsold.isEmpty()) {
            notes.accept("There is no demand for " + Words.list(unsold, "and") + ", so nothing will be ordered.");
        }
        if (!sized.isEmpty()) {
            notes.accept("Order sizes chosen from demand: " + Words.list(sized, "and")
                    + ". Set pack_size and max_order to change them.");
        }
    }

    private Model model(Settings settings) {
        Problem problem = settings.find(BASELINES)
                .map(ids -> Inventory.problem(
                        products,
                        Arrays.stream(Inventory.Rules.values())
                                .filter(kind -> ids.contains(kind.id()))
                                .toList()))
                .orElseGet(() -> Inventory.problem(products));
        ObjectNode resolved = Json.object()
                .set(
                        BASELINES.name(),
                        Json.tree(problem.baselines().stream().map(Baseline::id).toList()));
        heldOutFrom.ifPresent(day -> resolved.put(HELD_OUT_FROM.name(), day.toString()));
        return new Model(
                problem,
                resolved.set(Catalogue.PRODUCTS.name(), listed),
                facts,
                heldOutFrom.map(day -> limited -> new Backtest(limited, day, heldOut)));
    }
}
