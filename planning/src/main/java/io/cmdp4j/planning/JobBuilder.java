package io.cmdp4j.planning;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds a {@link Job} from values. Keys and values are those of a job file, and are checked in the same way by
 * {@link #build}. A value is a text, a number, a boolean, a constant, or a list or map of those.
 */
public final class JobBuilder {
    private final Sales sales;
    private final List<Map<String, Object>> products = new ArrayList<>();
    private final List<Map<String, Object>> limits = new ArrayList<>();
    private final List<Map.Entry<String, Object>> keys = new ArrayList<>();

    JobBuilder(Sales sales) {
        this.sales = sales;
    }

    /** The terms of every product that states no others, such as {@code Map.of("shelf_life", 3)}. */
    public JobBuilder defaults(Map<String, ?> terms) {
        return set("problem.defaults", new LinkedHashMap<>(terms));
    }

    /** Lists a product with its terms, and any {@code store} or {@code category}. With no list, all are planned. */
    public JobBuilder product(String name, Map<String, ?> terms) {
        Map<String, Object> product = new LinkedHashMap<>(terms);
        product.put("product", name);
        products.add(product);
        return this;
    }

    /** Adds a limit over all products, such as {@code Constraint.atLeast("fill_rate", 0.97)}. */
    public JobBuilder limit(Constraint limit) {
        return limitPer("", limit);
    }

    /** Adds a limit for each {@code product}, {@code store}, {@code category} or other label of the products. */
    public JobBuilder limitPer(String label, Constraint limit) {
        if (limit.group().isPresent()) {
            throw new InvalidInputException("The limit " + limit
                    + " names its products. Give them a category instead, and use limitPer(\"category\", limit).");
        }
        limits.add(Map.of(
                "measure", limit.measure(), limit.isUpper() ? "at_most" : "at_least", limit.limit(), "per", label));
        return this;
    }

    /** Sets any other key by its path, such as {@code set("evaluation.holdout", "20%")}. */
    public JobBuilder set(String path, Object value) {
        keys.add(Map.entry(path, value));
        return this;
    }

    /** Reads the sales, and checks everything. */
    public Job build() {
        Map<String, Object> problem = new LinkedHashMap<>(Map.of("type", "inventory", "demand_model", "forecast"));
        problem.put("sales", "given as values");
        sales.inStock().ifPresent(table -> problem.put("in_stock", table));
        problem.put("products", products.isEmpty() ? "" : products);
        problem.put("store_column", sales.source().holdsValuesOfStores() ? SeriesName.STORE : "");
        List<Map.Entry<String, Object>> all =
                new ArrayList<>(List.of(Map.entry("problem", problem), Map.entry("constraints", limits)));
        all.addAll(keys);
        return Job.of("built from values", new ProblemTypes(List.of()), reader -> reader.read(all, sales.source()));
    }
}
