package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EncoderTest {
    private static float[] encoded(Encoder encoder, double... state) {
        float[] inputs = new float[2 * encoder.size()];
        encoder.encode(state, inputs, 1);
        return Arrays.copyOfRange(inputs, encoder.size(), inputs.length);
    }

    @Test
    void standardisesNumbersAndSumsButOnlyCentresConstantsAndIndicators() {
        Encoder encoder = Encoder.fit(
                List.of(Feature.of(0), Feature.sum(0, 2), Feature.of(1), Feature.indicator(2, 4)),
                List.of(new double[] {0, 0.1, 4}, new double[] {10, 0.1, 5}, new double[] {20, 0.1, 3}));

        assertThat(encoded(encoder, 20, 0.1, 4)).containsExactly(new float[] {1, 1, 0, 2f / 3}, within(1e-6f));
        assertThat(encoded(encoder, 5, 2.1, 4.5))
                .containsExactly(new float[] {-0.5f, -0.3f, 2, -1f / 3}, within(1e-6f));
    }

    @Test
    void aRareValueIsNotBlownUp() {
        List<double[]> states = IntStream.range(0, 10_000)
                .mapToObj(i -> new double[] {i == 0 ? 50 : 0})
                .toList();

        assertThat(encoded(Encoder.fit(List.of(Feature.of(0)), states), 50))
                .containsExactly(new float[] {6}, within(1e-5f));
    }
}
