package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.replenishment.internal.policy.ForecastPolicies;
import io.cmdp4j.replenishment.internal.policy.LevelRange;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicyFile;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.training.Listeners;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Trains a job whose demand is forecast: tunes the rules, trains one network from them by Algorithm 2, lets each series
 * choose between the two, and finds where each price starts.
 */
public final class ForecastTrainer {
    /** The name of what the learner reports in each round. */
    public static final String MEASURE = PooledEnvironment.MEASURE;

    /** Defaults for a network that has many series to tell apart, and starts from rules that are nearly as good. */
    private static final int ROUNDS = 400;

    private static final List<Integer> HIDDEN_LAYERS = List.of(64, 64, 64);
    private static final double LEARNING_RATE = 0.002;
    private static final int PATHS = 128;
    private static final int PATH_STEPS = 16;
    private static final double TRACE = 0.5;
    private static final double ENTROPY = 0.3;

    /** The network learns from so many series at most. It sees their terms, and so serves the others as well. */
    private static final int MOST_SERIES = 512;

    /** The periods on which the network's last snapshots are told apart. */
    private static final int SNAPSHOT_PERIODS = 100_000;

    /**
     * What training found.
     *
     * @param policies one set for each list of limits
     * @param rounds the network's rounds
     * @param engine what it was trained on
     */
    public record Result(List<ForecastPolicies> policies, List<Iteration> rounds, String engine) {}

    private final ForecastInput input;
    private final Settings settings;
    private final List<Assortment> points;
    private final Assortment first;
    private final TuningEffort effort;

    /** A trainer for problems that differ in their limits' values alone. Throws if the job does not suit. */
    public ForecastTrainer(ForecastInput input, Settings settings, List<Problem> problems) {
        this.input = input;
        this.settings = settings;
        points = problems.stream()
                .map(problem -> new Assortment(problem, input.terms()))
                .toList();
        first = points.get(0);
        effort = TuningEffort.of(settings, first.size());
        String remedy = ", or set problem.demand_model to fixed.";
        Training.Method method = settings.get(Training.METHOD);
        if (method != Training.Method.NEURAL) {
            throw new InvalidInputException("method is " + Words.lowerCase(method) + ", but "
                    + (method == Training.Method.LINEAR
                            ? "a value that is linear in the stock cannot follow forecasts and prices"
                            : "it needs a list of all states, and a forecast can take any value")
                    + ". Use the method neural" + remedy);
        }
        if (!first.problem().criterion().isAverage()) {
            throw new InvalidInputException(
                    "discount is " + first.problem().criterion().discount()
                            + ", but a forecast's limits are kept over all days alike. Leave it out" + remedy);
        }
        if (settings.get(Training.OUTPUT) != Training.Output.BEST
                || !settings.get(Training.FEATURES)
                || settings.get(Training.NETWORKS) == Training.Networks.OWN) {
            throw new InvalidInputException(
                    "training has output: average, features: false or networks: own, but a forecast is "
                            + "followed by one network that sees its features. Leave them out" + remedy);
        }
        // Fails now if the engine or the device is not to be had.
        new Trainer(settings).check(first.problem().only(first.series(0).name()::equals));
    }

    /** Throws if a folder's checkpoints are those of another training. It writes nothing. */
    public void checkResumable(Path checkpoints) {
        Path file = checkpoints.resolve(RuleKind.FORECAST_RULE.id() + ".json");
        try {
            OrderingPolicyFile.read(file, ids());
        } catch (InvalidInputException absentOrDamaged) {
            // Without the rules there is no network to check yet. Training itself then refuses one that does not fit.
            return;
        }
        List<RuleSet> ruleSets = OrderingPolicyFile.read(file, ids()).ruleSets();
        learner()
                .checkpointingIn(checkpoints)
                .check(environment(HistorySplit.of(first, input), ruleSets, ranges(ruleSets))
                        .problem());
    }

    /** Trains, from the folder's checkpoints if there are any. The history is that of the job's fitted days. */
    public Result train(Cluster machines, HistorySplit history, TrainingListener listener, Optional<Path> checkpoints) {
        Cluster cluster = machines.checkedBy(() -> {
            if (listener.shouldStop()) {
                throw new CancellationException("Training was stopped.");
            }
        });
        Map<RuleKind, List<RuleSet>> ruleSets = new EnumMap<>(RuleKind.class);
        for (RuleKind kind : RuleKind.values()) {
            if (kind == RuleKind.FORECAST_RULE || input.baselines().contains(kind)) {
                ruleSets.put(
                        kind,
                        tuned(
                                kind,
                                () -> RuleSetTuner.tune(cluster, kind, history, effort, calibrations()),
                                listener,
                                checkpoints));
            }
        }
        List<RuleSet> rules = Objects.requireNonNull(ruleSets.get(RuleKind.FORECAST_RULE));
        List<List<PriceRange>> ranges = ranges(rules);
        listener.phaseStarted("Training one network for all series and prices");
        Trainer learner = learner().watchedBy(new Listeners(List.of(listener), false));
        TrainingResult learned = checkpoints
                .map(learner::checkpointingIn)
                .orElse(learner)
                .train(environment(history, rules, ranges).problem());
        NetworkPolicy best = (NetworkPolicy) learned.policy().mixtures().get(0).likeliest();
        OrderNetwork network =
                new OrderNetwork(new NetworkPolicy(best.encoder(), best.network(), true, ActionMask.ALL));
        listener.phaseStarted("Choosing between the network and the rule, on days that neither was fitted on");
        List<ForecastPolicies> policies = new ArrayList<>();
        for (int index = 0; index < points.size(); index++) {
            Assortment point = points.get(index);
            OrderingPolicy rule = OrderingPolicy.ofRules(rules, ranges.get(index));
            List<LevelRange> levels =
                    NetworkChoice.of(cluster, history, rule, network, effort, settings.get(Training.KEEP_RULES));
            Map<String, OrderingPolicy> baselines = new LinkedHashMap<>();
            input.baselines()
                    .forEach(kind -> baselines.put(
                            kind.id(),
                            kind == RuleKind.FORECAST_RULE
                                    ? rule
                                    : priced(point, Objects.requireNonNull(ruleSets.get(kind)))));
            // The network is kept even if no series uses it, since one that comes later may.
            OrderingPolicy ours = new OrderingPolicy(rules, Optional.of(network), levels, rule.prices());
            policies.add(StartingPrices.fromRealDays(
                    cluster, point, history, new ForecastPolicies(ours, baselines), settings.get(Training.SEED)));
        }
        return new Result(policies, learned.history(), learned.engine());
    }

    private List<RuleSetTuner.Calibration> calibrations() {
        return points.stream()
                .<RuleSetTuner.Calibration>map(point -> ruleSets -> PriceCalibration.ofRuleSets(point, ruleSets))
                .toList();
    }

    private List<List<PriceRange>> ranges(List<RuleSet> ruleSets) {
        return calibrations().stream().map(point -> point.of(ruleSets)).toList();
    }

    private static OrderingPolicy priced(Assortment assortment, List<RuleSet> ruleSets) {
        return OrderingPolicy.ofRules(ruleSets, PriceCalibration.ofRuleSets(assortment, ruleSets));
    }

    /** The rules of a kind, which are tuned now unless the checkpoints have them. */
    private List<RuleSet> tuned(
            RuleKind kind, Supplier<List<RuleSet>> tuning, TrainingListener listener, Optional<Path> checkpoints) {
        List<String> ids = ids();
        Optional<Path> file = checkpoints.map(folder -> folder.resolve(kind.id() + ".json"));
        try {
            if (file.filter(Files::exists).isPresent()) {
                return OrderingPolicyFile.read(file.get(), ids).ruleSets();
            }
        } catch (InvalidInputException e) {
            listener.warned(file.orElseThrow() + " is damaged. Its rules are tuned again, with the same result.");
        }
        listener.phaseStarted("Tuning " + kind.id());
        List<RuleSet> ruleSets = tuning.get();
        file.ifPresent(path -> {
            long start = System.nanoTime();
            OrderingPolicyFile.write(
                    path,
                    OrderingPolicy.ofRules(ruleSets, List.of()),
                    ids.stream().map(id -> Json.object().put("product", id)).toList(),
                    Map.of());
            listener.checkpointed(Duration.ofNanos(System.nanoTime() - start));
        });
        return ruleSets;
    }

    private List<String> ids() {
        return IntStream.range(0, first.size())
                .mapToObj(series -> first.series(series).name())
                .toList();
    }

    private PooledEnvironment environment(HistorySplit history, List<RuleSet> ruleSets, List<List<PriceRange>> ranges) {
        int[] sample = SeriesName.sample(input.sales().names(), MOST_SERIES);
        return new PooledEnvironment(
                history.only(sample),
                Arrays.stream(sample).mapToObj(ruleSets::get).toList(),
                ranges);
    }

    private Trainer learner() {
        // A budget in steps decides the rounds, unless they are stated too.
        Settings rounds = settings.find(Training.STEPS).isPresent()
                ? Settings.defaults()
                : Settings.defaults().with(Training.ITERATIONS, LearnerFactory.byEffort(settings, ROUNDS));
        return new Trainer(rounds.with(Training.LEARNING_RATE, LEARNING_RATE)
                .with(Training.HIDDEN_LAYERS, HIDDEN_LAYERS)
                .with(Training.PATHS, PATHS)
                .with(Training.PATH_STEPS, PATH_STEPS)
                .with(Training.TRACE, TRACE)
                .with(Training.ENTROPY, ENTROPY)
                .with(
                        settings.find(Training.NETWORKS).isPresent()
                                ? settings.with(Training.NETWORKS, Training.Networks.AUTO)
                                : settings)
                .with(Training.KEEP_RULES, false)
                .with(
                        Evaluator.PERIODS,
                        Math.min(
                                SNAPSHOT_PERIODS,
                                settings.find(Evaluator.PERIODS).orElse(SNAPSHOT_PERIODS))));
    }
}
