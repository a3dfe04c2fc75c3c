package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.SimulatorEnvironment;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Samples a simulator along its one path, whose consecutive stretches take the place of paths side by side. */
final class SimulatorSampler implements Sampler {
    private final SimulatorEnvironment live;
    private final Criterion criterion;
    private final int paths;
    private final Exploration exploration;
    private final int samples;

    SimulatorSampler(SimulatorEnvironment live, Criterion criterion, Settings settings) {
        paths = settings.get(Training.PATHS);
        this.live = live;
        this.criterion = criterion;
        exploration = new Exploration(settings, criterion, live.actionNames().size(), 1);
        samples = settings.get(Training.PATHS) * settings.get(Training.PATH_STEPS);
    }

    @Override
    public List<double[]> pilot(Policy wandering, Policy settling, RandomStream random) {
        List<double[]> seen = new ArrayList<>();
        exploration.moveTo(new Step(0, 1, 1));
        live.follow(
                new Exploring(wandering),
                samples,
                criterion.isEpisodic() ? 0 : Math.max(0.01, 1 - criterion.discount()),
                random,
                period -> seen.add(period.state()));
        return seen;
    }

    @Override
    public MeasureEstimate read(Policy policy, int periods, RandomStream random) {
        double discount = criterion.discount();
        MeasureMoments moments = new MeasureMoments(live.measureNames().size());
        if (criterion.isEpisodic()) {
            live.playEpisodes(policy, periods / 2, random, moments::add);
            return moments.estimate();
        }
        live.follow(policy, periods, 1 - discount, random, period -> {
            moments.add(period.transition().measures());
            // The periods that the ended episode would have sat out until its restart.
            moments.addIdle(period.ended() && discount < 1 ? discount / (1 - discount) : 0);
        });
        return moments.estimate();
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
        Rollout.Behaviour behaviour = behaviours.get();
        List<SimulatorEnvironment.Period> periods = new ArrayList<>();
        exploration.moveTo(step);
        Exploring exploring = new Exploring(policy);
        live.follow(exploring, samples, 1 - criterion.discount(), random, periods::add);
        int stretch = samples / experience.paths;
        float[] nextInputs = new float[experience.criticInputs.length];
        double[][] states = new double[experience.paths][];
        boolean[] ended = new boolean[samples];
        Critic.Values values = critic.values(experience.paths);
        for (int first = 0; first < samples; first += states.length) {
            for (int path = 0; path < states.length; path++) {
                int sample = first + path;
                int time = path * stretch + first / states.length;
                SimulatorEnvironment.Period period = periods.get(time);
                boolean terminated = period.transition().terminated();
                states[path] = period.state();
                double[] reached =
                        terminated ? period.following() : period.transition().state();
                critic.encoder().encode(reached, nextInputs, sample);
                ended[sample] = terminated && !criterion.isAverage();
                experience.taken[sample] = period.action();
                experience.costs[sample] =
                        Vectors.dot(weights, period.transition().measures());
                experience.explored[sample] = exploring.explored.get(time);
                experience.restarted[sample] = period.restarted();
            }
            experience.describe(states, first, encoder, critic, values, behaviour, live.mask());
            values.of(nextInputs, first, states.length, experience.nextValues);
            for (int sample = first; criterion.isEpisodic() && sample < first + states.length; sample++) {
                experience.nextValues[sample] *=
                        experience.restarted[sample] ? critic.shareAfterEnd(!ended[sample]) : 1;
            }
        }
        backUp(experience, ended, critic.discount());
    }

    @Override
    public int statesAtOnce() {
        return paths;
    }

    @Override
    public void persist(CheckpointStore store) {
        // A simulator's state cannot be kept.
    }

    /**
     * Values are relative: they leave out a cost ρ per period, so an ended episode is worth −ρ / (1 − γ). As ρ is the
     * mean of backup − value, which includes that worth, the two are solved together.
     */
    private void backUp(Experience experience, boolean[] ended, double discount) {
        double drift = 0;
        double endings = 0;
        for (int sample = 0; sample < samples; sample++) {
            drift += experience.costs[sample]
                    + (ended[sample] ? 0 : discount * experience.nextValues[sample])
                    - experience.values[sample];
            endings += ended[sample] ? 1 : 0;
        }
        for (int sample = 0; sample < samples; sample++) {
            if (ended[sample]) {
                experience.nextValues[sample] =
                        criterion.isEpisodic() ? 0 : -drift / (samples * (1 - discount) + discount * endings);
            }
            experience.backups[sample] = experience.costs[sample] + discount * experience.nextValues[sample];
        }
    }

    /** Now and then takes a random action in place of the policy's, and notes when. */
    private final class Exploring implements Policy {
        final List<Boolean> explored = new ArrayList<>();
        private final Policy policy;

        Exploring(Policy policy) {
            this.policy = policy;
        }

        @Override
        public double[] probabilities(double[] state) {
            return policy.probabilities(state);
        }

        @Override
        public Actor actor(int maxStates) {
            Actor actor = policy.actor(maxStates);
            return (states, random, actions) -> {
                actor.act(states, random, actions);
                int drawn = actions[0];
                actions[0] = exploration.action(
                        0,
                        states[0],
                        drawn,
                        action -> live.mask().allows(states[0], action),
                        action -> policy.probabilities(states[0])[action],
                        random);
                explored.add(actions[0] != drawn);
            };
        }
    }
}
