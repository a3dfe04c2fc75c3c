package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import java.util.Arrays;

/** The periods of one round. Sample t·copies + c is period t of copy c. */
final class Round {
    final int copies;
    final int samples;
    final ControlPolicy policy;

    final double[][] states;
    /** The samples' inputs, followed by those of the states from which values are taken over. */
    float[] inputs;
    /** The rows that those are. */
    int rows;
    /** The policy's outputs and what was drawn from them, each a row of {@link Network#outputStride()}. */
    final float[] outputs;

    final float[] drawn;
    /** By measure and sample. */
    final double[][] measures;
    /** For each sample, the row of the state that it led to; -1 if that is final. */
    final int[] following;

    /** For each row, the periods that its episode had before it. */
    int[] ages;

    Round(ControlPolicy policy, int copies, int periods, int measureCount) {
        this.policy = policy;
        this.copies = copies;
        samples = copies * periods;
        rows = samples;
        states = new double[samples][];
        inputs = new float[(samples + 2 * copies) * policy.encoder().size()];
        outputs = new float[samples * policy.network().outputStride()];
        drawn = new float[outputs.length];
        measures = new double[measureCount][samples];
        following = new int[samples];
        ages = new int[samples + 2 * copies];
    }

    void setState(int sample, double[] state, int age) {
        states[sample] = state;
        ages[sample] = age;
        policy.encode(state, inputs, sample);
    }

    /** Adds a state that no sample begins in, and returns its row. */
    int addState(double[] state, int age) {
        if (rows == ages.length) {
            ages = Arrays.copyOf(ages, rows + rows / 4 + 1);
            inputs = Arrays.copyOf(inputs, ages.length * state.length);
        }
        ages[rows] = age;
        policy.encode(state, inputs, rows);
        return rows++;
    }

    /** A network's outputs for the first so many rows of some inputs. */
    static float[] outputsOf(Network network, float[] inputs, int count) {
        int batch = 256;
        ForwardPass forward = new ForwardPass(network, batch);
        float[] all = new float[count * network.outputStride()];
        for (int first = 0; first < count; first += batch) {
            int some = Math.min(batch, count - first);
            System.arraycopy(
                    forward.outputs(inputs, first, some),
                    0,
                    all,
                    first * network.outputStride(),
                    some * network.outputStride());
        }
        return all;
    }

    /** The samples in a random order, with targets and weights that are laid out like the network's outputs. */
    TrainingSet shuffled(
            float[] given, TrainableNetwork trainable, float[] targets, float[] weights, RandomStream random) {
        int width = trainable.network().size(0);
        int stride = trainable.network().outputStride();
        int[] order = Vectors.shuffled(samples, random);
        float[] ordered = new float[samples * width];
        TrainingSet set = new TrainingSet(trainable, ordered, samples);
        for (int at = 0; at < samples; at++) {
            System.arraycopy(given, order[at] * width, ordered, at * width, width);
            System.arraycopy(targets, order[at] * stride, set.targets(), at * stride, stride);
            System.arraycopy(weights, order[at] * stride, set.weights(), at * stride, stride);
        }
        return set;
    }
}
