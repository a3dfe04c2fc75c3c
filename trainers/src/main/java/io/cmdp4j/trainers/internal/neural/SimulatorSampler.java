package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.SimulatorEnvironment;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import java.util.ArrayList;
import java.util.List;

/** Samples a simulator along its one path, whose consecutive stretches take the place of paths side by side. */
final class SimulatorSampler implements Sampler {
    private final SimulatorEnvironment live;
    private final Criterion criterion;
    private final double exploration;
    private final int samples;
    private final RandomPolicy any;

    SimulatorSampler(SimulatorEnvironment live, Criterion criterion, Settings settings) {
        this.live = live;
        this.criterion = criterion;
        exploration = settings.get(Training.EXPLORATION);
        samples = settings.get(Training.PATHS) * settings.get(Training.PATH_STEPS);
        any = new RandomPolicy(live);
    }

    @Override
    public List<double[]> pilot(Policy wandering, Policy settling, RandomStream random) {
        List<double[]> seen = new ArrayList<>();
        live.follow(
                wandering,
                samples,
                Math.max(0.01, 1 - criterion.discount()),
                random,
                period -> seen.add(period.state()));
        return seen;
    }

    @Override
    public MeasureEstimate read(Policy policy, int periods, RandomStream random) {
        double discount = criterion.discount();
        MeasureMoments moments = new MeasureMoments(live.measureNames().size());
        live.follow(policy, periods, 1 - discount, random, period -> {
            moments.add(period.transition().measures());
            // The periods that the ended episode would have sat out until its restart.
            moments.addIdle(period.ended() && discount < 1 ? discount / (1 - discount) : 0);
        });
        return moments.estimate();
    }

    @Override
    public void collect(
            Policy policy,
            Rollout.Behaviour behaviour,
            Encoder encoder,
            Critic critic,
            double[] weights,
            RandomStream random,
            Experience experience) {
        List<SimulatorEnvironment.Period> periods = new ArrayList<>();
        Exploring exploring = new Exploring(policy);
        live.follow(exploring, samples, 1 - criterion.discount(), random, periods::add);
        int stretch = samples / experience.paths;
        float[] nextInputs = new float[experience.inputs.length];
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
                encoder.encode(
                        terminated ? period.following() : period.transition().state(), nextInputs, sample);
                ended[sample] = terminated && !criterion.isAverage();
                experience.taken[sample] = period.action();
                experience.costs[sample] =
                        Vectors.dot(weights, period.transition().measures());
                experience.explored[sample] = exploring.explored.get(time);
                experience.restarted[sample] = period.restarted();
            }
            experience.describe(states, first, encoder, values, behaviour, live.mask());
            values.of(nextInputs, first, states.length, experience.nextValues);
        }
        backUp(experience, ended);
    }

    @Override
    public void persist(CheckpointStore store) {
        // A simulator's state cannot be kept.
    }

    /**
     * Values are relative: they leave out a cost ρ per period, so an ended episode is worth −ρ / (1 − γ). As ρ is the
     * mean of backup − value, which includes that worth, the two are solved together.
     */
    private void backUp(Experience experience, boolean[] ended) {
        double discount = criterion.discount();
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
                experience.nextValues[sample] = -drift / (samples * (1 - discount) + discount * endings);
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
                actions[0] = random.nextDouble() < exploration ? any.act(states[0], random.nextDouble()) : drawn;
                explored.add(actions[0] != drawn);
            };
        }
    }
}
