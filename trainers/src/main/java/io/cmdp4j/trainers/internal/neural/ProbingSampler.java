package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.EpisodePlayer;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.PathBatch;
import io.cmdp4j.core.internal.StratifiedDraws;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Samples an environment on many paths side by side. */
final class ProbingSampler implements Sampler {
    /** Under the long-run average a restart only rescues a path that has strayed, so it is rare. */
    private static final double AVERAGE_RESTART_CHANCE = 0.001;

    private static final int PILOT_PERIODS = 32;
    private static final double PILOT_RESTART_CHANCE = 0.02;
    private static final int LONGEST_PILOT = 1000;
    private static final int MONITOR_PATHS = 64;

    /** So many paths or more are played in blocks, side by side. */
    private static final int MANY_PATHS = 128;

    private static final int BLOCK = 32;

    private final Environment environment;
    private final Settings settings;
    private final Criterion criterion;
    private final double restartChance;
    private final PathBatch training;
    private final Exploration exploration;
    /** Follows the policy without exploring, since the prices need its true measures. */
    private final PathBatch monitor;

    ProbingSampler(Environment environment, Criterion criterion, Settings settings) {
        this.environment = environment;
        this.settings = settings;
        this.criterion = criterion;
        restartChance = criterion.isAverage() ? AVERAGE_RESTART_CHANCE : 1 - criterion.discount();
        training = new PathBatch(environment, settings.get(Training.PATHS));
        monitor = new PathBatch(environment, MONITOR_PATHS);
        exploration =
                new Exploration(settings, criterion, environment.actionNames().size(), training.count());
    }

    @Override
    public List<double[]> pilot(Policy wandering, Policy settling, RandomStream random) {
        List<double[]> seen = new ArrayList<>();
        if (environment instanceof EpisodeEnvironment episodes) {
            return pilotEpisodes(episodes, wandering, random);
        }
        for (int period = 0; period < PILOT_PERIODS; period++) {
            follow(training, wandering, 1, Math.max(restartChance, PILOT_RESTART_CHANCE), random);
            Arrays.stream(training.states()).map(double[]::clone).forEach(seen::add);
        }
        follow(monitor, settling, 2 * PILOT_PERIODS, 1 - criterion.discount(), random);
        return seen;
    }

    /** It leaves the paths at different periods of their episodes, so that every round sees early and late ones. */
    private List<double[]> pilotEpisodes(EpisodeEnvironment episodes, Policy wandering, RandomStream random) {
        List<double[]> seen = new ArrayList<>();
        Policy.Actor actor = wandering.actor(training.count());
        int periods = Math.max(PILOT_PERIODS, Math.min(episodes.timeLimit(), LONGEST_PILOT));
        Arrays.stream(training.states()).forEach(state -> episodes.begin(random, state));
        exploration.moveTo(new Step(0, 1, 1));
        ActionMask mask = environment.mask();
        for (int period = 0; period < periods; period++) {
            actor.act(training.states(), random, training.actions());
            for (int path = 0; path < training.count(); path++) {
                double[] state = training.states()[path];
                training.actions()[path] = exploration.action(
                        path,
                        state,
                        training.actions()[path],
                        action -> mask.allows(state, action),
                        action -> 0,
                        random);
            }
            training.step(random);
            for (int path = 0; path < training.count(); path++) {
                double[] state = training.states()[path];
                if ((period + path) % (periods / PILOT_PERIODS) == 0) {
                    seen.add(state.clone());
                }
                if (episodes.isOver(state) || period == path * periods / training.count()) {
                    episodes.begin(random, state);
                }
            }
        }
        return seen;
    }

    @Override
    public MeasureEstimate read(Policy policy, int periods, RandomStream random) {
        if (environment instanceof EpisodeEnvironment episodes) {
            MeasureMoments moments =
                    new MeasureMoments(environment.measureNames().size());
            int paths = Math.max(1, Math.min(MONITOR_PATHS, periods / episodes.timeLimit()) / StratifiedDraws.TEAM)
                    * StratifiedDraws.TEAM;
            EpisodePlayer.play(episodes, policy, paths, periods / paths / 2, random, (sums, path) -> moments.add(sums));
            return moments.estimate();
        }
        return follow(monitor, policy, Math.max(1, periods / MONITOR_PATHS), 1 - criterion.discount(), random);
    }

    @Override
    public void collect(
            Step step,
            Policy policy,
            Supplier<Rollout.Behaviour> behaviours,
            Encoder encoder,
            Critic critic,
            double[] weights,
            RandomStream random,
            Experience experience) {
        exploration.moveTo(step);
        int paths = training.count();
        int block = statesAtOnce();
        List<RandomStream> streams = IntStream.iterate(0, first -> first < paths, first -> first + block)
                .mapToObj(first -> block == paths ? random : RandomStream.of(random.nextLong(), "block", "", 0))
                .toList();
        Parallel.forEach(streams.size(), index -> {
            int first = index * block;
            double[][] states = Arrays.copyOfRange(training.states(), first, Math.min(paths, first + block));
            new Rollout(environment, encoder, critic, weights, settings, exploration, streams.get(index))
                    .collect(states, first, behaviours.get(), restartChance, experience);
        });
    }

    @Override
    public int statesAtOnce() {
        return training.count() < MANY_PATHS ? training.count() : BLOCK;
    }

    @Override
    public void persist(CheckpointStore store) {
        training.persist(store);
        exploration.persist(store);
        monitor.persist(store.within("monitor"));
    }

    private MeasureEstimate follow(
            PathBatch paths, Policy policy, int periods, double restarting, RandomStream random) {
        Policy.Actor actor = policy.actor(paths.count());
        MeasureMoments moments = new MeasureMoments(paths.measures()[0].length);
        for (int period = 0; period < periods; period++) {
            actor.act(paths.states(), random, paths.actions());
            paths.step(random);
            for (double[] measures : paths.measures()) {
                moments.add(measures);
            }
            paths.restartByChance(restarting, random);
        }
        return moments.estimate();
    }
}
