package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoftmaxTest {
    @Property(seed = "1", tries = 100)
    void matchesTheDefinitionAtAnyOffset(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 32) int width,
            @ForAll @IntRange(min = -1000, max = 1000) int offset) {
        Random random = new Random(seed);
        float[] logits = new float[64];
        for (int i = 0; i < logits.length; i++) {
            logits[i] = i % 32 > 0 && random.nextInt(4) == 0
                    ? Softmax.MASKED
                    : (float) (offset + 8 * random.nextGaussian());
        }
        double[] expected = new double[64];
        for (int row = 0; row < 64; row += 32) {
            double total = IntStream.range(row, row + width)
                    .mapToDouble(i -> Math.exp((double) logits[i] - offset))
                    .sum();
            for (int i = row; i < row + width; i++) {
                expected[i] = Math.exp((double) logits[i] - offset) / total;
            }
        }

        for (Kernels kernels : List.of(Kernels.FASTEST, new PlainKernels())) {
            float[] rows = logits.clone();
            Softmax.apply(kernels, rows, 2, width, 32);
            assertThat(Exercise.doubles(rows)).containsExactly(expected, within(2e-6));
            assertThat(IntStream.range(0, 64)
                            .filter(i -> logits[i] == Softmax.MASKED)
                            .allMatch(i -> rows[i] == 0))
                    .isTrue();
        }
    }

    @Test
    void theLargestIsTheFirstOfEquals() {
        assertThat(Softmax.largest(new float[] {9, 1, 3, 3, 9}, 1, 3)).isEqualTo(2);
        assertThat(Softmax.largest(new float[] {Softmax.MASKED, -3, -2, -5}, 0, 4))
                .isEqualTo(2);
        assertThat(Softmax.largest(new float[] {-1, -0f, 0f}, 0, 3)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.249, 1", "0.25, 3", "0.9999999999, 3"})
    void samplingSkipsWhatHasNoProbability(double draw, int column) {
        assertThat(Softmax.sample(new float[] {1, 0, 0.25f, 0, 0.75f, 0}, 1, 5, draw))
                .isEqualTo(column);
    }
}
