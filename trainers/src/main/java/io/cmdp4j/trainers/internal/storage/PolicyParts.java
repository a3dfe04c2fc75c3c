package io.cmdp4j.trainers.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.ProductPolicy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The policy of many products on disk: an index, and in a folder of the same name a {@link PolicyFile} for each run of products. A part is read when one of its products is wanted, and only the latest is kept.
 */
public final class PolicyParts {
    /** The most products in a part. A policy of no more is one plain file. */
    public static final int MOST_PRODUCTS = 256;

    private final Path file;
    private final Optional<Problem> problem;
    private final Map<String, Integer> firstOfPart = new LinkedHashMap<>();
    private final Map<String, Supplier<ProductPolicy>> latest = new HashMap<>();

    /** The parts that an index lists. */
    PolicyParts(Path file, JsonNode parts, Optional<Problem> problem) {
        this.file = file;
        this.problem = problem;
        for (JsonNode names : parts) {
            int first = firstOfPart.size();
            names.forEach(name -> firstOfPart.put(name.asText(), first));
        }
    }

    /** Writes the parts of a run of products that begins at an index, and returns the names in each. */
    public static List<List<String>> writeParts(Path file, int first, List<ProductPolicy> products) {
        List<List<String>> names = new ArrayList<>();
        for (int from = 0; from < products.size(); from += MOST_PRODUCTS) {
            List<ProductPolicy> part =
                    List.copyOf(products.subList(from, Math.min(products.size(), from + MOST_PRODUCTS)));
            PolicyFile.write(part(file, first + from), part, Map.of(), false);
            names.add(part.stream().map(ProductPolicy::name).toList());
        }
        return names;
    }

    /** Writes the index, once all parts are there. */
    public static void writeIndex(Path file, List<List<String>> names) {
        SafeFiles.write(file, Json.text(Json.document(PolicyFile.FORMAT).set("parts", Json.tree(names))));
    }

    /** A means to read each product's policy, by its name. */
    Map<String, Supplier<ProductPolicy>> products() {
        Map<String, Supplier<ProductPolicy>> products = new LinkedHashMap<>();
        firstOfPart.forEach((name, first) -> products.put(name, () -> read(name, first)));
        return products;
    }

    private synchronized ProductPolicy read(String name, int first) {
        if (!latest.containsKey(name)) {
            latest.clear();
            latest.putAll(PolicyFile.read(part(file, first), problem));
        }
        Supplier<ProductPolicy> policy = latest.get(name);
        if (policy == null) {
            throw Json.damaged(part(file, first), "it lacks " + name);
        }
        return policy.get();
    }

    private static Path part(Path index, int first) {
        String name = String.valueOf(index.getFileName());
        return index.resolveSibling(
                        name.endsWith(".json") ? name.substring(0, name.length() - ".json".length()) : name + ".parts")
                .resolve(String.format(Locale.ROOT, "%07d.json", first));
    }
}
