package io.cmdp4j.trainers;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.Identity;
import io.cmdp4j.trainers.internal.Journal;
import io.cmdp4j.trainers.internal.Lagrangian;
import io.cmdp4j.trainers.internal.Learner;
import io.cmdp4j.trainers.internal.Prices;
import io.cmdp4j.trainers.internal.PrimalDual;
import io.cmdp4j.trainers.internal.Recipe;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import io.cmdp4j.trainers.internal.exact.ExactSolver;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import io.cmdp4j.trainers.internal.exact.TabularRecipe;
import io.cmdp4j.trainers.internal.linear.LinearRecipe;
import io.cmdp4j.trainers.internal.mixing.BaselineTuner;
import io.cmdp4j.trainers.internal.mixing.Choice;
import io.cmdp4j.trainers.internal.mixing.Gauge;
import io.cmdp4j.trainers.internal.mixing.Landing;
import io.cmdp4j.trainers.internal.mixing.Party;
import io.cmdp4j.trainers.internal.mixing.Tuning;
import io.cmdp4j.trainers.internal.neural.NeuralRecipe;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The phases of one training, in order. */
final class TrainingRun {
    /** How often training goes on, by a quarter of its rounds each time, while its snapshots lie on one side of the limits. */
    private static final int MOST_EXTENSIONS = 2;

    private final Problem problem;
    private final Settings stated;
    private final TrainingListener listener;
    private final Optional<Path> checkpoints;
    private final Lagrangian lagrangian;
    private final Training.Method method;
    private final long seed;
    private int periods;

    private record Tuned(Problem problem, Baseline baseline, Tuning tuning) {
        List<Mixture> mixtures() {
            return tuning.mixtures(problem, baseline);
        }

        List<Policy> rules(int product) {
            return tuning.rules(problem, baseline, product);
        }
    }

    TrainingRun(Problem problem, Settings stated, TrainingListener listener, Optional<Path> checkpoints) {
        this.checkpoints = checkpoints;
        this.problem = problem;
        this.stated = stated;
        this.listener = listener;
        lagrangian = new Lagrangian(problem);
        method = stated.get(Training.METHOD);
        seed = stated.get(Training.SEED);
        periods = stated.find(Evaluator.PERIODS).orElse(Recipe.byEffort(stated, Evaluator.defaultPeriods(problem)));
    }

    /** Throws if the method does not suit the problem or the machine. */
    void check() {
        explaining(this::prepare);
    }

    TrainingResult run() {
        return explaining(() -> prepare().get());
    }

    private Supplier<TrainingResult> prepare() {
        if (method == Training.Method.EXACT) {
            ExactSolver solver = new ExactSolver(lagrangian);
            Journal journal = journal(0);
            return () -> solve(solver, journal);
        }
        Recipe recipe =
                switch (method) {
                    case TABULAR -> new TabularRecipe(lagrangian, stated);
                    case LINEAR -> new LinearRecipe(lagrangian, stated);
                    default -> new NeuralRecipe(lagrangian, stated);
                };
        periods = recipe.settings().find(Evaluator.PERIODS).orElse(periods);
        Journal journal = journal(recipe.settings().get(Training.ITERATIONS));
        return () -> learn(recipe, journal);
    }

    private TrainingResult solve(ExactSolver solver, Journal journal) {
        listener.phaseStarted("Solving exactly");
        ExactSolver.Optimum optimum = solver.solve(listener::phaseStarted);
        Map<String, TrainedPolicy> rules = rules(tuneBaselines(gauges(solver.isListed()), journal));
        Comparison comparison = new Comparison(
                TrainedPolicy.of(problem, optimum.mixtures()),
                Evaluation.exact(problem, optimum.measures()),
                rules,
                Comparison.exactly(problem, evaluator()));
        return new TrainingResult(
                comparison,
                optimum.prices(),
                List.of(),
                optimum.route(),
                Optional.of(optimum.bound()),
                conflicts(comparison));
    }

    private TrainingResult learn(Recipe recipe, Journal journal) {
        recipe.hints().forEach(listener::warned);
        Settings settings = recipe.settings();
        Gauge.Choice gauges = gauges(recipe.isExact());
        List<Tuned> baselines = tuneBaselines(gauges, journal);
        Optional<Tuned> richest = baselines.stream().reduce((simpler, richer) -> richer);
        Optional<Tuned> start = richest.filter(tuned -> settings.get(Training.WARM_START));
        Learner learner = recipe.learner(start.map(tuned ->
                        tuned.mixtures().stream().map(Mixture::likeliest).toList())
                .orElse(List.of()));
        Prices prices = recipe.prices(start.map(tuned -> tuned.tuning().choice())
                .filter(Choice::feasible)
                .map(choice -> Vectors.unboxed(choice.prices())));
        PrimalDual loop = new PrimalDual(lagrangian, learner, prices, settings);
        journal.follow(loop);
        journal.runTo(settings.get(Training.ITERATIONS));

        boolean averages =
                settings.get(Training.OUTPUT) == Training.Output.AVERAGE && !averageFallsShort(recipe, learner);
        Supplier<List<List<List<Policy>>>> options =
                () -> options(learner, richest.filter(tuned -> settings.get(Training.KEEP_RULES)));
        List<Mixture> mixtures = averages
                ? learner.average()
                : journal.choice(() -> land(loop, journal, recipe, options)).mixtures(options.get());
        double[] shadowPrices = loop.meanPrices(averages ? 0 : loop.history().size() * 2 / 3);

        listener.phaseStarted(recipe.isExact() ? "Evaluating" : "Evaluating on fresh random numbers");
        TrainedPolicy policy = TrainedPolicy.of(problem, mixtures);
        Comparison comparison = recipe.isExact()
                ? Comparison.exact(problem, evaluator(), policy, rules(baselines))
                : Comparison.of(evaluator(), policy, rules(baselines));
        return new TrainingResult(
                comparison,
                Vectors.boxed(shadowPrices),
                loop.history(),
                learner.description(),
                Optional.empty(),
                conflicts(comparison));
    }

    /** The average nears a limit from outside as often as not. Only a user who set the paper's steps wants that. */
    private boolean averageFallsShort(Recipe recipe, Learner learner) {
        return stated.find(Training.OUTPUT).isEmpty()
                && recipe.settings().get(Training.SCALED_STEPS)
                && !ExactMeasures.of(problem, learner.average())
                        .map(Evaluation::meetsAllLimits)
                        .orElse(true);
    }

    private List<Tuned> tuneBaselines(Gauge.Choice gauges, Journal journal) {
        BaselineTuner tuner = new BaselineTuner(lagrangian, gauges, seed, periods);
        List<Tuned> tuned = new ArrayList<>();
        for (Baseline baseline : problem.baselines()) {
            IntFunction<List<Policy>> simpler =
                    tuned.isEmpty() ? product -> List.of() : tuned.get(tuned.size() - 1)::rules;
            tuned.add(new Tuned(problem, baseline, journal.tuning(baseline, () -> {
                listener.phaseStarted("Tuning " + baseline.id());
                return tuner.tune(baseline, simpler);
            })));
        }
        return tuned;
    }

    /** For each product, its snapshots and then its rules. */
    private static List<List<List<Policy>>> options(Learner learner, Optional<Tuned> rules) {
        List<List<Policy>> snapshots = learner.snapshots();
        return IntStream.range(0, snapshots.size())
                .mapToObj(product -> Stream.concat(
                                snapshots.get(product).stream(),
                                rules.stream().flatMap(tuned -> tuned.rules(product).stream()))
                        .map(List::of)
                        .toList())
                .toList();
    }

    private Choice land(PrimalDual loop, Journal journal, Recipe recipe, Supplier<List<List<List<Policy>>>> options) {
        int planned = recipe.settings().get(Training.ITERATIONS);
        for (int extensions = 0; ; extensions++) {
            int rounds = planned + extensions * Math.max(1, planned / 4);
            // A resumed loop that is further on has already failed here.
            if (loop.history().size() <= rounds || extensions == MOST_EXTENSIONS) {
                journal.runTo(rounds);
                listener.phaseStarted("Choosing the policies that keep the limits");
                Choice choice = new Landing(
                                lagrangian, Party.of(lagrangian, false), gauges(recipe.isExact()), seed, periods)
                        .land(options.get());
                if ((choice.feasible() && !isOneSided(choice, loop)) || extensions == MOST_EXTENSIONS) {
                    return choice;
                }
            }
        }
    }

    /** No limit binds in the choice, though the loop had to price one: its snapshots all lie on the safe side. */
    private static boolean isOneSided(Choice choice, PrimalDual loop) {
        return choice.prices().stream().allMatch(price -> price == 0)
                && Arrays.stream(loop.meanPrices(loop.history().size() / 2)).anyMatch(price -> price > 0);
    }

    private Journal journal(int planned) {
        return new Journal(checkpoints, () -> Identity.of(problem, stated), planned, listener);
    }

    /** Where limits are missed and the model is small enough to tell, those that no policy could keep. */
    private List<Conflict> conflicts(Comparison comparison) {
        if (comparison.evaluation().meetsAllLimits()) {
            return List.of();
        }
        try {
            ExactSolver solver = new ExactSolver(lagrangian);
            return solver.isLight() || method == Training.Method.EXACT ? solver.conflicts() : List.of();
        } catch (OutOfReachException e) {
            return List.of();
        }
    }

    private Gauge.Choice gauges(boolean exact) {
        Gauge gauge = (environment, policy) -> Sample.exact(ExactMeasures.of(environment, problem.criterion(), policy));
        return exact ? simulation -> gauge : Gauge.Choice.SIMULATED;
    }

    private Map<String, TrainedPolicy> rules(List<Tuned> baselines) {
        Map<String, TrainedPolicy> rules = new LinkedHashMap<>();
        baselines.forEach(tuned -> rules.put(tuned.baseline().id(), TrainedPolicy.of(problem, tuned.mixtures())));
        return rules;
    }

    private Evaluator evaluator() {
        return new Evaluator(problem, seed, periods);
    }

    private <T> T explaining(Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfReachException e) {
            throw e.explained(
                    "The method " + Words.lowerCase(method) + " cannot solve this",
                    "Use the method " + (method == Training.Method.TABULAR ? "exact, " : "") + "neural or linear.");
        }
    }
}
