package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.RandomStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InputGradientTest {
    /** The layers are wide enough for their weights to be packed. */
    @Test
    void theSlopesAreThoseOfFiniteDifferences() {
        RandomStream random = RandomStream.of(1, "test", "", 0);
        Network network = Network.xavier(random, 5, 128, 160, 2);
        int samples = 37;
        float[] inputs = new float[samples * 5];
        IntStream.range(0, inputs.length).forEach(at -> inputs[at] = (float) random.nextGaussian());
        float[] weights = new float[samples * network.outputStride()];
        IntStream.range(0, samples).forEach(sample -> weights[sample * network.outputStride() + sample % 2] = 1);
        InputGradient gradient = new InputGradient(network, 2, samples);

        gradient.outputs(inputs, samples);
        float[] slopes = gradient.slopes(inputs, weights, samples);

        ForwardPass plain = new ForwardPass(new PlainKernels(), network, 1);
        for (int sample = 0; sample < samples; sample++) {
            for (int input = 0; input < 2; input++) {
                float before = plain.outputs(inputs, sample, 1)[sample % 2];
                float[] moved = inputs.clone();
                moved[sample * 5 + 3 + input] += 1e-3f;
                assertThat(slopes[sample * gradient.stride() + input])
                        .isCloseTo((plain.outputs(moved, sample, 1)[sample % 2] - before) / 1e-3f, within(1e-3f));
            }
        }
        assertThat(Math.abs(slopes[0])).isGreaterThan(1e-3f);
    }
}
