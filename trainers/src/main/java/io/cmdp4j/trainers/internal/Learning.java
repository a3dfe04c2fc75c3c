package io.cmdp4j.trainers.internal;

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
import io.cmdp4j.trainers.internal.mixing.BaselineTuner;
import io.cmdp4j.trainers.internal.mixing.Choice;
import io.cmdp4j.trainers.internal.mixing.Landing;
import io.cmdp4j.trainers.internal.mixing.Parties;
import io.cmdp4j.trainers.internal.mixing.Precision;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Selection;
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
final class Learning {
    /** How often training goes on, by a quarter of its rounds each time, while its snapshots lie on one side of the limits. */
    private static final int MOST_EXTENSIONS = 2;
    /** Training on under other limits takes this share of the rounds. Its schedule skips the start, in which the guide acts. */
    private static final double FOLLOW_UP_SHARE = 0.2;
    /** Looking for conflicts among more products would take longer than training them. */
    private static final int MOST_PRODUCTS_FOR_CONFLICTS = 200;

    private final Recipe recipe;
    private final Settings settings;
    private final Workers workers;
    private final boolean followsUp;
    private final Precision precision;
    private final Map<Integer, BaselineTuner> tuners = new HashMap<>();

    /** A training that {@code followsUp} keeps what its tuners have tried. */
    Learning(Recipe recipe, Workers workers, boolean followsUp) {

        this.recipe = recipe;
        this.workers = workers;
        this.followsUp = followsUp;
        settings = recipe.settings();
        precision = new Precision(settings.get(Evaluator.PERIODS), recipe.isExact());
    }

    TrainingResult train(Lagrangian lagrangian, Journal journal) {
        recipe.hints().forEach(journal.listener()::warned);
        Baselines baselines = tune(lagrangian, journal);
        boolean warm = settings.get(Training.WARM_START);
        String engine = start(workers, warm ? baselines.richestPicks().orElse(null) : null);
        Prices prices = recipe.prices(baselines.richestPrices().filter(tuned -> warm));
        return learn(lagrangian, baselines, prices, new History(settings, lagrangian.limits(), 0), engine, journal);
    }

    /** Trains on from an earlier result, under limits that differ in their values alone. */
    TrainingResult followUp(Lagrangian lagrangian, TrainingResult earlier, Journal journal) {
        Baselines baselines = tune(lagrangian, journal);
        Prices prices = recipe.prices(baselines
                .richestPrices()
                .filter(tuned -> settings.get(Training.WARM_START))
                .or(() -> Optional.of(Vectors.unboxed(earlier.shadowPrices()))));
        int rounds = (int) Math.ceil(FOLLOW_UP_SHARE * settings.get(Training.ITERATIONS));
        int skipped = (rounds + 1) / 2;
        History history =
                new History(settings.with(Training.ITERATIONS, rounds + skipped), lagrangian.limits(), skipped);
        return learn(lagrangian, baselines, prices, history, earlier.engine(), journal);
    }

    private Baselines tune(Lagrangian lagrangian, Journal journal) {
        return Baselines.tune(
                lagrangian,
                workers,
                index -> tuners.computeIfAbsent(index, key -> new BaselineTuner(lagrangian, workers, key, precision)),
                followsUp,
                journal);
    }

    private static String start(Workers workers, @Nullable Selection guides) {
        return workers.run(Workers.Effect.RESETS, shard -> List.of(shard.start(Optional.ofNullable(guides))))
                .get(0);
    }

    private TrainingResult learn(
            Lagrangian lagrangian,
            Baselines baselines,
            Prices prices,
            History history,
            String engine,
            Journal journal) {
        Problem problem = lagrangian.problem();
        List<Integer> outdated = history.continues() ? snapshotCounts() : Collections.nCopies(lagrangian.products(), 0);
        journal.follow(new PrimalDual(lagrangian, workers, prices, history));
        journal.runTo(history.planned());

        boolean averages = settings.get(Training.OUTPUT) == Training.Output.AVERAGE
                && recipe.accepts(() -> workers.policy(Selection.AVERAGE));
        Supplier<List<List<Candidate>>> options = () -> options(outdated, baselines);
        Selection selection = averages
                ? Selection.AVERAGE
                : journal.choice(() -> land(lagrangian, history, options, journal))
                        .among(options.get());

        journal.listener().phaseStarted(recipe.isExact() ? "Evaluating" : "Evaluating on fresh random numbers");
        TrainedPolicy policy = workers.policy(selection);
        Comparison comparison = recipe.isExact()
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
        return new Findings(
                comparison,
                Vectors.boxed(history.meanPrices(averages ? 0 : history.size() * 2 / 3)),
                List.copyOf(history.rounds()),
                engine,
                Optional.empty(),
                comparison.evaluation().meetsAllLimits() ? List.of() : conflicts(lagrangian));
    }

    /** For each product, its new snapshots and then its rules. */
    private List<List<Candidate>> options(List<Integer> outdated, Baselines baselines) {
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
        return workers.run(Workers.Effect.NONE, shard -> shard.map(shard::snapshotCount));
    }

    private Choice land(
            Lagrangian lagrangian, History history, Supplier<List<List<Candidate>>> options, Journal journal) {
        for (int extensions = 0; ; extensions++) {
            int rounds = history.planned() + extensions * Math.max(1, history.planned() / 4);
            // A resumed loop that is further on has already failed here.
            if (history.size() <= rounds || extensions == MOST_EXTENSIONS) {
                journal.runTo(rounds);
                journal.listener().phaseStarted("Choosing the policies that keep the limits");
                Choice choice = new Landing(new Parties(lagrangian, workers, false), lagrangian.bounds(), precision)
                        .land(options.get());
                if ((choice.feasible() && !choice.isOneSided(history.meanPrices(history.size() / 2)))
                        || extensions == MOST_EXTENSIONS) {
                    return choice;
                }
            }
        }
    }

    private static List<Conflict> conflicts(Lagrangian lagrangian) {
        return lagrangian.products() > MOST_PRODUCTS_FOR_CONFLICTS
                ? List.of()
                : Findings.conflicts(() -> {
                    ExactSolver solver = new ExactSolver(lagrangian);
                    return solver.isLight() ? solver.conflicts() : List.of();
                });
    }
}
