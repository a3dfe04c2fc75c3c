package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Feature;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SparseInputsTest {
    private static final int WIDTH = 40;

    /** A dense first sample makes the whole batch take the dense kernels. Its weight is 0. */
    @Test
    void sparseInputsGiveTheOutputsAndTheGradientOfTheDenseKernels() {
        RandomStream random = RandomStream.of(1, "sparse", "", 0);
        Network network = Network.xavier(random, WIDTH, 16, 3);
        float[] inputs = new float[9 * WIDTH];
        Arrays.fill(inputs, 0, WIDTH, 1);
        TrainingSet set = new TrainingSet(new TrainableNetwork(network), inputs, 9);
        for (int sample = 1; sample < 9; sample++) {
            inputs[sample * WIDTH] = (float) random.nextGaussian();
            inputs[sample * WIDTH + WIDTH - 1 - sample % 3] = 1;
            set.targets()[sample * network.outputStride() + 1] = sample;
            set.weights()[sample * network.outputStride() + 1] = 1;
        }
        float[] dense = new BackwardPass(Kernels.FASTEST, network, 9).gradient(set, Loss.SQUARED, 0, 9);
        float[] sparse = new BackwardPass(Kernels.FASTEST, network, 9).gradient(set, Loss.SQUARED, 1, 8);

        assertThat(new SparseInputs(network).suit(inputs, 0)).isFalse();
        assertThat(new SparseInputs(network).suit(inputs, 1)).isTrue();
        assertThat(sparse[network.row(0, WIDTH - 1)]
                        + sparse[network.row(0, WIDTH - 1) + 1]
                        + sparse[network.row(0, 0) + 2])
                .isNotZero();
        assertThat(Vectors.of(sparse.length, index -> sparse[index] * 8))
                .containsExactly(Vectors.of(dense.length, index -> dense[index] * 9), within(1e-5));
    }

    @Test
    void manyIndicatorsAreEncodedAsTheirFeaturesAre() {
        List<Feature> features = Stream.concat(
                        Stream.of(Feature.of(0)),
                        IntStream.range(0, WIDTH).mapToObj(value -> Feature.indicator(0, value)))
                .toList();
        Encoder encoder = Encoder.fit(features, List.of(new double[] {-1}, new double[] {1}));
        float[] inputs = new float[features.size()];
        for (double number : new double[] {0, 7, WIDTH - 1, WIDTH, -1, 2.5}) {
            encoder.encode(new double[] {number}, inputs, 0);

            assertThat(Vectors.of(WIDTH, value -> inputs[1 + value]))
                    .containsExactly(Vectors.of(WIDTH, value -> value == number ? 1 : 0));
        }
    }
}
