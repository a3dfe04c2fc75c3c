package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Dynamics;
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
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One product's networks and paths. An iteration is {@link #collect}, {@link #evaluation}, {@link #improvement}. */
final class Agent {
    private static final double PILOT_NOISE = 0.1;
    /** The share of a guide's probability that is spread over all actions, so that none starts as impossible. */
    private static final double GUIDE_NOISE = 0.05;

    /** A scaled step of size 1 moves a logit this far for an advantage of one {@link StepUnit}, first and last. */
    private static final double FIRST_SHARPNESS = 2;

    private static final double LAST_SHARPNESS = 6;
    private static final double LAST_ENTROPY_SHARE = 0.15;

    private final Environment environment;
    private final Settings settings;
    private final Optional<Policy> guide;

    private final Criterion criterion;

    /** For each number of the state, how many of its values have an indicator. */
    private final double[] categories;

    private Encoder encoder;
    private Critic critic;
    private TrainableNetwork actor;
    private final ActionMask storedMask;
    private final List<NetworkPolicy> snapshots = new ArrayList<>();
    private final Sampler sampler;

    private final StepUnit unit;

    /** An agent that begins by imitating the guide, if there is one, and else at random. */
    Agent(Environment environment, Criterion criterion, Settings settings, Optional<Policy> guide) {
        this.environment = environment;
        this.settings = settings;
        this.guide = guide;
        storedMask = Masks.asData(environment);
        sampler = Dynamics.of(environment) instanceof SimulatorEnvironment live
                ? new SimulatorSampler(live, criterion, settings)
                : new ProbingSampler(environment, criterion, settings);
        RandomStream random = stream("start", 0);
        Policy wandering = wandering(environment, guide);
        this.criterion = criterion;
        unit = new StepUnit(criterion, environment.measureNames().size());
        List<double[]> seen = sampler.pilot(wandering, guide.orElse(wandering), random);
        categories = Categories.counts(environment, seen);
        Arrays.setAll(categories, index -> settings.get(Training.FEATURES) ? categories[index] : 0);
        build(seen, random);
    }

    private void build(List<double[]> seen, RandomStream random) {
        encoder = Encoder.fit(
                Categories.added(
                        settings.get(Training.FEATURES) ? environment.features() : Feature.each(categories.length),
                        categories),
                seen);
        int actions = environment.actionNames().size();
        critic = new Critic(
                Network.xavier(random, sizes(encoder.size() + (criterion.isEpisodic() ? 1 : 0), 1 + actions)),
                encoder,
                criterion,
                categories.length);
        actor = new TrainableNetwork(Network.xavier(random, sizes(encoder.size(), actions)));
    }

    /** The most periods that a round plays of each product. */
    static double stepsPerRound(Settings settings, int products) {
        return settings.get(Training.PATHS) * settings.get(Training.PATH_STEPS) + monitoredPeriods(settings, products);
    }

    /** Luck cancels over products, so a product that is alone needs a longer look. */
    private static double monitoredPeriods(Settings settings, int products) {
        return settings.get(Training.PATHS) * settings.get(Training.PATH_STEPS) * Math.max(0.5, 3.0 / products);
    }

    /** The measures of the current policy. While nothing has a price, they serve little but the curves. */
    MeasureEstimate read(Step step, boolean guided, LearnerFactory.Whole whole, double[] weights) {
        boolean steers = StepUnit.isPriced(weights) || (!criterion.isEpisodic() && whole.limited());
        double periods = monitoredPeriods(settings, whole.products()) / (steers ? 1 : 6);
        MeasureEstimate estimate = sampler.read(policy(guided), (int) periods, stream("monitor", step.index()));
        unit.seeMeasures(estimate.spreads(), weights);
        return estimate;
    }

    private Policy policy(boolean guided) {
        return guided ? guide.orElseThrow() : current();
    }

    NetworkPolicy current() {
        return new NetworkPolicy(encoder, actor.network(), false, environment.mask());
    }

    Experience collect(Step step, double[] weights, boolean guided) {
        Experience experience = new Experience(
                settings.get(Training.PATHS),
                settings.get(Training.PATH_STEPS),
                actor.network(),
                criterion.isEpisodic());
        critic.moveTo(step);
        sampler.collect(
                step,
                policy(guided),
                guided ? () -> this::guideLogits : this::networkLogits,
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
        unit.seeCosts(spread);
        return experience;
    }

    /** The Q-network's training set. */
    TrainingSet evaluation(Experience experience) {
        return critic.trainingSet(experience, settings.get(Training.TRACE), compares());
    }

    /** The policy network's training set, once the Q-network has had its own. */
    TrainingSet improvement(Step step, Experience experience, Loss loss) {
        float[] advantages = critic.advantages(experience);
        double scale =
                unit.after(MirrorStep.spread(experience, advantages), critic.size(), compares() ? step.progress() : 0);
        double size = step.size();
        if (settings.get(Training.SCALED_STEPS)) {
            double sharpness = FIRST_SHARPNESS * Math.pow(LAST_SHARPNESS / FIRST_SHARPNESS, step.progress());
            size = scale == 0 ? 0 : size * sharpness / scale;
        }
        double entropy = settings.get(Training.ENTROPY) * Math.pow(LAST_ENTROPY_SHARE, step.progress());
        TrainingSet trainingSet = new TrainingSet(actor, experience.inputs, experience.samples);
        new MirrorStep(size, entropy, loss).fill(trainingSet, experience, advantages, compares());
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
        snapshot(greedy, settings.get(Training.OUTPUT) == Training.Output.BEST);
    }

    private void snapshot(boolean greedy, boolean trimmed) {
        NetworkPolicy policy = new NetworkPolicy(encoder, actor.network().copy(), greedy, storedMask);
        snapshots.add(trimmed ? policy.trimmed() : policy);
    }

    List<Policy> snapshots() {
        return List.copyOf(snapshots);
    }

    void persist(CheckpointStore store) {
        double[] found = categories.clone();
        store.keepOrZero("categories", categories);
        if (!Arrays.equals(found, categories)) {
            // The checkpoint's networks have other inputs. All that is built here is then overwritten from it.
            build(List.of(new double[categories.length + 1]), stream("start", 0));
        }

        encoder.persist(store.within("encoder"));
        critic.persist(store.within("critic"), encoder);
        actor.persist(store.within("actor"));
        sampler.persist(store);
        unit.persist(store);
        int count = (int) store.keep("snapshots", snapshots.size());
        double[] trimmed = Vectors.of(
                count, index -> index < snapshots.size() && snapshots.get(index).isTrimmed() ? 1 : 0);
        store.keepOrZero("trimmed", trimmed);
        for (int index = 0; index < count; index++) {
            boolean greedy = store.keep(
                            "greedy." + index,
                            index < snapshots.size() && snapshots.get(index).isGreedy() ? 1 : 0)
                    > 0;
            if (index == snapshots.size()) {
                snapshot(greedy, trimmed[index] > 0);
            }
            store.keep("snapshot." + index, snapshots.get(index).network().parameters());
        }
    }

    private Rollout.Behaviour networkLogits() {
        ForwardPass forward = new ForwardPass(actor.network(), sampler.statesAtOnce());
        return (current, into, first) -> System.arraycopy(
                forward.outputs(into.inputs, first, current.length),
                0,
                into.logits,
                first * into.stride,
                current.length * into.stride);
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

    /** The guide with a share of random allowed actions; all random if there is no guide. */
    static Policy wandering(Environment environment, Optional<Policy> guide) {
        return state -> {
            double[] probabilities = new RandomPolicy(environment).probabilities(state);
            Vectors.addScaled(probabilities, guide.isPresent() ? PILOT_NOISE - 1 : 0, probabilities);
            guide.ifPresent(policy -> Vectors.addScaled(probabilities, 1 - PILOT_NOISE, policy.probabilities(state)));
            return probabilities;
        };
    }

    private boolean compares() {
        return settings.get(Training.TARGETS) == Training.Targets.COMPARED;
    }

    private int[] sizes(int inputs, int outputs) {
        List<Integer> sizes = new ArrayList<>(settings.get(Training.HIDDEN_LAYERS));
        sizes.add(0, inputs);
        sizes.add(outputs);
        return sizes.stream().mapToInt(Integer::intValue).toArray();
    }

    private RandomStream stream(String purpose, int index) {
        return RandomStream.of(settings.get(Training.SEED), purpose, environment.name(), index);
    }
}
