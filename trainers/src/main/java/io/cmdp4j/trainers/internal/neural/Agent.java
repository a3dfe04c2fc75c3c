package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.SimulatorEnvironment;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.exact.Masks;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One product's networks and paths. An iteration is {@link #collect}, {@link #evaluation}, {@link #improvement}. */
final class Agent {
    private static final double PILOT_NOISE = 0.1;
    /** The share of a guide's probability that is spread over all actions, so that none starts as impossible. */
    private static final double GUIDE_NOISE = 0.05;

    /** A scaled step of size 1 moves a logit this far for an advantage of one spread of the cost, first and last. */
    private static final double FIRST_SHARPNESS = 2;

    private static final double LAST_SHARPNESS = 6;
    private static final double LAST_ENTROPY_SHARE = 0.15;
    private static final double SPREAD_MEMORY = 0.9;

    private final Environment environment;
    private final Settings settings;
    private final Optional<Policy> guide;

    private final Encoder encoder;
    private final Critic critic;
    private final TrainableNetwork actor;
    private final ActionMask storedMask;
    private final List<NetworkPolicy> snapshots = new ArrayList<>();
    private final Sampler sampler;

    private double costSpread;

    /** An agent that begins by imitating the guide, if there is one, and else at random. */
    Agent(Environment environment, Criterion criterion, Settings settings, Optional<Policy> guide) {
        this.environment = environment;
        this.settings = settings;
        this.guide = guide;
        storedMask = Masks.asData(environment);
        sampler = environment instanceof SimulatorEnvironment live
                ? new SimulatorSampler(live, criterion, settings)
                : new ProbingSampler(environment, criterion, settings);
        RandomStream random = stream("start", 0);
        Policy wandering = state -> blurred(state, PILOT_NOISE);
        List<Feature> features = settings.get(Training.FEATURES)
                ? environment.features()
                : Feature.each(environment.stateNames().size());
        encoder = Encoder.fit(features, sampler.pilot(wandering, guide.orElse(wandering), random));
        int actions = environment.actionNames().size();
        critic = new Critic(Network.xavier(random, sizes(1 + actions)), criterion);
        actor = new TrainableNetwork(Network.xavier(random, sizes(actions)));
    }

    /** The measures of the current policy. */
    MeasureEstimate read(Step step, boolean guided, int products) {
        // Luck cancels over products, so a product that is alone needs a longer look.
        double periods =
                settings.get(Training.PATHS) * settings.get(Training.PATH_STEPS) * Math.max(0.5, 3.0 / products);
        return sampler.read(policy(guided), (int) periods, stream("monitor", step.index()));
    }

    private Policy policy(boolean guided) {
        return guided ? guide.orElseThrow() : new NetworkPolicy(encoder, actor.network(), false, environment.mask());
    }

    Experience collect(Step step, double[] weights, boolean guided) {
        Experience experience =
                new Experience(settings.get(Training.PATHS), settings.get(Training.PATH_STEPS), actor.network());
        ForwardPass forward = new ForwardPass(actor.network(), experience.paths);
        Rollout.Behaviour network = (current, into, first) -> System.arraycopy(
                forward.outputs(into.inputs, first, current.length),
                0,
                into.logits,
                first * into.stride,
                current.length * into.stride);
        sampler.collect(
                policy(guided),
                guided ? this::guideLogits : network,
                encoder,
                critic,
                weights,
                stream("training", step.index()),
                experience);
        double spread = Vectors.deviation(experience.costs);
        if (!Double.isFinite(spread + Vectors.mean(experience.backups))) {
            throw new IllegalStateException("Training of " + environment.name()
                    + " met a value that is not finite in round " + (step.index() + 1)
                    + ". Check the environment's measures, or lower training.learning_rate.");
        }
        costSpread = costSpread == 0 ? spread : SPREAD_MEMORY * costSpread + (1 - SPREAD_MEMORY) * spread;
        return experience;
    }

    /** The Q-network's training set. */
    TrainingSet evaluation(Experience experience) {
        return critic.trainingSet(experience, settings.get(Training.TRACE), compares());
    }

    /** The policy network's training set, once the Q-network has had its own. */
    TrainingSet improvement(Step step, Experience experience, Loss loss) {
        double size = step.size();
        if (settings.get(Training.SCALED_STEPS)) {
            double sharpness = FIRST_SHARPNESS * Math.pow(LAST_SHARPNESS / FIRST_SHARPNESS, step.progress());
            size = costSpread == 0 ? 0 : size * sharpness / costSpread;
        }
        double entropy = settings.get(Training.ENTROPY) * Math.pow(LAST_ENTROPY_SHARE, step.progress());
        TrainingSet trainingSet = new TrainingSet(actor, experience.inputs, experience.samples);
        new MirrorStep(size, entropy, loss).fill(trainingSet, experience, critic.advantages(experience), compares());
        return trainingSet;
    }

    /** The policy network's training set while the guide acts. */
    TrainingSet imitation(Experience experience) {
        TrainingSet trainingSet = new TrainingSet(actor, experience.inputs, experience.samples);
        MirrorStep.imitate(trainingSet, experience);
        return trainingSet;
    }

    /** Keeps the policy as it is now. */
    void snapshot(boolean greedy) {
        snapshots.add(new NetworkPolicy(encoder, actor.network().copy(), greedy, storedMask));
    }

    List<Policy> snapshots() {
        return List.copyOf(snapshots);
    }

    void persist(CheckpointStore store) {
        encoder.persist(store.within("encoder"));
        critic.persist(store.within("critic"));
        actor.persist(store.within("actor"));
        sampler.persist(store);
        costSpread = store.keep("cost_spread", costSpread);
        int count = (int) store.keep("snapshots", snapshots.size());
        for (int index = 0; index < count; index++) {
            boolean greedy = store.keep(
                            "greedy." + index,
                            index < snapshots.size() && snapshots.get(index).isGreedy() ? 1 : 0)
                    > 0;
            if (index == snapshots.size()) {
                snapshot(greedy);
            }
            store.keep("snapshot." + index, snapshots.get(index).network().parameters());
        }
    }

    private void guideLogits(double[][] current, Experience experience, int first) {
        double floor = GUIDE_NOISE / experience.actions;
        for (int path = 0; path < current.length; path++) {
            double[] probabilities = guide.orElseThrow().probabilities(current[path]);
            for (int action = 0; action < probabilities.length; action++) {
                experience.logits[(first + path) * experience.stride + action] =
                        probabilities[action] == 0 ? 0 : (float) Math.log1p(probabilities[action] / floor);
            }
        }
    }

    /** The guide's probabilities with a share of random allowed actions; all random if there is no guide. */
    private double[] blurred(double[] state, double noise) {
        double[] probabilities = new RandomPolicy(environment).probabilities(state);
        Vectors.addScaled(probabilities, guide.isPresent() ? noise - 1 : 0, probabilities);
        guide.ifPresent(policy -> Vectors.addScaled(probabilities, 1 - noise, policy.probabilities(state)));
        return probabilities;
    }

    private boolean compares() {
        return settings.get(Training.TARGETS) == Training.Targets.COMPARED;
    }

    private int[] sizes(int outputs) {
        List<Integer> sizes = new ArrayList<>(settings.get(Training.HIDDEN_LAYERS));
        sizes.add(0, encoder.size());
        sizes.add(outputs);
        return sizes.stream().mapToInt(Integer::intValue).toArray();
    }

    private RandomStream stream(String purpose, int index) {
        return RandomStream.of(settings.get(Training.SEED), purpose, environment.name(), index);
    }
}
