package io.cmdp4j.trainers.internal.replay;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.controls.FirstWeights;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's Algorithm 2 on stored transitions: a Q for each priced measure is fitted by temporal differences, and the
 * policy takes the KL step under their weighted sum. So a change of prices needs no new learning.
 */
public final class ReplayLearning {
    /** The targets of so many batches are worked out at once, which lets an engine take their steps in one go. */
    public static final int BLOCK = 8;
    /** The policy takes half as many steps as the values. */
    private static final int POLICY_BLOCK = BLOCK / 2;

    /** The policy's layers are as wide as the values' up to this width, and half as wide beyond it. */
    private static final int WIDEST_WHOLE = 128;

    private final Transitions rows;
    private final ActionSpace space;
    private final Recipe recipe;
    private final Engine engine;
    private final int batch;
    private final double rate;
    private final TrainableNetwork policy;
    private final ActionValues values;
    private final List<TemporalDifference> evaluating;
    private final List<KlTargets> improving;

    /** What a learner of some rows is made from: the problem, its actions, and the number of the policy's inputs. */
    public record Shape(Lagrangian form, ActionSpace space, int inputs) {}

    /** New networks, which learn from the rows as they are at each step. */
    public ReplayLearning(Shape shape, Transitions rows, Recipe recipe, Settings settings, Engine engine) {
        this.rows = rows;
        this.recipe = recipe;
        this.engine = engine;
        space = shape.space();
        batch = settings.get(Training.BATCH_SIZE);
        rate = settings.get(Training.LEARNING_RATE);
        Environment environment = shape.form().problem().environments().get(0);
        // The policy runs more often than a Q-network, and has less to learn.
        Settings narrower = settings.with(
                Training.HIDDEN_LAYERS,
                settings.get(Training.HIDDEN_LAYERS).stream()
                        .map(units -> Math.min(units, Math.max(WIDEST_WHOLE, units / 2)))
                        .toList());
        policy =
                new TrainableNetwork(FirstWeights.of(narrower, "policy", environment, shape.inputs(), space.outputs()));
        values = new ActionValues(
                settings, environment, space, shape.inputs(), shape.form().pricedMeasures(), recipe.ageUnit());
        evaluating = Stream.generate(() -> new TemporalDifference(rows, values, policy.network(), recipe, batch))
                .limit(2)
                .toList();
        improving = Stream.generate(() -> new KlTargets(rows, values, policy.network(), recipe.evidence(), batch))
                .limit(2)
                .toList();
    }

    /** The policy's own network, which changes with each step. */
    public Network network() {
        return policy.network();
    }

    /** The policy on that network, with one deviation for all its continuous controls. */
    public ControlPolicy policy(Encoder encoder, Network network, double deviation) {
        return new ControlPolicy(
                encoder, network, space, Vectors.of(space.controls().size(), any -> deviation), false);
    }

    /**
     * Takes the steps of one block.
     *
     * @param current the policy, on {@link #network()}
     * @param played draws a row that has been played
     * @param pace the share of a full step that is taken; at 0 only the values learn
     */
    public void step(
            ControlPolicy current,
            ToIntFunction<RandomStream> played,
            double[] weights,
            double pace,
            RandomStream random) {
        int width = policy.network().size(0);
        float[] valueInputs = new float[BLOCK * batch * values.width];
        double[][] returns = new double[values.measures.size()][BLOCK * batch];
        int[] taken = new int[BLOCK * batch];
        TrainingSet policySet = new TrainingSet(policy, new float[POLICY_BLOCK * batch * width], POLICY_BLOCK * batch);
        long seed = random.nextLong();
        Parallel.forEach(2, half -> {
            RandomStream own = RandomStream.of(seed, "", "", half);
            for (int part = half; part < BLOCK; part += 2) {
                int[] some = IntStream.range(0, batch)
                        .map(any -> played.applyAsInt(own))
                        .toArray();
                System.arraycopy(some, 0, taken, part * batch, batch);
                evaluating.get(half).aim(some, current, weights, own, valueInputs, returns, part * batch);
                if (part < POLICY_BLOCK && pace > 0) {
                    improving
                            .get(half)
                            .aim(
                                    some,
                                    current,
                                    weights,
                                    pace,
                                    own,
                                    policySet.inputs(),
                                    policySet.targets(),
                                    part * batch);
                }
            }
        });
        values.rescale(returns);
        int twins = values.learning.size();
        double valueRate = rate * (pace > 0 ? pace : 1);
        Parallel.forEach(twins + (pace > 0 ? 1 : 0), piece -> {
            if (piece < twins) {
                TrainableNetwork own = values.learning.get(piece);
                engine.fit(List.of(valueSet(own, valueInputs, taken, returns)), Loss.SQUARED, batch, valueRate);
                values.targets.get(piece).moveToward(own.network(), 1 - Math.pow(1 - recipe.following(), BLOCK));
            } else {
                int stride = policy.network().outputStride();
                for (int at = 0; at < policySet.weights().length; at += stride) {
                    Arrays.fill(policySet.weights(), at, at + space.outputs(), 1);
                }
                engine.fit(List.of(policySet), Loss.SQUARED, batch, rate * pace);
            }
        });
    }

    /** Only the heads of the choices that were made get a target. */
    private TrainingSet valueSet(TrainableNetwork network, float[] inputs, int[] taken, double[][] returns) {
        TrainingSet set = new TrainingSet(network, inputs, taken.length);
        for (int sample = 0; sample < taken.length; sample++) {
            for (int head : heads(taken[sample])) {
                for (int index = 0; index < returns.length; index++) {
                    int at = sample * network.network().outputStride() + index * values.heads + head;
                    set.targets()[at] = values.units.get(index).output(returns[index][sample]);
                    set.weights()[at] = 1;
                }
            }
        }
        return set;
    }

    private int[] heads(int row) {
        int[] heads = new int[Math.max(1, space.controls().size() - values.continuous.length)];
        double[] action = rows.action(row);
        int first = 0;
        int count = 0;
        for (int index = 0; index < action.length; index++) {
            Control control = space.controls().get(index);
            if (control.whole()) {
                heads[count++] = first + (int) (action[index] - control.low());
                first += ActionSpace.width(control);
            }
        }
        return heads;
    }

    /** Keeps the networks in a checkpoint. */
    public void persist(CheckpointStore store) {
        policy.persist(store.within("policy"));
        values.persist(store.within("values"));
    }
}
