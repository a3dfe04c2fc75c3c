package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DistributionTest {
    @ParameterizedTest
    @CsvSource({
        "3, 3, 0",
        "0, 0, 0",
        "uniform 1..10, 5.5, 8.25",
        "Uniform  2 .. 2, 2, 0",
        "poisson 5, 5, 5",
        "poisson 0, 0, 0",
        "poisson 0.01, 0.01, 0.01",
        "poisson 5000, 5000, 5000",
        "geometric 5, 5, 30",
        "negative_binomial 5 3, 5, 9",
        "negative_binomial 4 2, 4, 4",
        "negative_binomial 0.5 4, 0.5, 16",
        "0=0.2 1=0.5 2=0.3, 1.1, 0.49",
        "'4 = 0.5, 0 = 0.5', 2, 4",
        "0=0.333 3=0.333 6=0.333, 3, 6"
    })
    void eachFormHasItsMomentsAndSurvivesWriting(String text, double mean, double variance) {
        Distribution distribution = Distribution.parse(text);

        assertThat(distribution.mean()).isCloseTo(mean, within(1e-7 * (1 + mean)));
        assertThat(distribution.variance()).isCloseTo(variance, within(1e-6 * (1 + variance)));
        assertThat(Distribution.parse(distribution.toString()))
                .isEqualTo(distribution)
                .hasSameHashCodeAs(distribution);
    }

    @Test
    void probabilitiesFollowTheTextbookFormulas() {
        assertThat(Distribution.parse("poisson 5").probability(3)).isCloseTo(Math.exp(-5) * 125 / 6, within(1e-11));
        assertThat(Distribution.parse("geometric 5").probability(2)).isCloseTo(25.0 / 216, within(1e-11));
        // Three failures before the second success of a fair coin.
        assertThat(Distribution.parse("negative_binomial 2 2").probability(3)).isCloseTo(4.0 / 32, within(1e-11));
        assertThat(Distribution.parse("3").probability(-1)).isZero();
        assertThat(Distribution.parse("3").probability(4)).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3",
                "uniform 1..10",
                "poisson 5",
                "poisson 900",
                "geometric 5",
                "negative_binomial 5 3",
                "1=0.2 4=0.5 9=0.3"
            })
    void evenlySpreadDrawsGiveEachValueItsShareInRisingOrder(String text) {
        Distribution distribution = Distribution.parse(text);
        int draws = 20_000;
        int[] samples = IntStream.range(0, draws)
                .map(i -> distribution.sample((i + 0.5) / draws))
                .toArray();
        int[] counts = new int[distribution.max() + 1];
        Arrays.stream(samples).forEach(value -> counts[value]++);

        assertThat(samples).isSorted();
        for (int value = 0; value < counts.length; value++) {
            assertThat((double) counts[value]).isCloseTo(draws * distribution.probability(value), within(1.001));
        }
        assertThat(distribution.probability(distribution.sample(0))).isPositive();
        assertThat(distribution.probability(distribution.sample(Math.nextDown(1.0))))
                .isPositive();
    }

    @Property(seed = "1", tries = 100)
    void anyWeightsSurviveWriting(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int size) {
        Random random = new Random(seed);
        double[] weights = random.doubles(size)
                .map(draw -> draw < 0.3 ? 0 : Math.pow(draw, 20))
                .toArray();
        weights[random.nextInt(size)] = 3;
        Distribution distribution = Distribution.ofWeights(weights);

        assertThat(Distribution.parse(distribution.toString())).isEqualTo(distribution);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "normal 5 2 | must be a distribution such as 3, uniform 1..10",
                "poisson | must be a distribution such as",
                "uniform 5..2 | the smaller end must come first",
                "2.5 | 2.5 must be a whole number. For a mean, write poisson 2.5",
                "poisson -1 | -1 must be a number, 0 or more",
                "poisson many | many must be a number, 0 or more",
                "negative_binomial 9 2 | its standard deviation must be at least the root of its mean, 3.",
                "0=0.5 1=0.4 | its probabilities sum to 0.9. Make them sum to 1",
                "1=0.5 1=0.5 | it lists 1 twice",
                "0=0.5 1 | 1 must be written value=probability",
                "2000000 | its values may not exceed 1000000",
                "geometric 900000 | its values may not exceed 1000000"
            })
    void anErrorQuotesTheTextAndSaysWhatIsWrong(String text, String complaint) {
        assertThatThrownBy(() -> Distribution.parse(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("The distribution is " + text + ", but " + complaint);
    }

    @Test
    void weightsMustBeUsable() {
        for (double[] weights : new double[][] {{}, {0, 0}, {2, -1}, {Double.NaN}}) {
            assertThatThrownBy(() -> Distribution.ofWeights(weights))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("0 or more, and not all 0");
        }
    }

    @Test
    void aMixtureWeighsItsParts() {
        Distribution mixed = Distribution.parse("0.75 of uniform 1..3 and 0.25 of 3=0.5 7=0.5");

        assertThat(IntStream.of(0, 1, 3, 7).mapToDouble(mixed::probability).toArray())
                .containsExactly(new double[] {0, 0.25, 0.375, 0.125}, within(1e-12));
        assertThatThrownBy(() -> Distribution.parse("0.5 of 1 and 0.2 of 3")).hasMessageContaining("shares sum to 0.7");
    }
}
