package io.cmdp4j.nn.internal;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Networks side by side as batched tensors: for each layer the weights [networks, in, out] and then the biases
 * [networks, 1, out], all in one flat array. Networks with fewer inputs or outputs are padded with zeros.
 */
final class Stack {
    private final List<Lesson> lessons;
    private final int[] sizes;
    /** Where each layer's weights and biases begin, and at last the total length. */
    private final long[] starts;

    Stack(List<Lesson> lessons) {
        this.lessons = lessons;
        int layers = network(0).layers();
        sizes = new int[layers + 1];
        for (int member = 0; member < lessons.size(); member++) {
            for (int level = 0; level <= layers; level++) {
                sizes[level] = Math.max(sizes[level], network(member).size(level));
            }
        }
        sizes[0] = Math.max(1, sizes[0]);
        starts = new long[2 * layers + 1];
        for (int layer = 0; layer < layers; layer++) {
            long row = (long) lessons.size() * sizes[layer + 1];
            starts[2 * layer + 1] = starts[2 * layer] + row * sizes[layer];
            starts[2 * layer + 2] = starts[2 * layer + 1] + row;
        }
    }

    int count() {
        return lessons.size();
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
    void gather(Function<Trainee, float[]> part, FloatBuffer flat) {
        eachRow((trainee, row, place, length) -> flat.put(place, part.apply(trainee), row, length));
    }

    /** The reverse of {@link #gather}. */
    void scatter(float[] flat, Function<Trainee, float[]> part) {
        eachRow((trainee, row, place, length) -> System.arraycopy(flat, place, part.apply(trainee), row, length));
    }

    /** Writes the lessons' arrays for the input or the output level as [networks, samples, size]. */
    void gatherSamples(Function<Lesson, float[]> part, int level, FloatBuffer flat) {
        for (int member = 0; member < count(); member++) {
            Lesson lesson = lessons.get(member);
            float[] values = part.apply(lesson);
            int stride = network(member).stride(level);
            int size = network(member).size(level);
            for (int sample = 0; sample < lesson.samples(); sample++) {
                flat.put((member * lesson.samples() + sample) * sizes[level], values, sample * stride, size);
            }
        }
    }

    private interface RowCopy {
        void copy(Trainee trainee, int row, int place, int length);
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
                            lessons.get(member).trainee(), network.row(layer, input), place, network.size(layer + 1));
                }
            }
        }
    }

    private Network network(int member) {
        return lessons.get(member).trainee().network();
    }
}
