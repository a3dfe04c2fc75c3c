package io.cmdp4j.trainers;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.trainers.internal.Lagrangian;
import io.cmdp4j.trainers.internal.Learner;
import io.cmdp4j.trainers.internal.Prices;
import io.cmdp4j.trainers.internal.PrimalDual;
import io.cmdp4j.trainers.internal.ProjectedPrices;
import io.cmdp4j.trainers.internal.ScaledPrices;
import io.cmdp4j.trainers.internal.mixing.BaselineTuner;
import io.cmdp4j.trainers.internal.mixing.Landing;
import io.cmdp4j.trainers.internal.mixing.Party;
import io.cmdp4j.trainers.internal.neural.NeuralLearner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The phases of one training, in order. */
final class TrainingRun {
    /** How often training goes on, by a quarter of its rounds each time, while no mixture keeps the limits. */
    private static final int MOST_EXTENSIONS = 2;

    private final Problem problem;
    private final Settings settings;
    private final TrainingListener listener;
    private final Lagrangian lagrangian;
    private final long seed;
    private final int periods;

    TrainingRun(Problem problem, Settings settings, TrainingListener listener) {
        this.problem = problem;
        this.settings = settings;
        this.listener = listener;
        lagrangian = new Lagrangian(problem);
        seed = settings.get(Training.SEED);
        periods = settings.find(Evaluator.PERIODS).orElse(Evaluator.defaultPeriods(problem));
    }

    TrainingResult run() {
        Engine engine = NeuralLearner.engine(settings);
        Map<String, BaselineTuner.Tuned> baselines = tuneBaselines();
        Optional<BaselineTuner.Tuned> best = baselines.values().stream().reduce((simpler, richer) -> richer);

        Optional<Landing.Result> start =
                best.filter(tuned -> settings.get(Training.WARM_START)).map(BaselineTuner.Tuned::landed);
        List<Policy> guides = start.map(landed ->
                        landed.mixtures().stream().map(Mixture::likeliest).toList())
                .orElse(List.of());
        Learner learner = new NeuralLearner(problem, settings, engine, guides);
        int planned = settings.find(Training.ITERATIONS).orElse(NeuralLearner.defaultIterations(problem));
        PrimalDual loop = new PrimalDual(lagrangian, learner, prices(start), settings, planned);
        loop.runTo(planned, listener);

        boolean averages = settings.get(Training.OUTPUT) == Training.Output.AVERAGE;
        List<Mixture> policy = averages
                ? learner.average()
                : land(loop, learner, best.filter(tuned -> settings.get(Training.KEEP_RULES)));
        double[] shadowPrices = loop.meanPrices(averages ? 0 : loop.history().size() * 2 / 3);

        listener.phaseStarted("Evaluating on fresh random numbers");
        Map<String, TrainedPolicy> rules = new LinkedHashMap<>();
        baselines.forEach((id, tuned) ->
                rules.put(id, TrainedPolicy.of(problem, tuned.landed().mixtures())));
        Comparison comparison =
                Comparison.of(new Evaluator(problem, seed, periods), TrainedPolicy.of(problem, policy), rules);
        return new TrainingResult(comparison, shadowPrices, loop.history(), learner.description());
    }

    private Map<String, BaselineTuner.Tuned> tuneBaselines() {
        BaselineTuner tuner = new BaselineTuner(lagrangian, seed, periods);
        Map<String, BaselineTuner.Tuned> tuned = new LinkedHashMap<>();
        Optional<BaselineTuner.Tuned> simpler = Optional.empty();
        for (Baseline baseline : problem.baselines()) {
            listener.phaseStarted("Tuning " + baseline.id());
            simpler = Optional.of(tuner.tune(baseline, simpler));
            tuned.put(baseline.id(), simpler.get());
        }
        return tuned;
    }

    private Prices prices(Optional<Landing.Result> start) {
        Optional<double[]> values = start.filter(Landing.Result::feasible)
                .map(landed -> landed.prices().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
        return settings.get(Training.SCALED_STEPS)
                ? new ScaledPrices(lagrangian, values)
                : new ProjectedPrices(values.orElse(new double[lagrangian.limits()]), Double.POSITIVE_INFINITY);
    }

    private List<Mixture> land(PrimalDual loop, Learner learner, Optional<BaselineTuner.Tuned> rules) {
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
            Landing.Result landed = new Landing(lagrangian, Party.of(lagrangian, false), seed, periods).land(options);
            if (landed.feasible() || extensions == MOST_EXTENSIONS) {
                return landed.mixtures();
            }
            loop.runTo(loop.history().size() + extension, listener);
        }
    }
}
