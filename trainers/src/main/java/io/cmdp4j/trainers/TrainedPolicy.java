package io.cmdp4j.trainers;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.ActionNames;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.LazyList;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.core.internal.clearing.ClearedPolicy;
import io.cmdp4j.core.internal.clearing.JointDecision;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.trainers.internal.onnx.OnnxModel;
import io.cmdp4j.trainers.internal.onnx.RoundingCheck;
import io.cmdp4j.trainers.internal.onnx.ValueModel;
import io.cmdp4j.trainers.internal.storage.Checksums;
import io.cmdp4j.trainers.internal.storage.CompleteRun;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import io.cmdp4j.trainers.internal.storage.PolicyParts;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A policy for every product of a problem. It is a thread-safe value that needs no native library.
 *
 * <p>The policy of more than 256 products is stored in parts, which are read as they are needed, so their files must
 * stay in place. {@link #product} keeps what it has read; the lists do not.
 */
public final class TrainedPolicy {
    private final Map<String, Supplier<ProductPolicy>> sources;
    private final List<String> names;
    private final Map<String, ProductPolicy> kept = new ConcurrentHashMap<>();
    /** What the file that it was read from was like then, if it is all of that file's policy. */
    private final Optional<String> home;

    private TrainedPolicy(Map<String, Supplier<ProductPolicy>> sources, Optional<String> home) {
        this.sources = sources;
        this.home = home;
        names = List.copyOf(sources.keySet());
    }

    /** The policy made of one mixture for each of the problem's products. */
    public static TrainedPolicy of(Problem problem, List<Mixture> mixtures) {
        Map<String, Supplier<ProductPolicy>> sources = new LinkedHashMap<>();
        for (int index = 0; index < mixtures.size(); index++) {
            Environment environment = problem.environments().get(index);
            ProductPolicy policy = new ProductPolicy(
                    environment.name(),
                    EpisodeEnvironment.stateNames(environment, mixtures.get(index)),
                    environment.valueNames(),
                    environment.actionNames(),
                    mixtures.get(index));
            sources.put(policy.name(), () -> policy);
        }
        return new TrainedPolicy(sources, Optional.empty());
    }

    /** Reads the policy of a run folder, or a file that {@link #save} wrote. */
    public static TrainedPolicy load(Path file) {
        return within(
                file, found -> new TrainedPolicy(PolicyFile.read(found, Optional.empty()), Optional.of(stamp(found))));
    }

    /**
     * Reads the policy of a problem's products, which must have the states and actions that it was trained for. A
     * policy that needs its environment's code can only be loaded this way: one of the method {@code linear}, one that
     * keeps a rule other than (s,S), or one whose mask is code and whose states cannot be listed.
     */
    public static TrainedPolicy load(Path file, Problem problem) {
        return within(file, found -> read(found, problem));
    }

    private static TrainedPolicy read(Path file, Problem problem) {
        TrainedPolicy stored = new TrainedPolicy(PolicyFile.read(file, Optional.of(problem)), Optional.empty());
        Map<String, Supplier<ProductPolicy>> sources = new LinkedHashMap<>();
        for (Environment environment : problem.environments()) {
            Supplier<ProductPolicy> source = stored.source(environment.name());
            sources.put(environment.name(), () -> fitted(source.get(), environment));
        }
        TrainedPolicy policy = new TrainedPolicy(
                sources, Optional.of(stamp(file)).filter(whole -> stored.names.equals(List.copyOf(sources.keySet()))));
        // A policy for other states or actions is refused at once, as far as one file tells.
        policy.names.stream().limit(PolicyParts.MOST_PRODUCTS).forEach(policy::product);
        return policy;
    }

    private static String stamp(Path file) {
        return file.toAbsolutePath().normalize() + " " + Checksums.of(file);
    }

    private static TrainedPolicy within(Path path, Function<Path, TrainedPolicy> reading) {
        return Files.isDirectory(path)
                ? CompleteRun.withLatest(
                        path, run -> run.read(files -> reading.apply(files.resolve(PolicyFile.USUAL_NAME))))
                : reading.apply(path);
    }

    private static ProductPolicy fitted(ProductPolicy policy, Environment environment) {
        if (!policy.stateNames().equals(EpisodeEnvironment.stateNames(environment, policy.mixture()))
                || !policy.valueNames().equals(environment.valueNames())
                || !ActionNames.same(policy.actionNames(), environment.actionNames())) {
            throw new InvalidInputException("The policy of " + policy.name() + " was trained for the state "
                    + policy.stateNames() + " and the actions " + Words.list(policy.actionNames(), "and")
                    + ", but this problem has " + environment.stateNames() + " and "
                    + Words.list(environment.actionNames(), "and") + ". Train a policy for it.");
        }
        return policy;
    }

    /** Writes a JSON description to the file, and any weights or parts beside it under the same name. */
    public void save(Path file) {
        // Parts must not be written over while they are being read.
        if (Files.isRegularFile(file) && home.equals(Optional.of(stamp(file)))) {
            return;
        }
        if (names.size() <= PolicyParts.MOST_PRODUCTS) {
            PolicyFile.write(file, products(), Map.of(), false);
        } else {
            PolicyParts.writeIndex(file, PolicyParts.writeParts(file, 0, products()));
        }
    }

    /**
     * Writes one ONNX model for all products, from raw states to actions, with the provenance in its metadata. Where
     * its 32-bit inputs would change the answers, a warning goes to the {@link System.Logger}.
     */
    public void exportOnnx(Path file, Map<String, String> provenance) {
        exportOnnx(file, provenance, RoundingCheck::of).forEach(Listeners.LOGGING::warned);
    }

    /** The same, but it checks the states that the policy visits in a problem, and returns the warnings. */
    public List<String> exportOnnx(Path file, Map<String, String> provenance, Problem problem) {
        return exportOnnx(
                file,
                provenance,
                product -> RoundingCheck.of(product, problem.environments().get(problem.productIndex(product.name()))));
    }

    private List<String> exportOnnx(
            Path file, Map<String, String> provenance, Function<ProductPolicy, Optional<String>> check) {
        List<ProductPolicy> products = List.copyOf(products());
        byte[] model = OnnxModel.of(products, provenance);
        SafeFiles.write(file, out -> out.write(model));
        if (ClearedPolicy.isIn(products.get(0).mixture())) {
            return ValueModel.warning(products).stream().toList();
        }
        return products.stream()
                .filter(product ->
                        ControlPolicy.spaceOf(product.mixture().likeliest()).isEmpty())
                .map(check)
                .flatMap(Optional::stream)
                .toList();
    }

    /**
     * The name of each product's action, for its state. Products that share a limit in every period, or a delivery, are
     * decided together, so all of them must be given.
     *
     * @throws InvalidInputException if no joint action keeps the limits in these states
     */
    public Map<String, String> act(Map<String, double[]> states) {
        return act(states, List.of());
    }

    /** The same in a period in which some of the limits in every period have these values instead. */
    public Map<String, String> act(Map<String, double[]> states, List<Constraint> limits) {
        Map<String, String> actions = new LinkedHashMap<>();
        if (limits.isEmpty() && !isCleared()) {
            states.forEach((name, state) -> actions.put(name, product(name).act(state)));
        } else {
            decide(states, limits)
                    .forEach((name, decision) ->
                            actions.put(name, product(name).actionNames().get(decision.action())));
        }
        return actions;
    }

    /**
     * For each product, the value of each of its {@link ProductPolicy#actionNames}: what it costs now and later, with
     * the sign that makes less better. Only differences count, and an action that is not allowed has an infinite value.
     * {@link #act} takes the actions whose values and deliveries' costs have the least sum that keeps the limits.
     *
     * @throws InvalidInputException unless it was trained with a limit in every period, or a delivery
     */
    public Map<String, List<Double>> actionValues(Map<String, double[]> states) {
        Map<String, List<Double>> values = new LinkedHashMap<>();
        decide(states, List.of()).forEach((name, decision) -> values.put(name, decision.values()));
        return values;
    }

    private boolean isCleared() {
        return ClearedPolicy.isIn(product(names.get(0)).mixture());
    }

    private Map<String, JointDecision> decide(Map<String, double[]> states, List<Constraint> limits) {
        if (!isCleared()) {
            throw new InvalidInputException("This policy was trained for products that act apart, so it has no values"
                    + " to clear against a limit. Train it with Constraint.inEveryPeriod.");
        }
        states.forEach((name, state) -> product(name).check(state));
        for (Constraint limit : limits) {
            if (states.keySet().stream().noneMatch(name -> cleared(name).terms().knows(limit))) {
                throw new InvalidInputException("These products were not trained under a limit like " + limit
                        + ". Give one of their limits in every period, with another value.");
            }
        }
        return JointDecision.of(states, this::cleared, limits);
    }

    private ClearedPolicy cleared(String name) {
        return (ClearedPolicy) product(name).mixture().likeliest();
    }

    /** The policy of some products alone, in their present order. */
    public TrainedPolicy only(List<String> products) {
        Map<String, Supplier<ProductPolicy>> some = new LinkedHashMap<>();
        products.forEach(this::source);
        names.stream().filter(Set.copyOf(products)::contains).forEach(name -> some.put(name, source(name)));
        return new TrainedPolicy(some, Optional.empty());
    }

    /** Every product's policy, in the problem's order. */
    public List<ProductPolicy> products() {
        return new LazyList<>(names.size(), index -> source(names.get(index)).get());
    }

    /** One product's policy. */
    public ProductPolicy product(String name) {
        return kept.computeIfAbsent(name, key -> source(key).get());
    }

    /** Every product's mixture, as an {@link Evaluator} takes them. */
    public List<Mixture> mixtures() {
        return new LazyList<>(names.size(), index -> products().get(index).mixture());
    }

    private Supplier<ProductPolicy> source(String name) {
        Supplier<ProductPolicy> source = sources.get(name);
        if (source == null) {
            throw new InvalidInputException("The policy has an " + Words.unknown("product", name, names));
        }
        return source;
    }
}
