package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.replenishment.internal.stock.Packs;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Adds series to a trained job that follows a forecast, and finds their terms. */
public final class NewSeries {
    /** The one term that a trained series can change. */
    public static final String LAST_DAY = LifeTerms.LAST_DAY.name();

    private final ResolvedJob job;
    private final Optional<Table> table;
    private final Settings defaults;

    /** The rows of the table, by the keys of their names. */
    private final Map<String, Catalogue.Entry> listed = new HashMap<>();

    /** By the key of a product's name: the description that most of its stores have, without their own fields. */
    private final Map<String, ObjectNode> usual = new HashMap<>();

    /** There may be a table with the terms of new products, laid out like a job's {@code products}. */
    public NewSeries(ResolvedJob job, Optional<Table> table, Consumer<String> notes) {
        this.job = job;
        this.table = table;
        JsonNode problem = job.resolved().required("problem");
        Catalogue catalogue = new Catalogue(
                new ProblemSection(
                        JobNode.ofMap(
                                "the run's job",
                                Map.of(
                                        Catalogue.DEFAULTS,
                                        JobParser.parse(
                                                problem.has(Catalogue.DEFAULTS)
                                                        ? problem.required(Catalogue.DEFAULTS)
                                                                .toString()
                                                        : "{}",
                                                "the run's job"))),
                        Path.of("job"),
                        Optional.empty(),
                        Set.copyOf(job.resolved().required("constraints").findValuesAsText("per")),
                        notes,
                        Json.object(),
                        Optional.empty(),
                        any -> true,
                        0,
                        false,
                        job.measures(),
                        List.of()),
                ForecastDemandReader.TERMS,
                job.storeColumn());
        defaults = catalogue.defaults();
        table.map(catalogue::fromTable)
                .orElse(List.of())
                .forEach(entry -> listed.put(entry.series().key(), entry));
        Map<String, Map<ObjectNode, Integer>> counts = new HashMap<>();
        for (ObjectNode product : job.products()) {
            counts.computeIfAbsent(
                            Table.key(product.required(Catalogue.PRODUCT.name()).asText()),
                            key -> new LinkedHashMap<>())
                    .merge(
                            product.deepCopy().without(List.of(SeriesName.STORE, ForecastDemandReader.MEAN_DEMAND)),
                            1,
                            Integer::sum);
        }
        counts.forEach((key, kinds) -> usual.put(
                key,
                Collections.max(kinds.entrySet(), Map.Entry.comparingByValue()).getKey()));
    }

    /** Whether the table has a row for it. */
    public boolean isListed(SeriesName series) {
        return row(series).isPresent();
    }

    /** Whether the job has its product, in whatever store. */
    public boolean isKnownProduct(SeriesName series) {
        return usual.containsKey(Table.key(series.product()));
    }

    /** The terms that the table gives one of the job's own series, where it was trained with others. */
    public Map<String, String> changedTerms(int series) {
        ObjectNode trained = job.products().get(series);
        return row(job.series().get(series)).stream()
                .flatMap(entry -> SettingsJson.into(Json.object(), entry.terms(), ForecastDemandReader.TERMS)
                        .propertyStream())
                .filter(term -> table.orElseThrow().find(term.getKey()).isPresent()
                        && !term.getValue()
                                .toString()
                                .equals(
                                        trained.has(term.getKey())
                                                ? trained.required(term.getKey())
                                                        .toString()
                                                : unstated(term.getKey())))
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        term -> term.getValue().toString().replace("\"", ""),
                        (first, same) -> first,
                        LinkedHashMap::new));
    }

    /** What a term is if a job does not state it, as a job would. */
    private static String unstated(String term) {
        return term.equals(Packs.PACK_SIZE.name())
                ? "1"
                : ForecastDemandReader.TERMS.stream()
                        .filter(key -> key.name().equals(term))
                        .flatMap(key ->
                                key
                                        .defaultValue()
                                        .map(value ->
                                                SettingsJson.written(key, value).toString())
                                        .stream())
                        .findFirst()
                        .orElse("");
    }

    /** The job with these series after its own, and no sales of theirs yet. It says where their terms come from. */
    public ResolvedJob added(List<SeriesName> series, Consumer<String> notes, Consumer<String> warnings) {
        ObjectNode resolved = job.resolved().deepCopy();
        ArrayNode products = resolved.withObjectProperty("problem").withArrayProperty(Catalogue.PRODUCTS.name());
        String history =
                HistoryText.unknown(job.forecast().orElseThrow().sales().days());
        List<String> unpriced = new ArrayList<>();
        for (SeriesName name : series) {
            ObjectNode node = row(name)
                    .map(entry -> SettingsJson.into(entry.described(), entry.terms(), ForecastDemandReader.TERMS))
                    .or(() -> Optional.ofNullable(usual.get(Table.key(name.product())))
                            .map(ObjectNode::deepCopy))
                    .orElseGet(() -> SettingsJson.into(Json.object(), defaults, Packs.TERMS));
            if (!node.has(Product.SELLING_PRICE.name())) {
                unpriced.add(name.id());
            }
            node.put(Catalogue.PRODUCT.name(), name.product()).put(HistoryText.KEY.name(), history);
            products.add(name.store().isEmpty() ? node : node.put(SeriesName.STORE, name.store()));
        }
        if (!unpriced.isEmpty() && SellingPrices.areNeeded(job.measures())) {
            warnings.accept("There is no selling_price for " + Words.list(unpriced, "and")
                    + ", so no order of those adds to the profit. Give it with --products.");
        }
        tell(series, this::isListed, table.map(Table::name).orElse(""), notes);
        tell(series, name -> !isListed(name) && isKnownProduct(name), "the same product in other stores", notes);
        tell(
                series,
                name -> !isListed(name) && !isKnownProduct(name),
                "the job's defaults, "
                        + SettingsJson.into(Json.object(), defaults, Packs.TERMS)
                                .toString()
                                .replace("\"", "")
                                .replace(":", ": ")
                                .replace(",", ", ")
                        + ". If they differ, give them with --products",
                warnings);
        try {
            return new JobReader(new ProblemTypes(List.of())).read(resolved.toString(), Path.of("the run's job"));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    "A new product cannot be added: "
                            + String.valueOf(e.getMessage()).replaceFirst("^the run's job[^:]*: ", "")
                            + " Its terms and labels go in a table for --products.",
                    e);
        }
    }

    private static void tell(
            List<SeriesName> series, Predicate<SeriesName> which, String source, Consumer<String> taker) {
        List<String> names = series.stream().filter(which).map(SeriesName::id).toList();
        if (!names.isEmpty()) {
            taker.accept("Training has not seen " + Words.list(names, "and")
                    + ". The orders rest on the sales so far, and on the terms of " + source + ".");
        }
    }

    private Optional<Catalogue.Entry> row(SeriesName series) {
        return Optional.ofNullable(listed.get(series.key()))
                .or(() -> Optional.ofNullable(listed.get(new SeriesName("", series.product()).key())));
    }
}
