package io.cmdp4j.trainers.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.ProductPolicy;
import java.io.Serializable;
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
 * The policy of many products on disk: an index, and in a folder of the same name a {@link PolicyFile} for each run of
 * products. A part is read when one of its products is wanted, and only the latest is kept.
 */
public final class PolicyParts {
    /** The most products in a part. A policy of no more is one plain file. */
    public static final int MOST_PRODUCTS = 256;

    private final Path file;
    private final Optional<Problem> problem;
    private final List<Part> parts;
    private final Map<String, Supplier<ProductPolicy>> latest = new HashMap<>();

    /**
     * An entry of the index.
     *
     * @param products the names in the part
     * @param crc32c the checksum of its JSON file, which holds that of its weights
     */
    public record Part(List<String> products, String crc32c) implements Serializable {}

    /** The parts that an index lists. */
    PolicyParts(Path file, JsonNode parts, Optional<Problem> problem) {
        this.file = file;
        this.problem = problem;
        this.parts = Json.list(parts, part -> Json.value(part, Part.class));
    }

    /** Writes the parts of a run of products that begins at an index, and returns their entries. */
    public static List<Part> writeParts(Path file, int first, List<ProductPolicy> products) {
        List<Part> written = new ArrayList<>();
        for (int from = 0; from < products.size(); from += MOST_PRODUCTS) {
            List<ProductPolicy> part =
                    List.copyOf(products.subList(from, Math.min(products.size(), from + MOST_PRODUCTS)));
            PolicyFile.write(part(file, first + from), part, Map.of(), false);
            written.add(
                    new Part(part.stream().map(ProductPolicy::name).toList(), Checksums.of(part(file, first + from))));
        }
        return written;
    }

    /** Writes the index, once all parts are there. */
    public static void writeIndex(Path file, List<Part> written) {
        SafeFiles.write(
                file,
                Checksums.textWithChecksum(Json.document(PolicyFile.FORMAT).set("parts", Json.tree(written))));
    }

    /** A means to read each product's policy, by its name. */
    Map<String, Supplier<ProductPolicy>> products() {
        Map<String, Supplier<ProductPolicy>> products = new LinkedHashMap<>();
        for (Part part : parts) {
            int first = products.size();
            part.products().forEach(name -> products.put(name, () -> read(name, first, part.crc32c())));
        }
        return products;
    }

    private synchronized ProductPolicy read(String name, int first, String checksum) {
        if (!latest.containsKey(name)) {
            latest.clear();
            Map<String, Supplier<ProductPolicy>> read = PolicyFile.read(part(file, first), problem);
            if (!Checksums.of(part(file, first)).equals(checksum)) {
                throw Json.damaged(
                        part(file, first), "it does not belong to " + file.getFileName() + " as that was read");
            }
            latest.putAll(read);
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
