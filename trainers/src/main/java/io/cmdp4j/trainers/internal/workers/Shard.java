package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.core.internal.Store;
import io.cmdp4j.trainers.internal.Learner;
import io.cmdp4j.trainers.internal.Reading;
import io.cmdp4j.trainers.internal.Stake;
import io.cmdp4j.trainers.internal.Step;
import io.cmdp4j.trainers.internal.Totals;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import io.cmdp4j.trainers.internal.mixing.Measured;
import io.cmdp4j.trainers.internal.mixing.RuleSearch;
import io.cmdp4j.trainers.internal.mixing.RuleTuner;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run of a problem's products, with their learner and their searches. Products are known by their index in the whole problem. */
public final class Shard {
    private final Problem part;
    private final int first;
    private final List<Stake> stakes;
    private final long seed;
    private final Function<List<Policy>, Learner> learners;
    private final Map<Trial, BiFunction<Environment, Policy, Sample>> gauges = new ConcurrentHashMap<>();
    private final Map<Integer, List<RuleTuner>> tuners = new HashMap<>();
    private @Nullable Learner learner;
    // Made once after each step, since a policy may remember its costly answers.
    private @Nullable List<List<Policy>> snapshots;
    private @Nullable List<Mixture> averages;

    /** The shard whose products, from the index {@code first} on, are those of a smaller problem. */
    public Shard(Problem part, int first, List<Stake> stakes, long seed, Function<List<Policy>, Learner> learners) {
        this.part = part;
        this.first = first;
        this.stakes = stakes;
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
        return first + stakes.size();
    }

    /** Does something for each product, side by side. An error names the product. */
    public <R> List<R> map(IntFunction<R> work) {
        return Parallel.map(stakes.size(), place -> {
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
    public String start(Optional<Selection> guides) {
        forgetPolicies();
        learner = learners.apply(guides.map(
                        selection -> map(product -> selection.of(this, product).likeliest()))
                .orElse(List.of()));
        return learner.description();
    }

    /** One step of every product's policy, at these prices. */
    public Totals improve(Step step, double[] prices) {
        forgetPolicies();
        List<Reading> readings = learner().step(step, place -> stakes.get(place).weights(1, prices));
        Totals totals = new Totals();
        IntStream.range(0, stakes.size()).forEach(place -> totals.add(stakes.get(place), readings.get(place)));
        return totals;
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
        return candidate instanceof Candidate.Rule rule
                ? rule.of(part, product - first)
                : snapshots(product).get(((Candidate.Snapshot) candidate).index());
    }

    /** What a candidate costs a product, and uses of its limits. */
    public Measured measure(int product, Trial trial, Candidate candidate) {
        return Measured.of(
                stakes.get(product - first),
                gauges.computeIfAbsent(trial, key -> key.gauge(part.criterion(), seed))
                        .apply(part.environments().get(product - first), policy(product, candidate)));
    }

    /** Makes sure that each product has a tuner for a baseline. */
    public void prepareTuners(int baseline, Trial rough, Trial fine) {
        tuners.computeIfAbsent(
                baseline,
                key -> map(product -> {
                    Function<Trial, RuleSearch.Gauge> gauge = trial -> rules -> Parallel.map(
                            rules.size(),
                            rule -> measure(product, trial, new Candidate.Rule(baseline, rules.get(rule)))
                                    .column());
                    return new RuleTuner(
                            part.baselines().get(baseline).families().get(product - first),
                            stakes.get(product - first).limits(),
                            gauge.apply(rough),
                            gauge.apply(fine),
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
    public void persist(Store store) {
        forgetPolicies();
        Store own = store.within("learner");
        learner().persist(own, place -> own.within(String.valueOf(first + place)));
    }

    /** The mixture of a product's iterates. */
    public synchronized Mixture average(int product) {
        if (averages == null) {
            averages = learner().average();
        }
        return averages.get(product - first);
    }

    /** The replicates of the final evaluation. */
    public double[][] evaluate(int product, Mixture mixture, int periods) {
        return Simulation.forEvaluation(part.criterion(), seed, periods)
                .run(part.environments().get(product - first), mixture)
                .replicates();
    }

    private void forgetPolicies() {
        snapshots = null;
        averages = null;
    }

    private Learner learner() {
        return Objects.requireNonNull(learner);
    }
}
