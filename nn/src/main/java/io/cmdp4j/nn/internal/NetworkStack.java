package io.cmdp4j.nn.internal;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Networks side by side as batched tensors: for each layer the weights [networks, in, out] and then the biases
 * [networks, 1, out], all in one flat array. Networks with fewer inputs or outputs are padded with zeros.
 */
final class NetworkStack {
    private final List<TrainingSet> trainingSets;
    private final int[] sizes;
    /** Where each layer's weights and biases begin, and at last the total length. */
    private final long[] starts;

    NetworkStack(List<TrainingSet> trainingSets) {
        this.trainingSets = trainingSets;
        int layers = network(0).layers();
        sizes = new int[layers + 1];
        for (int member = 0; member < trainingSets.size(); member++) {
            for (int level = 0; level <= layers; level++) {
                sizes[level] = Math.max(sizes[level], network(member).size(level));
            }
        }
        sizes[0] = Math.max(1, sizes[0]);
        starts = new long[2 * layers + 1];
        for (int layer = 0; layer < layers; layer++) {
            long row = (long) trainingSets.size() * sizes[layer + 1];
            starts[2 * layer + 1] = starts[2 * layer] + row * sizes[layer];
            starts[2 * layer + 2] = starts[2 * layer + 1] + row;
        }
    }

    int count() {
        return trainingSets.size();
    }

    int layers() {
        return sizes.length - 1;
    }

    int size(int level) {
        return sizes[level];
    }

    int length() {
        return Math.toIntExact(starts[starts.length - 1]);
    }

    /** Where to cut the flat array into its tensors. */
    long[] cuts() {
        return Arrays.copyOfRange(starts, 1, starts.length - 1);
    }

    /** Writes the networks' parameters, or their moments, to the flat array. */
    void gather(Function<TrainableNetwork, float[]> part, FloatBuffer flat) {
        eachRow((trainable, row, place, length) -> flat.put(place, part.apply(trainable), row, length));
    }

    /** The reverse of {@link #gather}. */
    void scatter(float[] flat, Function<TrainableNetwork, float[]> part) {
        eachRow((trainable, row, place, length) -> System.arraycopy(flat, place, part.apply(trainable), row, length));
    }

    /** Writes the training sets' arrays for the input or the output level as [networks, samples, size]. */
    void gatherSamples(Function<TrainingSet, float[]> part, int level, FloatBuffer flat) {
        for (int member = 0; member < count(); member++) {
            TrainingSet trainingSet = trainingSets.get(member);
            float[] values = part.apply(trainingSet);
            int stride = network(member).stride(level);
            int size = network(member).size(level);
            for (int sample = 0; sample < trainingSet.samples(); sample++) {
                flat.put((member * trainingSet.samples() + sample) * sizes[level], values, sample * stride, size);
            }
        }
    }

    private interface RowCopy {
        void copy(TrainableNetwork trainable, int row, int place, int length);
    }

    private void eachRow(RowCopy action) {
        for (int member = 0; member < count(); member++) {
            Network network = network(member);
            for (int layer = 0; layer < layers(); layer++) {
                for (int input = 0; input <= network.size(layer); input++) {
                    int place = input < network.size(layer)
                            ? (int) starts[2 * layer] + (member * sizes[layer] + input) * sizes[layer + 1]
                            : (int) starts[2 * layer + 1] + member * sizes[layer + 1];
                    action.copy(
                            trainingSets.get(member).trainable(),
                            network.row(layer, input),
                            place,
                            network.size(layer + 1));
                }
            }
        }
    }

    private Network network(int member) {
        return trainingSets.get(member).trainable().network();
    }
}
