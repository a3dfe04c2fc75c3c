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
import io.cmdp4j.trainers.internal.Lagrangian;
import io.cmdp4j.trainers.internal.Learner;
import io.cmdp4j.trainers.internal.Prices;
import io.cmdp4j.trainers.internal.PrimalDual;
import io.cmdp4j.trainers.internal.Recipe;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import io.cmdp4j.trainers.internal.exact.ExactSolver;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import io.cmdp4j.trainers.internal.exact.TabularRecipe;
import io.cmdp4j.trainers.internal.mixing.BaselineTuner;
import io.cmdp4j.trainers.internal.mixing.Gauge;
import io.cmdp4j.trainers.internal.mixing.Landing;
import io.cmdp4j.trainers.internal.mixing.Party;
import io.cmdp4j.trainers.internal.neural.NeuralRecipe;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The phases of one training, in order. */
final class TrainingRun {
    /** How often training goes on, by a quarter of its rounds each time, while no mixture keeps the limits. */
    private static final int MOST_EXTENSIONS = 2;

    private final Problem problem;
    private final Settings stated;
    private final TrainingListener listener;
    private final Lagrangian lagrangian;
    private final Training.Method method;
    private final long seed;
    private final int periods;

    TrainingRun(Problem problem, Settings stated, TrainingListener listener) {
        this.problem = problem;
        this.stated = stated;
        this.listener = listener;
        lagrangian = new Lagrangian(problem);
        method = stated.get(Training.METHOD);
        seed = stated.get(Training.SEED);
        periods = stated.find(Evaluator.PERIODS).orElse(Evaluator.defaultPeriods(problem));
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
            return () -> solve(solver);
        }
        Recipe recipe = method == Training.Method.TABULAR
                ? new TabularRecipe(lagrangian, stated)
                : new NeuralRecipe(lagrangian, stated);
        return () -> learn(recipe);
    }

    private TrainingResult solve(ExactSolver solver) {
        listener.phaseStarted("Solving exactly");
        ExactSolver.Optimum optimum = solver.solve(listener::phaseStarted);
        Map<String, TrainedPolicy> rules = rules(tuneBaselines(gauges(solver.isListed())));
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

    private TrainingResult learn(Recipe recipe) {
        Settings settings = recipe.settings();
        Gauge.Choice gauges = gauges(recipe.isExact());
        Map<String, BaselineTuner.Tuned> baselines = tuneBaselines(gauges);
        Optional<BaselineTuner.Tuned> best = baselines.values().stream().reduce((simpler, richer) -> richer);
        Optional<Landing.Result> start =
                best.filter(tuned -> settings.get(Training.WARM_START)).map(BaselineTuner.Tuned::landed);
        Learner learner = recipe.learner(start.map(landed ->
                        landed.mixtures().stream().map(Mixture::likeliest).toList())
                .orElse(List.of()));
        Prices prices =
                recipe.prices(start.filter(Landing.Result::feasible).map(landed -> Vectors.unboxed(landed.prices())));
        PrimalDual loop = new PrimalDual(lagrangian, learner, prices, settings);
        loop.runTo(settings.get(Training.ITERATIONS), listener);

        boolean averages =
                settings.get(Training.OUTPUT) == Training.Output.AVERAGE && !averageFallsShort(recipe, learner);
        List<Mixture> mixtures = averages
                ? learner.average()
                : land(loop, learner, gauges, best.filter(tuned -> settings.get(Training.KEEP_RULES)));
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

    private Map<String, BaselineTuner.Tuned> tuneBaselines(Gauge.Choice gauges) {
        BaselineTuner tuner = new BaselineTuner(lagrangian, gauges, seed, periods);
        Map<String, BaselineTuner.Tuned> tuned = new LinkedHashMap<>();
        Optional<BaselineTuner.Tuned> simpler = Optional.empty();
        for (Baseline baseline : problem.baselines()) {
            listener.phaseStarted("Tuning " + baseline.id());
            simpler = Optional.of(tuner.tune(baseline, simpler));
            tuned.put(baseline.id(), simpler.get());
        }
        return tuned;
    }

    private List<Mixture> land(
            PrimalDual loop, Learner learner, Gauge.Choice gauges, Optional<BaselineTuner.Tuned> rules) {
        int extension = Math.max(1, loop.history().size() / 4);
        for (int extensions = 0; ; extensions++) {
            listener.phaseStarted("Choosing the policies that keep the limits");
            List<List<Policy>> snapshots = learner.snapshots();
            List<List<List<Policy>>> options = IntStream.range(0, snapshots.size())
                    .mapToObj(product -> Stream.concat(
                                    snapshots.get(product).stream(),
                                    rules.stream().flatMap(tuned -> tuned.shortlists().get(product).stream()))
                            .map(List::of)
                            .toList())
                    .toList();
            Landing.Result landed =
                    new Landing(lagrangian, Party.of(lagrangian, false), gauges, seed, periods).land(options);
            if (landed.feasible() || extensions == MOST_EXTENSIONS) {
                return landed.mixtures();
            }
            loop.runTo(loop.history().size() + extension, listener);
        }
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

    private Map<String, TrainedPolicy> rules(Map<String, BaselineTuner.Tuned> baselines) {
        Map<String, TrainedPolicy> rules = new LinkedHashMap<>();
        baselines.forEach((id, tuned) ->
                rules.put(id, TrainedPolicy.of(problem, tuned.landed().mixtures())));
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
                    "Use the method " + (method == Training.Method.TABULAR ? "exact or " : "") + "neural.");
        }
    }
}
