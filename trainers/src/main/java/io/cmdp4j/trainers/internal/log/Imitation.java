package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.replay.ReplayLearning;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * A network that is fitted to what the log's training rows did. It tells which choices they hardly ever made in a
 * state.
 */
final class Imitation {
    private static final int BLOCKS = 200;
    /** A choice is rare below the chance that would give so many of the training rows, but within these bounds. */
    private static final double RARE_ROWS = 100;

    private static final double LEAST_RARE_CHANCE = 0.002;
    private static final double MOST_RARE_CHANCE = 0.02;
    final ControlPolicy policy;
    private final LogParts log;
    private final List<Control> controls;
    private final double rareChance;
    /** By row, once it is asked for: the outputs whose choices are rare. */
    private final AtomicReferenceArray<BitSet> rare;

    /** Fits a copy of this policy. */
    Imitation(LogParts log, ControlPolicy start, Settings settings, Engine engine) {
        this.log = log;
        controls = start.space().controls();
        rareChance = Vectors.clamp(RARE_ROWS / log.training.rows.length, LEAST_RARE_CHANCE, MOST_RARE_CHANCE);
        rare = new AtomicReferenceArray<>(log.rows.size());
        TrainableNetwork network = new TrainableNetwork(start.network().copy());
        policy = new ControlPolicy(start.encoder(), network.network(), start.space(), start.deviations(), false);
        RandomStream random = RandomStream.of(settings.get(Training.SEED), "imitation", log.layout.name(), 0);
        int batch = settings.get(Training.BATCH_SIZE);
        int samples = ReplayLearning.BLOCK * batch;
        ForwardPass forward = new ForwardPass(policy.network(), samples);
        for (int block = 0; block < BLOCKS; block++) {
            int[] rows = IntStream.range(0, samples)
                    .map(any -> log.training.rows[random.nextInt(log.training.rows.length)])
                    .toArray();
            TrainingSet set = new TrainingSet(
                    network, new float[samples * policy.encoder().size()], samples);
            IntStream.range(0, samples).forEach(at -> policy.encode(log.rows.state(rows[at]), set.inputs(), at));
            float[] outputs = forward.outputs(set.inputs(), 0, samples);
            IntStream.range(0, samples)
                    .forEach(at -> aim(rows[at], outputs, at * policy.network().outputStride(), set));
            engine.fit(
                    List.of(set),
                    Loss.SQUARED,
                    batch,
                    settings.get(Training.LEARNING_RATE) * (1 - block / (double) BLOCKS));
        }
    }

    /** A logit's target lies down the slope of the cross-entropy, and a continuous control's is the logged one. */
    private void aim(int row, float[] outputs, int from, TrainingSet set) {
        float[] chances = chances(row, outputs, from);
        double[] action = log.rows.action(row);
        for (int index = 0, at = 0; index < action.length; index++) {
            Control control = controls.get(index);
            for (int choice = 0; choice < ActionSpace.width(control); choice++, at++) {
                set.weights()[from + at] = 1;
                set.targets()[from + at] = control.whole()
                        ? outputs[from + at] + (action[index] == control.low() + choice ? 1 : 0) - chances[at]
                        : (float) ControlPolicy.output(control, action[index]);
            }
        }
    }

    /** By output. A continuous control has 1. */
    private float[] chances(int row, float[] outputs, int from) {
        float[] chances = new float[policy.space().outputs()];
        int at = 0;
        for (Control control : controls) {
            policy.chances(log.rows.state(row), 0, outputs, from + at, ActionSpace.width(control), chances, at);
            at += ActionSpace.width(control);
        }
        return chances;
    }

    /** Whether an action makes a rare choice in a row's state, other than the row's own. */
    boolean isRare(int row, double[] action) {
        double[] own = log.rows.action(row);
        for (int index = 0, at = 0; index < action.length; at += ActionSpace.width(controls.get(index++))) {
            Control control = controls.get(index);
            if (control.whole()
                    && action[index] != own[index]
                    && rareOutputs(row).get(at + (int) (action[index] - control.low()))) {
                return true;
            }
        }
        return false;
    }

    private BitSet rareOutputs(int row) {
        BitSet outputs = rare.get(row);
        if (outputs == null) {
            float[] inputs = new float[policy.encoder().size()];
            policy.encode(log.rows.state(row), inputs, 0);
            float[] chances = chances(row, new ForwardPass(policy.network(), 1).outputs(inputs, 0, 1), 0);
            outputs = IntStream.range(0, chances.length)
                    .filter(at -> chances[at] < rareChance)
                    .collect(BitSet::new, BitSet::set, BitSet::or);
            rare.set(row, outputs);
        }
        return outputs;
    }
}
