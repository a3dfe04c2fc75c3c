package io.cmdp4j.trainers;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Names;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.onnx.OnnxModel;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A policy for every product of a problem. It is a plain, thread-safe value that needs no native library. */
public final class TrainedPolicy {
    private final Map<String, ProductPolicy> products = new LinkedHashMap<>();

    private TrainedPolicy(List<ProductPolicy> products) {
        products.forEach(product -> this.products.put(product.name(), product));
    }

    /** The policy made of one mixture for each of the problem's products. */
    public static TrainedPolicy of(Problem problem, List<Mixture> mixtures) {
        return new TrainedPolicy(IntStream.range(0, mixtures.size())
                .mapToObj(index -> {
                    Environment environment = problem.environments().get(index);
                    return new ProductPolicy(
                            environment.name(),
                            environment.stateNames(),
                            environment.valueNames(),
                            environment.actionNames(),
                            mixtures.get(index));
                })
                .toList());
    }

    /** Reads the policy of a run folder, or a file that {@link #save} wrote. */
    public static TrainedPolicy load(Path file) {
        return new TrainedPolicy(PolicyFile.read(within(file), Optional.empty()));
    }

    /**
     * Reads a policy for use on a problem, whose products must have the states and actions that it was trained for. A policy that needs its environment's code can only be loaded this way: one of the method {@code linear}, one that keeps a rule other than (s,S), or one whose mask is code and whose states cannot be listed.
     */
    public static TrainedPolicy load(Path file, Problem problem) {
        TrainedPolicy stored = new TrainedPolicy(PolicyFile.read(within(file), Optional.of(problem)));
        return new TrainedPolicy(problem.environments().stream()
                .map(environment -> fitted(stored.product(environment.name()), environment))
                .toList());
    }

    private static Path within(Path path) {
        return Files.isDirectory(path) ? path.resolve("policy.json") : path;
    }

    private static ProductPolicy fitted(ProductPolicy policy, Environment environment) {
        if (!policy.stateNames().equals(environment.stateNames())
                || !policy.valueNames().equals(environment.valueNames())
                || !Names.same(policy.actionNames(), environment.actionNames())) {
            throw new InvalidInputException("The policy of " + policy.name() + " was trained for the state "
                    + policy.stateNames() + " and the actions " + Words.list(policy.actionNames(), "and")
                    + ", but this problem has " + environment.stateNames() + " and "
                    + Words.list(environment.actionNames(), "and") + ". Train a policy for it.");
        }
        return policy;
    }

    /** Writes a JSON description to the file, and any weights to a {@code .safetensors} file beside it. */
    public void save(Path file) {
        PolicyFile.write(file, products(), Map.of(), false);
    }

    /** Writes one ONNX model for all products, from raw states to actions, with the provenance in its metadata. */
    public void exportOnnx(Path file, Map<String, String> provenance) {
        byte[] model = OnnxModel.of(products(), provenance);
        SafeFiles.write(file, out -> out.write(model));
    }

    /** The policy of some products alone. */
    public TrainedPolicy only(List<String> names) {
        return new TrainedPolicy(names.stream().map(this::product).toList());
    }

    /** Every product's policy, in the problem's order. */
    public List<ProductPolicy> products() {
        return List.copyOf(products.values());
    }

    /** One product's policy. */
    public ProductPolicy product(String name) {
        ProductPolicy product = products.get(name);
        if (product == null) {
            throw new InvalidInputException("The policy has an " + Words.unknown("product", name, products.keySet()));
        }
        return product;
    }

    /** Every product's mixture, as an {@link Evaluator} takes them. */
    public List<Mixture> mixtures() {
        return products.values().stream().map(ProductPolicy::mixture).toList();
    }
}
