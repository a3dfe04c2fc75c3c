package io.cmdp4j.core;

import io.cmdp4j.core.internal.CheckedEnvironment;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.MoreMeasures;
import io.cmdp4j.core.internal.SimulatorEnvironment;
import io.cmdp4j.core.internal.Words;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What to solve: environments (one, or one for each product) that share nothing but limits and deliveries, a criterion
 * and a measure to optimise. A problem is immutable; each method that changes something returns a new one.
 */
public final class Problem {
    private final List<Environment> environments;
    private final Map<String, Integer> indexByName;
    private final Criterion criterion;
    private final String objective;
    private final boolean maximizes;
    private final List<Constraint> constraints;
    private final List<Baseline> baselines;
    private final List<Delivery> deliveries;

    private Problem(
            List<Environment> environments,
            Map<String, Integer> indexByName,
            Criterion criterion,
            String objective,
            boolean maximizes,
            List<Constraint> constraints,
            List<Baseline> baselines,
            List<Delivery> deliveries) {
        this.environments = environments.stream()
                .map(environment -> Dynamics.of(environment).under(criterion))
                .toList();
        this.indexByName = indexByName;
        this.criterion = criterion;
        this.objective = objective;
        this.maximizes = maximizes;
        this.constraints = List.copyOf(constraints);
        this.baselines = List.copyOf(baselines);
        this.deliveries = List.copyOf(deliveries);
    }

    /** A problem of one environment; see {@link #of(List)}. */
    public static Problem of(Environment environment) {
        return of(List.of(environment));
    }

    /** A problem of one simulator that can only be reset and stepped; see {@link #of(List)}. */
    public static Problem of(Simulator simulator) {
        return of(new SimulatorEnvironment(simulator));
    }

    /** Minimises the long-run average of {@code cost}, or of the first measure if none has that name, with no limit. */
    public static Problem of(List<? extends Environment> environments) {
        if (environments.isEmpty() || environments.get(0).measureNames().isEmpty()) {
            throw new InvalidInputException("A problem needs at least one product, with at least one measure.");
        }
        List<String> measures = environments.get(0).measureNames();
        Map<String, Integer> indexByName = new HashMap<>();
        for (Environment environment : environments) {
            if (indexByName.putIfAbsent(environment.name(), indexByName.size()) != null) {
                throw new InvalidInputException(
                        "Two products are named " + environment.name() + ". Give each a name of its own.");
            }
            if (!environment.measureNames().equals(measures)) {
                throw new InvalidInputException(environment.name() + " has the measures " + environment.measureNames()
                        + ", but all products must have the same: " + measures + ".");
            }
        }
        String objective =
                measures.stream().filter("cost"::equalsIgnoreCase).findFirst().orElse(measures.get(0));
        return new Problem(
                List.copyOf(environments),
                indexByName,
                Criterion.average(),
                objective,
                false,
                List.of(),
                List.of(),
                List.of());
    }

    /**
     * A problem of a simulator that runs in many copies side by side, each from one call of the supplier. It trains in
     * far fewer steps than {@link #of(Simulator)}.
     */
    public static Problem ofCopies(Supplier<? extends ControlSimulator> supplier) {
        return of(CopiesEnvironment.of(supplier));
    }

    /** The same problem under another criterion. */
    public Problem under(Criterion other) {
        boolean usesLength = Stream.concat(
                        Stream.of(objective), constraints.stream().map(Constraint::measure))
                .anyMatch(EpisodeEnvironment.LENGTH::equals);
        if (criterion.isEpisodic() && !other.isEpisodic() && usesLength) {
            throw new InvalidInputException(
                    EpisodeEnvironment.LENGTH + " is a measure only under episodes. Optimise and limit others first.");
        }
        return new Problem(environments, indexByName, other, objective, maximizes, constraints, baselines, deliveries);
    }

    /** The same problem, with this measure to be made as small as possible. */
    public Problem minimize(String measure) {
        return optimize(measure, false);
    }

    /** The same problem, with this measure to be made as large as possible. */
    public Problem maximize(String measure) {
        return optimize(measure, true);
    }

    private Problem optimize(String measure, boolean upward) {
        return new Problem(
                measuring(List.of(measure)).environments,
                indexByName,
                criterion,
                measure,
                upward,
                constraints,
                baselines,
                deliveries);
    }

    /**
     * The same problem with these measures among its own. An inventory reports some, such as {@code ordered_units},
     * only when asked. An objective, a limit or a delivery that names one asks for it too.
     */
    public Problem measuring(Collection<String> measures) {
        if (measureNames().containsAll(measures)) {
            return this;
        }
        List<Environment> asked = environments.stream()
                .map(own ->
                        CheckedEnvironment.unwrapped(own) instanceof MoreMeasures more ? more.measuring(measures) : own)
                .toList();
        Problem wider = new Problem(
                of(asked).environments,
                indexByName,
                criterion,
                objective,
                maximizes,
                constraints,
                baselines,
                deliveries);
        measures.forEach(wider::measureIndex);
        return wider;
    }

    /** The same problem with these limits in place of its own. */
    public Problem subjectTo(Constraint... limits) {
        return subjectTo(List.of(limits));
    }

    /** The same problem with these limits in place of its own. */
    public Problem subjectTo(List<Constraint> limits) {
        for (Constraint limit : limits) {
            limit.members().forEach(this::productIndex);
        }
        Problem wider = measuring(limits.stream().map(Constraint::measure).toList());
        return new Problem(
                wider.environments, indexByName, criterion, objective, maximizes, limits, baselines, deliveries);
    }

    /** The same problem with these classic rules to compare against, the simplest first. */
    public Problem comparedWith(List<Baseline> rules) {
        if (rules.stream().map(Baseline::id).distinct().count() < rules.size()) {
            throw new InvalidInputException("The baselines have the ids "
                    + rules.stream().map(Baseline::id).toList() + ". Give each its own.");
        }
        for (Baseline baseline : rules) {
            if (baseline.families().size() != environments.size()) {
                throw new InvalidInputException("The baseline " + baseline.id() + " has rules for "
                        + baseline.families().size() + " products, but the problem has " + environments.size() + ".");
            }
        }
        return new Problem(environments, indexByName, criterion, objective, maximizes, constraints, rules, deliveries);
    }

    /** The same problem with these deliveries in place of its own. A product can be in one at most. */
    public Problem deliveredIn(List<Delivery> shared) {
        Map<String, String> byProduct = new HashMap<>();
        for (Delivery delivery : shared) {
            for (String product : delivery.products()) {
                productIndex(product);
                String other = byProduct.put(product, delivery.name());
                if (other != null) {
                    throw new InvalidInputException(product + " is in the deliveries " + other + " and "
                            + delivery.name() + ". Put each product in one at most.");
                }
            }
        }
        Problem wider = measuring(shared.stream().flatMap(Delivery::measures).toList());
        return new Problem(
                wider.environments, indexByName, criterion, objective, maximizes, constraints, baselines, shared);
    }

    /**
     * The problem of some products alone, in their present order. Of the limits and deliveries, only those of groups
     * that stay whole are kept.
     */
    public Problem only(Predicate<String> products) {
        List<Integer> kept = IntStream.range(0, environments.size())
                .filter(index -> products.test(environments.get(index).name()))
                .boxed()
                .toList();
        if (kept.size() == environments.size()) {
            return this;
        }
        return of(kept.stream().map(environments::get).toList())
                .under(criterion)
                .optimize(objective, maximizes)
                .subjectTo(constraints.stream()
                        .filter(limit -> !limit.members().isEmpty()
                                && limit.members().stream().allMatch(products))
                        .toList())
                .deliveredIn(deliveries.stream()
                        .filter(delivery -> delivery.products().stream().allMatch(products))
                        .toList())
                .comparedWith(baselines.stream()
                        .map(rules -> new Baseline(
                                rules.id(),
                                rules.shared(),
                                kept.stream().map(rules.families()::get).toList()))
                        .toList());
    }

    /** One environment for each product. A user's own comes wrapped in a guard that reports its faults. */
    public List<Environment> environments() {
        return environments;
    }

    /** How values over time become one figure. */
    public Criterion criterion() {
        return criterion;
    }

    /** The name of the measure to optimise. */
    public String objective() {
        return objective;
    }

    /** Whether more of the objective is better. */
    public boolean maximizes() {
        return maximizes;
    }

    /** The limits; there may be none. */
    public List<Constraint> constraints() {
        return constraints;
    }

    /** The deliveries that products share; there may be none. */
    public List<Delivery> deliveries() {
        return deliveries;
    }

    /** Whether its products must act together: it has a limit in every period, or a delivery. */
    public boolean isCoupled() {
        return !deliveries.isEmpty() || constraints.stream().anyMatch(Constraint::isInEveryPeriod);
    }

    /** The classic rules to compare against; there may be none. */
    public List<Baseline> baselines() {
        return baselines;
    }

    /** The measures that every environment reports. */
    public List<String> measureNames() {
        return environments.get(0).measureNames();
    }

    /** A measure's place in {@link #measureNames()}. */
    public int measureIndex(String measure) {
        int index = measureNames().indexOf(measure);
        if (index < 0) {
            throw new InvalidInputException(Words.unknown("measure", measure, measureNames()));
        }
        return index;
    }

    /** Whether it has a product of this name. */
    public boolean has(String product) {
        return indexByName.containsKey(product);
    }

    /** A product's place in {@link #environments()}. */
    public int productIndex(String product) {
        Integer index = indexByName.get(product);
        if (index == null) {
            throw new InvalidInputException(Words.unknown("product", product, new TreeSet<>(indexByName.keySet())));
        }
        return index;
    }
}
