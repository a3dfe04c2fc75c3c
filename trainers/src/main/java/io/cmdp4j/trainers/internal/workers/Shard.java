package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import io.cmdp4j.trainers.internal.lagrangian.ProductTerms;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.rules.RuleSearch;
import io.cmdp4j.trainers.internal.rules.RuleTuner;
import io.cmdp4j.trainers.internal.rules.SampledColumn;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A run of a problem's products, with their learner and their searches. A product's index is the whole problem's. */
public final class Shard {
    private final Problem part;
    private final int first;
    private final List<ProductTerms> productTerms;
    private final long seed;
    private final Function<List<Policy>, Learner> learners;
    private final Map<SimulationSpec, BiFunction<Environment, Policy, Sample>> estimators = new ConcurrentHashMap<>();
    private final Map<Integer, List<RuleTuner>> tuners = new HashMap<>();
    private @Nullable Learner learner;
    // Made once after each step, since a policy may remember its costly answers.
    private @Nullable List<List<Policy>> snapshots;
    private @Nullable List<Mixture> averages;

    /** The shard whose products, from the index {@code first} on, are those of a smaller problem. */
    public Shard(
            Problem part,
            int first,
            List<ProductTerms> productTerms,
            long seed,
            Function<List<Policy>, Learner> learners) {
        this.part = part;
        this.first = first;
        this.productTerms = productTerms;
        this.seed = seed;
        this.learners = learners;
    }

    /** Its products, as a problem of their own. */
    public Problem part() {
        return part;
    }

    /** The index of its first product. */
    public int first() {
        return first;
    }

    /** The index after its last. */
    public int end() {
        return first + productTerms.size();
    }

    /** Does something for each product, side by side. An error names the product. */
    public <R> List<R> map(IntFunction<R> work) {
        return Parallel.map(productTerms.size(), place -> {
            try {
                return work.apply(first + place);
            } catch (InvalidInputException | OutOfReachException | UncheckedIOException explained) {
                throw explained;
            } catch (RuntimeException e) {
                throw new IllegalStateException(
                        "The work on " + part.environments().get(place).name() + " failed (" + e + "). ", e);
            }
        });
    }

    /** Starts the learner from a guide for each product, or from nothing, and says what it runs on. */
    public String start(Optional<PolicySelection> guides) {
        forgetPolicies();
        learner = learners.apply(guides.map(
                        selection -> map(product -> selection.of(this, product).likeliest()))
                .orElse(List.of()));
        return learner.description();
    }

    /** Each of its products' part in the objective and the limits. */
    public List<ProductTerms> terms() {
        return productTerms;
    }

    /** The learner, for work after which its policies are no longer the same. */
    public Learner learnerToChange() {
        forgetPolicies();
        return learner();
    }

    /** How many policies a product's learner has kept. */
    public int snapshotCount(int product) {
        return snapshots(product).size();
    }

    private synchronized List<Policy> snapshots(int product) {
        if (snapshots == null) {
            snapshots = learner().snapshots();
        }
        return snapshots.get(product - first);
    }

    /** The policy that a candidate stands for. */
    public Policy policy(int product, Candidate candidate) {
        if (candidate instanceof Candidate.Blended blended) {
            return Blend.of(Candidate.mixture(blended.shares(), member -> policy(product, member)));
        }
        return candidate instanceof Candidate.Rule rule
                ? rule.of(part, product - first)
                : snapshots(product).get(((Candidate.Snapshot) candidate).index());
    }

    /** What a candidate costs a product, and uses of its limits. */
    public SampledColumn measure(int product, SimulationSpec spec, Candidate candidate) {
        return SampledColumn.of(
                productTerms.get(product - first),
                estimators
                        .computeIfAbsent(spec, key -> key.estimator(part.criterion(), seed))
                        .apply(part.environments().get(product - first), policy(product, candidate)));
    }

    /** Makes sure that each product has a tuner for a baseline. */
    public void prepareTuners(int baseline, SimulationSpec rough, SimulationSpec fine) {
        tuners.computeIfAbsent(
                baseline,
                key -> map(product -> {
                    Function<SimulationSpec, RuleSearch.Estimator> estimator = spec -> rules -> Parallel.map(
                            rules.size(),
                            rule -> measure(product, spec, new Candidate.Rule(baseline, rules.get(rule)))
                                    .column());
                    return new RuleTuner(
                            part.baselines().get(baseline).families().get(product - first),
                            productTerms.get(product - first).limits(),
                            estimator.apply(rough),
                            estimator.apply(fine),
                            false);
                }));
    }

    /** A product's tuner for a baseline. */
    public RuleTuner tuner(int baseline, int product) {
        return Objects.requireNonNull(tuners.get(baseline)).get(product - first);
    }

    /** Frees the memory of all that the tuners have tried. */
    public void dropTuners() {
        tuners.clear();
    }

    /** Keeps the learner in a checkpoint. */
    public void persist(CheckpointStore store) {
        CheckpointStore own = store.within("learner");
        learnerToChange().persist(own, place -> own.within(String.valueOf(first + place)));
    }

    /** The mixture of a product's iterates. */
    public synchronized Mixture average(int product) {
        if (averages == null) {
            averages = learner().average();
        }
        return averages.get(product - first);
    }

    /** The sample of the final evaluation. */
    public Sample evaluate(int product, Mixture mixture, int periods) {
        return Simulation.forEvaluation(part.criterion(), seed, periods)
                .run(part.environments().get(product - first), mixture);
    }

    private void forgetPolicies() {
        snapshots = null;
        averages = null;
    }

    private Learner learner() {
        return Objects.requireNonNull(learner);
    }
}
