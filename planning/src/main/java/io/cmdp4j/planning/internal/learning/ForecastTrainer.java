package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.planning.internal.job.ForecastInput;
import io.cmdp4j.planning.internal.policy.ForecastPolicies;
import io.cmdp4j.planning.internal.policy.LevelRange;
import io.cmdp4j.planning.internal.policy.OrderNetwork;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.policy.OrderingPolicyFile;
import io.cmdp4j.planning.internal.policy.RuleKind;
import io.cmdp4j.planning.internal.policy.RuleSet;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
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
    private static final double TRACE = 0.5;
    private static final double ENTROPY = 0.3;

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

    /** A trainer for problems that differ in their limits' values alone. Throws if the job does not suit. */
    public ForecastTrainer(ForecastInput input, Settings settings, List<Problem> problems) {
        this.input = input;
        this.settings = settings;
        points = problems.stream()
                .map(problem -> new Assortment(problem, input.terms()))
                .toList();
        first = points.get(0);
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
        if (settings.get(Training.OUTPUT) != Training.Output.BEST || !settings.get(Training.FEATURES)) {
            throw new InvalidInputException("training has output: average or features: false, but a forecast is "
                    + "followed by one network that sees its features. Leave them out" + remedy);
        }
        // Fails now if the engine or the device is not to be had.
        new Trainer(settings).check(first.problem().only(first.name(0)::equals));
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
        HistorySplit history = HistorySplit.of(first, input);
        learner()
                .checkpointingIn(checkpoints)
                .check(environment(
                                Parallel.map(first.size(), history::fitting),
                                OrderingPolicyFile.read(file, ids()).ruleSets())
                        .problem());
    }

    /** Trains, from the folder's checkpoints if there are any. */
    public Result train(TrainingListener listener, Optional<Path> checkpoints) {
        HistorySplit history = HistorySplit.of(first, input);
        List<TrainingDays> days = Parallel.map(first.size(), history::fitting);
        Map<RuleKind, List<RuleSet>> ruleSets = new EnumMap<>(RuleKind.class);
        for (RuleKind kind : RuleKind.values()) {
            if (kind == RuleKind.FORECAST_RULE || input.baselines().contains(kind)) {
                IntFunction<TrainingDays> own = kind == RuleKind.FORECAST_RULE ? days::get : history::recent;
                ruleSets.put(kind, tuned(kind, own, listener, checkpoints));
            }
        }
        List<RuleSet> ruleRuleSets = Objects.requireNonNull(ruleSets.get(RuleKind.FORECAST_RULE));
        listener.phaseStarted("Training one network for all series and prices");
        Trainer learner = learner().watchedBy(new Listeners(List.of(listener), false));
        TrainingResult learned = checkpoints
                .map(learner::checkpointingIn)
                .orElse(learner)
                .train(environment(days, ruleRuleSets).problem());
        NetworkPolicy best = (NetworkPolicy) learned.policy().mixtures().get(0).likeliest();
        OrderNetwork network =
                new OrderNetwork(new NetworkPolicy(best.encoder(), best.network(), true, ActionMask.ALL));

        listener.phaseStarted("Choosing between the network and the rule, on days that neither was fitted on");
        List<ForecastPolicies> policies = new ArrayList<>();
        for (Assortment point : points) {
            OrderingPolicy rule = priced(point, ruleRuleSets);
            List<LevelRange> levels = Parallel.map(
                    point.size(),
                    series -> !settings.get(Training.KEEP_RULES)
                                    || NetworkChoice.beatsRule(point, rule, network, history, series, settings)
                            ? NetworkChoice.levels(days.get(series))
                            : LevelRange.NONE);
            Map<String, OrderingPolicy> baselines = new LinkedHashMap<>();
            input.baselines()
                    .forEach(kind ->
                            baselines.put(kind.id(), priced(point, Objects.requireNonNull(ruleSets.get(kind)))));
            OrderingPolicy ours = levels.stream().allMatch(LevelRange::isEmpty)
                    ? rule
                    : new OrderingPolicy(ruleRuleSets, Optional.of(network), levels, rule.prices());
            policies.add(new ForecastPolicies(ours, baselines)
                    .map(policy ->
                            PriceCalibration.startedFromRealDays(point, history, policy, settings.get(Training.SEED))));
        }
        return new Result(policies, learned.history(), learned.engine());
    }

    private static OrderingPolicy priced(Assortment assortment, List<RuleSet> ruleSets) {
        return OrderingPolicy.ofRules(ruleSets, PriceCalibration.ofRuleSets(assortment, ruleSets));
    }

    /** The rules of a kind, which are tuned now unless the checkpoints have them. */
    private List<RuleSet> tuned(
            RuleKind kind, IntFunction<TrainingDays> days, TrainingListener listener, Optional<Path> checkpoints) {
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
        List<RuleSet> ruleSets = RuleSetTuner.tune(kind, points, days, settings);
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
        return IntStream.range(0, first.size()).mapToObj(first::name).toList();
    }

    private PooledEnvironment environment(List<TrainingDays> days, List<RuleSet> ruleSets) {
        return new PooledEnvironment(
                first,
                days,
                ruleSets,
                points.stream()
                        .map(point -> PriceCalibration.ofRuleSets(point, ruleSets))
                        .toList());
    }

    private Trainer learner() {
        return new Trainer(Settings.defaults()
                .with(Training.ITERATIONS, LearnerFactory.byEffort(settings, ROUNDS))
                .with(Training.LEARNING_RATE, LEARNING_RATE)
                .with(Training.HIDDEN_LAYERS, HIDDEN_LAYERS)
                .with(Training.TRACE, TRACE)
                .with(Training.ENTROPY, ENTROPY)
                .with(settings)
                .with(Training.KEEP_RULES, false)
                .with(
                        Evaluator.PERIODS,
                        Math.min(
                                SNAPSHOT_PERIODS,
                                settings.find(Evaluator.PERIODS).orElse(SNAPSHOT_PERIODS))));
    }
}
