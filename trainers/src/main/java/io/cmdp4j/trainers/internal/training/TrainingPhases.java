package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Conflict;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.ExactSolver;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.learner.Prices;
import io.cmdp4j.trainers.internal.learner.Source;
import io.cmdp4j.trainers.internal.selection.BaselineTuner;
import io.cmdp4j.trainers.internal.selection.MixtureSelector;
import io.cmdp4j.trainers.internal.selection.MixtureWeights;
import io.cmdp4j.trainers.internal.selection.Precision;
import io.cmdp4j.trainers.internal.selection.ProductGroups;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.PolicySelection;
import io.cmdp4j.trainers.internal.workers.Shard;
import io.cmdp4j.trainers.internal.workers.Shards;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The phases of a training, in order: tune the baselines, run the loop, choose the mixture, evaluate. */
final class TrainingPhases {
    /** How often training goes on, by a quarter each time, while its snapshots do not surround the limits. */
    private static final int MOST_EXTENSIONS = 2;

    /** It goes on from the prices that the choice asks for, as far as they lie within this factor of its own. */
    private static final double LARGEST_PRICE_MOVE = 1.5;

    /** The share of each limit by which the last try aims inside it. */
    private static final double LAST_SLACK = 0.1;
    /** Training on under other limits takes this share of the rounds. It skips the start, in which the guide acts. */
    private static final double FOLLOW_UP_SHARE = 0.2;
    /** Looking for conflicts among more products would take longer than training them. */
    private static final int MOST_PRODUCTS_FOR_CONFLICTS = 200;

    private final LearnerFactory factory;
    private final Settings settings;
    private final Workers workers;
    private final boolean followsUp;
    private final Precision precision;
    private final Map<Integer, BaselineTuner> tuners = new HashMap<>();

    /** A training that {@code followsUp} keeps what its tuners have tried. */
    TrainingPhases(LearnerFactory factory, Workers workers, boolean followsUp) {
        this.factory = factory;
        this.workers = workers;
        this.followsUp = followsUp;
        settings = factory.settings();
        precision = new Precision(settings.get(Evaluator.PERIODS), factory.source());
    }

    /** Trains from the start, if there is one, and else from the richest baseline. */
    TrainingResult train(Lagrangian lagrangian, Optional<Start> start, Checkpointer checkpointer) {
        factory.hints().forEach(checkpointer.listener()::warned);
        TunedBaselines baselines = tune(lagrangian, checkpointer);
        boolean warm = settings.get(Training.WARM_START);
        String engine = start(
                workers,
                start.map(Start::guides)
                        .or(() -> baselines.richestChosenPolicies().filter(any -> warm))
                        .orElse(null));
        Prices prices = factory.prices(
                start.flatMap(Start::prices).or(() -> baselines.richestPrices().filter(tuned -> warm)));
        return learn(
                lagrangian,
                baselines,
                prices,
                new RoundHistory(factory, settings, lagrangian.problem(), 0),
                engine,
                checkpointer);
    }

    /** Trains on from an earlier result, under limits that differ in their values alone. */
    TrainingResult followUp(Lagrangian lagrangian, TrainingResult earlier, Checkpointer checkpointer) {
        TunedBaselines baselines = tune(lagrangian, checkpointer);
        Prices prices = factory.prices(baselines
                .richestPrices()
                .filter(tuned -> settings.get(Training.WARM_START))
                .or(() -> Optional.of(Vectors.unboxed(earlier.shadowPrices()))));
        int rounds = (int) Math.ceil(FOLLOW_UP_SHARE * settings.get(Training.ITERATIONS));
        int skipped = (rounds + 1) / 2;
        RoundHistory history = new RoundHistory(
                factory, settings.with(Training.ITERATIONS, rounds + skipped), lagrangian.problem(), skipped);
        return learn(lagrangian, baselines, prices, history, earlier.engine(), checkpointer);
    }

    private TunedBaselines tune(Lagrangian lagrangian, Checkpointer checkpointer) {
        Shards<Shard> stoppable = workers.checkedBy(checkpointer::stopIfAsked);
        return TunedBaselines.tune(
                lagrangian,
                workers,
                index -> tuners.computeIfAbsent(index, key -> new BaselineTuner(lagrangian, stoppable, key, precision)),
                followsUp,
                checkpointer);
    }

    private static String start(Workers workers, @Nullable PolicySelection guides) {
        return workers.run(Shards.Effect.RESETS, shard -> List.of(shard.start(Optional.ofNullable(guides))))
                .get(0);
    }

    private TrainingResult learn(
            Lagrangian lagrangian,
            TunedBaselines baselines,
            Prices prices,
            RoundHistory history,
            String engine,
            Checkpointer checkpointer) {
        Problem problem = lagrangian.problem();
        List<Integer> outdated = history.continues() ? snapshotCounts() : Collections.nCopies(lagrangian.products(), 0);
        PrimalDual loop = new PrimalDual(lagrangian, workers, prices, history, checkpointer);
        loop.run(0, new double[lagrangian.limits()]);
        checkpointer.endedAfter(history.planned());

        boolean averages = settings.get(Training.OUTPUT) == Training.Output.AVERAGE
                && factory.accepts(() -> workers.policy(problem, PolicySelection.AVERAGE));
        Supplier<List<List<Candidate>>> options = () -> options(outdated, baselines);
        Optional<MixtureWeights> choice = averages
                ? Optional.empty()
                : Optional.of(
                        checkpointer.choice(() -> select(lagrangian, loop, prices, history, options, checkpointer)));
        PolicySelection selection = choice.<PolicySelection>map(weights -> weights.among(options.get()))
                .orElse(PolicySelection.AVERAGE);

        checkpointer
                .listener()
                .phaseStarted(
                        factory.source() == Source.EXACT
                                ? "Evaluating"
                                : factory.source() == Source.LOG
                                        ? "Evaluating on the held-out rows"
                                        : "Evaluating on fresh random numbers");
        TrainedPolicy policy = workers.policy(problem, selection);
        Comparison comparison = factory.isExact()
                ? Comparison.exact(
                        problem,
                        new Evaluator(problem, settings.get(Training.SEED), precision.periods()),
                        policy,
                        baselines.policies(problem))
                : new Comparison(
                        policy,
                        workers.evaluate(problem, selection, precision.periods()),
                        baselines.policies(problem),
                        baselines.evaluations(problem, workers, precision.periods()));
        return new FinishedTraining(
                comparison,
                shadowPrices(history.meanPrices(averages ? 0 : history.size() * 2 / 3), choice),
                List.copyOf(history.rounds()),
                engine,
                Optional.empty(),
                comparison.evaluation().meetsAllLimits() ? List.of() : conflicts(lagrangian),
                ResultWarnings.of(problem, comparison, false, settings.get(Training.SEED)));
    }

    /**
     * On a log the prices of training follow rough estimates, and the blend's follow the best there are. But the blend
     * sees no price where no snapshot lies beyond a limit.
     */
    private List<Double> shadowPrices(double[] trained, Optional<MixtureWeights> choice) {
        return Vectors.boxed(Vectors.of(
                trained.length,
                limit -> choice.filter(weights -> factory.source() == Source.LOG && weights.feasible())
                        .map(weights -> weights.prices().get(limit))
                        .filter(price -> price > 0)
                        .orElse(trained[limit])));
    }

    /** For each product, its new snapshots and then its rules. */
    private List<List<Candidate>> options(List<Integer> outdated, TunedBaselines baselines) {
        List<Integer> counts = snapshotCounts();
        return IntStream.range(0, counts.size())
                .mapToObj(product -> Stream.<Candidate>concat(
                                IntStream.range(outdated.get(product), counts.get(product))
                                        .mapToObj(Candidate.Snapshot::new),
                                baselines.richestRules(product).stream()
                                        .filter(rule -> settings.get(Training.KEEP_RULES)))
                        .toList())
                .toList();
    }

    private List<Integer> snapshotCounts() {
        return workers.run(Shards.Effect.NONE, shard -> shard.map(shard::snapshotCount));
    }

    private MixtureWeights select(
            Lagrangian lagrangian,
            PrimalDual loop,
            Prices prices,
            RoundHistory history,
            Supplier<List<List<Candidate>>> options,
            Checkpointer checkpointer) {
        ProductGroups groups = new ProductGroups(lagrangian, workers.checkedBy(checkpointer::stopIfAsked), false);
        double[] bounds = lagrangian.bounds();
        for (int extensions = 0; ; extensions++) {
            int extra = extensions * Math.max(1, history.planned() / 4);
            // A resumed loop that is further on has already failed here.
            if (history.size() <= history.planned() + extra || extensions == MOST_EXTENSIONS) {
                // The last try aims well inside the limits, since a policy with room to spare lets a blend keep them.
                boolean last = extensions == MOST_EXTENSIONS;
                loop.run(extra, Vectors.of(bounds.length, limit -> last ? Math.abs(bounds[limit]) * LAST_SLACK : 0));
                checkpointer.listener().phaseStarted("Choosing the policies that keep the limits");
                MixtureSelector.Selection selection =
                        new MixtureSelector(groups, bounds, precision).select(options.get(), true);
                MixtureWeights choice = selection.weights();
                double[] trained = history.meanPrices(history.size() / 2);
                Optional<double[]> wanted = selection.pricesWanted(trained);
                // Under episodes some snapshots are from before there were prices, so not all lie on the safe side.
                boolean oneSided = !lagrangian.problem().criterion().isEpisodic() && choice.isOneSided(trained);
                if (last
                        || !factory.mayExtend()
                        || (choice.feasible() && (extensions > 0 || (wanted.isEmpty() && !oneSided)))) {
                    return selection.last().get();
                }
                wanted.ifPresent(target -> prices.scale(Vectors.of(
                        trained.length,
                        limit -> trained[limit] > 0
                                ? Vectors.clamp(
                                        target[limit] / trained[limit], 1 / LARGEST_PRICE_MOVE, LARGEST_PRICE_MOVE)
                                : 1)));
            }
        }
    }

    private static List<Conflict> conflicts(Lagrangian lagrangian) {
        return lagrangian.products() > MOST_PRODUCTS_FOR_CONFLICTS
                ? List.of()
                : FinishedTraining.conflicts(() -> {
                    ExactSolver solver = new ExactSolver(lagrangian);
                    return solver.isLight() ? solver.conflicts() : List.of();
                });
    }
}
