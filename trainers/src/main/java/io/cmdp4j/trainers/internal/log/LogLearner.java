package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.controls.Snapshots;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.Step;
import io.cmdp4j.trainers.internal.replay.Evidence;
import io.cmdp4j.trainers.internal.replay.Recipe;
import io.cmdp4j.trainers.internal.replay.ReplayLearning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The primal side of the loop for a log: replay of its training rows, which also tell what the policy uses. */
final class LogLearner implements Learner {
    private static final int BLOCKS_A_ROUND = 4;
    /** Before the policy first moves, the values get so many more. */
    private static final int FIRST_BLOCKS = 20;
    /** For the long-run average, values look ahead by this discount. */
    private static final double FAR = 0.99;

    /** This share of a batch is drawn from where the policy would go, since the log may seldom have been there. */
    private static final double VISITED_SHARE = 0.25;

    private static final double FOLLOWING = 0.2;
    private static final double DEVIATION = 0.1;
    private static final double LEAST_PACE = 0.2;
    /**
     * With no more states than these, numbers may be mere labels, and each value also gets an indicator. With more, the
     * rare ones would be learned by heart.
     */
    private static final int MOST_INDICATORS = 64;

    /** A blend needs snapshots on all sides of the limits, and those of early prices lie furthest apart. */
    private static final int SNAPSHOT_ROUNDS = 3;

    private static final int KEPT_FOR_A_STRETCH = 14;
    private static final int ROWS_FOR_UNITS = 50_000;
    private final LogParts log;
    private final long seed;
    private final String engine;
    private final Encoder encoder;
    private final ReplayLearning learning;
    private final Imitation imitation;
    private final Snapshots snapshots;
    private final double[] spreads;

    LogLearner(Lagrangian form, LogParts log, Settings settings, Engine engine) {
        this.log = log;
        this.engine = engine.description();
        seed = settings.get(Training.SEED);
        List<double[]> states = Arrays.stream(LogParts.thinned(log.training.rows, ROWS_FOR_UNITS))
                .mapToObj(log.rows::state)
                .toList();
        encoder = Encoder.fit(features(log.layout, states), states);
        Evidence outline = log.evidence();
        Recipe recipe = new Recipe(
                log.criterion.isAverage() ? FAR : log.criterion.discount(),
                log.timed ? log.criterion.timeLimit() / 2.0 : 0,
                1,
                FOLLOWING,
                Optional.of(
                        (row, action) -> isRare(row, action) ? Double.POSITIVE_INFINITY : outline.strain(row, action)));
        learning = new ReplayLearning(
                new ReplayLearning.Shape(form, log.layout.space(), encoder.size()), log.rows, recipe, settings, engine);
        imitation = new Imitation(log, current(), settings, engine);
        spreads = log.steering().spreads();
        snapshots = new Snapshots(form.limits() > 0, KEPT_FOR_A_STRETCH, current());
    }

    private static List<Feature> features(LogLayout layout, List<double[]> states) {
        boolean few = states.stream()
                        .map(Vectors::boxed)
                        .distinct()
                        .limit(MOST_INDICATORS + 1)
                        .count()
                <= MOST_INDICATORS;
        List<Feature> features = new ArrayList<>();
        for (int index = 0; index < layout.stateNames().size(); index++) {
            int at = index;
            int categories = layout.valueNames()
                    .getOrDefault(layout.stateNames().get(at), List.of())
                    .size();
            double[] values = categories > 0
                    ? Vectors.of(categories, value -> value)
                    : states.stream()
                            .mapToDouble(state -> state[at])
                            .distinct()
                            .limit(MOST_INDICATORS + 1)
                            .sorted()
                            .toArray();
            if (categories == 0) {
                features.add(Feature.of(at));
            }
            if (categories > 0 || (few && values.length > 2)) {
                Arrays.stream(values).forEach(value -> features.add(Feature.indicator(at, value)));
            }
        }
        return features;
    }

    private boolean isRare(int row, double[] action) {
        return imitation.isRare(row, action);
    }

    private ControlPolicy current() {
        return learning.policy(encoder, learning.network().copy(), DEVIATION);
    }

    @Override
    public List<MeasureEstimate> step(Step step, IntFunction<double[]> weightsOfProduct) {
        ControlPolicy policy = learning.policy(encoder, learning.network(), DEVIATION);
        PolicyEstimate found = log.steering().estimate(policy);
        ToIntFunction<RandomStream> visited = log.steering().visits(found);
        RandomStream random = RandomStream.of(seed, "round", log.layout.name(), step.index());
        if (step.index() == 0) {
            snapshots.begin(current(), false);
        }
        for (int block = step.index() == 0 ? -FIRST_BLOCKS : 0; block < BLOCKS_A_ROUND; block++) {
            learning.step(
                    policy,
                    draws -> draws.nextDouble() < VISITED_SHARE
                            ? visited.applyAsInt(draws)
                            : log.training.rows[draws.nextInt(log.training.rows.length)],
                    weightsOfProduct.apply(0),
                    block < 0 ? 0 : Math.max(LEAST_PACE, 1 - step.progress()),
                    random);
        }
        snapshots.putBest(current());
        if (step.roundsLeft() % SNAPSHOT_ROUNDS == 0) {
            snapshots.addLate(current());
        }
        return List.of(new MeasureEstimate(found.means(), spreads));
    }

    /** A blend brings the chance that limits need. If all snapshots stray from the evidence, the log's rule is left. */
    @Override
    public List<List<Policy>> snapshots() {
        Stream<Policy> learned = snapshots.options(current()).stream()
                .filter(policy -> policy instanceof ControlPolicy own && own.isGreedy());
        Stream<Policy> imitated = log.layout.space().choices() > 0
                ? Stream.of(imitation.policy.greedy(true), imitation.policy)
                : Stream.of(imitation.policy.greedy(true));
        return List.of(Stream.concat(learned, imitated).toList());
    }

    @Override
    public List<Mixture> average() {
        throw new IllegalStateException("A log's learner keeps no average of its iterates.");
    }

    @Override
    public String description() {
        return engine;
    }

    @Override
    public void persist(CheckpointStore common, IntFunction<CheckpointStore> ofProduct) {
        learning.persist(common);
        snapshots.persist(common.within("snapshots"));
    }
}
