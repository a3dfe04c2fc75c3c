package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.PathBatch;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.StratifiedDraws;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One product's energy, and the paths on which its policy is evaluated. */
final class LinearAgent {
    private static final int MOST_TERMS = 40;
    private static final int GROUP = 16;

    private static final int PILOT_PERIODS = 128;
    /** Without a forecast, about so many steps are tried to score the actions of one state. */
    private static final int STEPS_PER_STATE = 256;
    /** With scaled steps the energy tends to Q times this, per spread of the cost, at first and at last. */
    private static final double FIRST_SHARPNESS = 10;

    private static final double LAST_SHARPNESS = 200;
    /** Snapshots are also taken at these multiples of the prices, so that some lie on each side of the limits. */
    private static final double[] PRICE_FACTORS = {0.7, 0.85, 1.2, 1.5};

    private final Environment environment;
    private final Settings settings;
    private final double discount;
    private final int objective;
    private final Optional<Policy> guide;
    /** Groups of paths, each with random numbers of its own, so that threads can share them. */
    private final List<PathBatch> groups;

    private final Basis basis;
    private final double[][] scenarios;
    private final double[] energy;
    /** By measure: a running mean of its value's weights. */
    private final double[][] values;
    /** Each an energy, and then 1 if it is greedy. */
    private final List<double[]> snapshots = new ArrayList<>();

    LinearAgent(Problem problem, Environment environment, Settings settings, Optional<Policy> guide) {
        this.environment = environment;
        this.settings = settings;
        this.guide = guide;
        discount = problem.criterion().discount();
        objective = problem.measureIndex(problem.objective());
        int paths = settings.get(Training.PATHS);
        int group = paths % GROUP == 0 ? GROUP : StratifiedDraws.TEAM;
        groups = Stream.generate(() -> new PathBatch(environment, group))
                .limit(paths / group)
                .toList();
        RandomStream random = stream("start", 0);
        List<double[]> seen = new ArrayList<>();
        groups.forEach(own -> walk(
                own,
                guide.orElse(new RandomPolicy(environment)),
                PILOT_PERIODS,
                environment.forecast().isPresent() ? 0 : settings.get(Training.EXPLORATION),
                random,
                (state, action) -> seen.add(state.clone())));
        boolean forecast = environment.forecast().isPresent();
        List<Feature> features = forecast || !settings.get(Training.FEATURES)
                ? Feature.each(environment.stateNames().size())
                : environment.features();
        basis = Basis.of(Encoder.fit(features, seen), settings.get(Training.BASIS) == Training.Basis.CUBIC, MOST_TERMS);
        int affordable = STEPS_PER_STATE / environment.actionNames().size();
        int count = forecast ? 0 : environment.drawCount() == 0 ? 1 : Math.max(12, Math.min(48, affordable));
        scenarios = Lookahead.scenarios(count, environment.drawCount(), random);
        values = new double[environment.measureNames().size()][basis.size()];
        energy = new double[values.length + basis.size()];
    }

    /** Evaluates the policy by LSTD, and adds η·Q to its energy. */
    MeasureEstimate step(Step step, double[] weights) {
        Policy policy = step.index() == 0 && guide.isPresent() ? guide.get() : policy(energy, false);
        int periods = settings.get(Training.PATH_STEPS);
        Transitions seen = new Transitions(environment, basis, discount, settings.get(Training.PATHS) * periods);
        // Half of the paths stray now and then, or the value would be fitted only where the policy already goes.
        int firstExploring = scenarios.length == 0 ? groups.size() : (groups.size() + 1) / 2;
        Parallel.forEach(groups.size(), group -> {
            RandomStream random = stream("training " + group, step.index());
            PathBatch paths = groups.get(group);
            walk(
                    paths,
                    policy,
                    periods,
                    group < firstExploring ? 0 : settings.get(Training.EXPLORATION),
                    random,
                    seen.recorder(group * paths.count() * periods, random));
        });
        improve(step, weights, seen.solve(), Vectors.deviation(seen.weighted(weights)));
        return seen.estimate(firstExploring * groups.get(0).count() * periods);
    }

    private void improve(Step step, double[] weights, double[][] solution, double costSpread) {
        double forgetting = settings.get(Training.ENTROPY);
        double[][] fresh = IntStream.range(0, values.length)
                .mapToObj(measure -> Vectors.of(basis.size(), term -> solution[1 + term][measure]))
                .toArray(double[][]::new);
        double size = step.size();
        if (settings.get(Training.SCALED_STEPS)) {
            double sharpness = FIRST_SHARPNESS * Math.pow(LAST_SHARPNESS / FIRST_SHARPNESS, step.progress());
            double share = step.index() == 0 ? 1 : Math.max(forgetting, 0.02);
            size *= share * sharpness / Math.max(costSpread, 1e-2 * Math.sqrt(Vectors.dot(weights, weights)));
        }
        double[] addition = actionValue(fresh, weights);
        if (Double.isFinite(size * Vectors.dot(addition, addition))) {
            Vectors.addScaled(energy, -forgetting, energy);
            Vectors.addScaled(energy, size, addition);
            double share = Math.max(0.1, 1.0 / (1 + step.index()));
            for (int measure = 0; measure < values.length; measure++) {
                Vectors.addScaled(values[measure], -share, values[measure]);
                Vectors.addScaled(values[measure], share, fresh[measure]);
            }
        }
    }

    /** Q as an energy: the measures' weights, and then γ times the weighted value of each term. */
    private double[] actionValue(double[][] byMeasure, double[] weights) {
        double[] ofTerms = new double[basis.size()];
        IntStream.range(0, weights.length)
                .forEach(measure -> Vectors.addScaled(ofTerms, discount * weights[measure], byMeasure[measure]));
        return Vectors.joined(weights, ofTerms);
    }

    void snapshot(boolean greedy) {
        snapshots.add(Vectors.joined(energy, new double[] {greedy ? 1 : 0}));
    }

    /** LSTD gives each measure's value apart, so the greedy policy at other prices costs nothing to make. */
    void snapshotAtOtherPrices(double[] weights) {
        for (double factor : PRICE_FACTORS) {
            double[] scaled =
                    Vectors.of(weights.length, measure -> weights[measure] * (measure == objective ? 1 : factor));
            if (!Arrays.equals(scaled, weights)) {
                snapshots.add(Vectors.joined(actionValue(values, scaled), new double[] {1}));
            }
        }
    }

    List<Policy> snapshots() {
        return snapshots.stream()
                .map(kept -> policy(Arrays.copyOf(kept, energy.length), kept[energy.length] > 0))
                .toList();
    }

    void persist(CheckpointStore store) {
        IntStream.range(0, groups.size()).forEach(group -> groups.get(group).persist(store.within("paths." + group)));
        store.keep("energy", energy);
        store.keep("values", values);
        store.keep("snapshots", snapshots, energy.length + 1);
    }

    private void walk(
            PathBatch paths,
            Policy policy,
            int periods,
            double straying,
            RandomStream random,
            ObjIntConsumer<double[]> visitor) {
        Policy.Actor actor = policy.actor(paths.count());
        Policy any = new RandomPolicy(environment);
        for (int period = 0; period < periods; period++) {
            actor.act(paths.states(), random, paths.actions());
            for (int path = 0; path < paths.count(); path++) {
                visitor.accept(paths.states()[path], paths.actions()[path]);
                if (straying > 0 && random.nextDouble() < straying) {
                    paths.actions()[path] = any.act(paths.states()[path], random.nextDouble());
                }
            }
            paths.step(random);
            paths.restartByChance(1 - discount, random);
        }
    }

    private Policy policy(double[] weights, boolean greedy) {
        return new LinearPolicy(environment, basis, scenarios, weights, greedy);
    }

    private RandomStream stream(String purpose, int index) {
        return RandomStream.of(settings.get(Training.SEED), purpose, environment.name(), index);
    }
}
