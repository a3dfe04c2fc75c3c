package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.PathBatch;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Engines;
import io.cmdp4j.nn.internal.JvmEngine;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.learner.Prices;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code method: neural}. */
public final class NeuralFactory implements LearnerFactory {
    private static final int MOST_FEATURES = 4096;
    private static final int MOST_ACTIONS = 5001;
    private static final int MANY_PRODUCTS = 10;

    /** Products share networks within runs of so many, which a cluster can then spread. */
    static final int BLOCK = 500;

    /**
     * By default networks are shared where so many products differ in their costs alone. Where they also move
     * differently, a shared network is faster, but dearer than networks of their own.
     */
    private static final int MANY_ALIKE = 50;

    private static final int WALK = 16;
    /** On a small budget, many short rounds do better than fewer long ones. */
    private static final Settings SHORT_ROUNDS = Settings.defaults().with(Training.PATH_STEPS, 16);
    /** Advantages then come only from the actions taken, so more must be tried, and a long trace is mostly noise. */
    private static final Settings SAMPLED = Settings.defaults()
            .with(Training.TARGETS, Training.Targets.SAMPLED)
            .with(Training.EXPLORATION, 0.2)
            .with(Training.TRACE, 0.7)
            .with(Training.PATH_STEPS, 64)
            .with(Training.BATCH_SIZE, 256);

    /** A task of episodes must first find its reward, and ends early once nothing improves. */
    private static final Settings EPISODES = Settings.defaults()
            .with(Training.EXPLORATION, 0.3)
            .with(Training.HIDDEN_LAYERS, List.of(64, 64))
            .with(Training.LEARNING_RATE, 0.003)
            .with(Training.ENTROPY, 0.12)
            .with(Training.TRACE, 0.85)
            .with(Training.BATCH_SIZE, 128)
            .with(Training.PATH_STEPS, 32);

    private static final int EPISODE_ITERATIONS = 600;

    private final Lagrangian lagrangian;
    private final Settings settings;
    private final Engine engine;

    /** Fails if the engine or the device is not to be had. */
    public NeuralFactory(Lagrangian lagrangian, Settings stated) {
        this.lagrangian = lagrangian;
        // Small problems get more rounds, as they take little time, and no other product evens out a poor one.
        int iterations =
                LearnerFactory.byEffort(stated, Math.max(130, Math.min(400, 700 / Math.sqrt(lagrangian.products()))));
        boolean live = lagrangian.problem().environments().stream().anyMatch(Dynamics.Live.class::isInstance);
        if (live && stated.find(Training.TARGETS).equals(Optional.of(Training.Targets.COMPARED))) {
            throw new InvalidInputException(
                    "targets is compared, but a Simulator cannot try several actions in one state. Leave it out.");
        }
        boolean sampled = live || stated.get(Training.TARGETS) == Training.Targets.SAMPLED;
        Settings byRounds = LearnerFactory.commonDefaults(lagrangian.problem(), stated)
                .with(sampled ? SAMPLED : lagrangian.products() >= MANY_PRODUCTS ? SHORT_ROUNDS : Settings.defaults())
                .with(Training.ITERATIONS, iterations)
                .with(
                        lagrangian.problem().criterion().isEpisodic()
                                ? EPISODES.with(
                                        Training.ITERATIONS, LearnerFactory.byEffort(stated, EPISODE_ITERATIONS))
                                : Settings.defaults())
                .with(stated);
        Settings budgeted =
                LearnerFactory.withinBudget(byRounds, stated, Agent.stepsPerRound(byRounds, lagrangian.products()));
        settings = budgeted.with(
                        Training.PATIENCE,
                        lagrangian.problem().criterion().isEpisodic()
                                ? Math.max(10, budgeted.get(Training.ITERATIONS) / 15)
                                : 0)
                .with(stated)
                .with(Training.NETWORKS, networks(stated));
        engine = engine(settings);
        for (Environment environment : lagrangian.problem().environments()) {
            if (environment.actionNames().size() > MOST_ACTIONS) {
                throw new InvalidInputException(environment.name() + " has "
                        + Words.count(environment.actionNames().size(), "action") + ", but a network may choose among "
                        + MOST_ACTIONS + " at most. Use the method linear.");
            }
            if (environment.features().size() > MOST_FEATURES) {
                throw new InvalidInputException(environment.name() + " has "
                        + Words.count(environment.features().size(), "feature") + ", but a network may see "
                        + MOST_FEATURES + " at most. For a table, use the method exact.");
            }
        }
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public List<String> hints() {
        return NeuralFactory.hints(engine);
    }

    /** What would make networks faster. */
    public static List<String> hints(Engine engine) {
        return Stream.concat(
                        engine.notes().stream(),
                        Stream.of(
                                        "Networks run on plain loops. Start Java with --add-modules jdk.incubator.vector to make them many times faster.")
                                .filter(any -> !JvmEngine.isVectorized()))
                .toList();
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public Learner learner(List<Policy> guides, Whole whole) {
        return shares()
                ? new SharingLearner(lagrangian.problem(), settings, engine, guides, whole)
                : new NeuralLearner(lagrangian.problem(), settings, engine, guides, whole);
    }

    @Override
    public long stepsAfter(int rounds) {
        return (long) (rounds * Agent.stepsPerRound(settings, lagrangian.products()));
    }

    @Override
    public int block() {
        return shares() ? BLOCK : 1;
    }

    private boolean shares() {
        return settings.get(Training.NETWORKS) == Training.Networks.SHARED;
    }

    private Training.Networks networks(Settings stated) {
        List<Environment> environments = lagrangian.problem().environments();
        if (stated.get(Training.NETWORKS) == Training.Networks.SHARED
                && environments.stream().allMatch(own -> own.traits().isEmpty())) {
            throw new InvalidInputException(
                    "networks is shared, but " + environments.get(0).name()
                            + " has no traits by which a network could tell it from the others. Override Environment.traits, or leave it out.");
        }
        if (stated.get(Training.NETWORKS) != Training.Networks.AUTO) {
            return stated.get(Training.NETWORKS);
        }
        List<List<Integer>> pools = SharingLearner.pools(environments);
        boolean asGood = pools.stream().anyMatch(pool -> pool.size() >= MANY_ALIKE)
                && pools.stream()
                        .allMatch(pool -> pool.stream()
                                        .map(environments::get)
                                        .map(NeuralFactory::moves)
                                        .distinct()
                                        .count()
                                == 1);
        return asGood ? Training.Networks.SHARED : Training.Networks.OWN;
    }

    /**
     * The states and actions along a short random walk. They are the same for products that differ in their measures
     * alone.
     */
    private static List<Object> moves(Environment environment) {
        List<Object> moves = new ArrayList<>(environment.actionNames());
        PathBatch.visit(
                environment,
                new RandomPolicy(environment),
                1,
                WALK,
                RandomStream.of(0, "moves", "", 0),
                (state, action) -> moves.add(Vectors.boxed(state)));
        return moves;
    }

    @Override
    public Prices prices(Optional<double[]> start) {
        return Prices.sampled(
                lagrangian,
                settings,
                start,
                lagrangian.problem().criterion().isEpisodic() ? Prices.WarmUp.SUDDEN : Prices.WarmUp.NONE);
    }

    /** The engine that some settings ask for. */
    public static Engine engine(Settings settings) {
        String device = settings.get(Training.DEVICE);
        return switch (settings.get(Training.ENGINE)) {
            case AUTO -> Engines.fastest(device, Collections.max(settings.get(Training.HIDDEN_LAYERS)));
            case PYTORCH -> Engines.pytorch(device);
            case JVM -> {
                if (device.startsWith("gpu")) {
                    throw new InvalidInputException(
                            "device is " + device + ", but the engine jvm runs on the CPU. Use the engine pytorch.");
                }
                yield new JvmEngine();
            }
        };
    }
}
