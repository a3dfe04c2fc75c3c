package io.cmdp4j.trainers.internal.copies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.JvmEngine;
import io.cmdp4j.nn.internal.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One state, whose outputs are the network's biases. Even samples draw one action, and odd ones another. */
class PolicyStepTest {
    private static final int SAMPLES = 1000;
    private static final double UNBOUNDED = 100;
    private static final ActionSpace CHOICE = Rounds.space(Control.among("choice", 2));
    private static final ActionSpace DIAL = Rounds.space(Control.between("dial", -1, 1));
    /** As advantages in cost, which make the even samples better by twice their spread. */
    private static final double[] EVEN_IS_BETTER = Vectors.of(SAMPLES, sample -> sample % 2 == 0 ? 3 : 17);

    private static PolicyStep take(
            Network network,
            ActionSpace space,
            float[][] drawn,
            double[] advantages,
            double divergence,
            double forgetting) {
        Round round = Rounds.of(network, space, SAMPLES, sample -> new double[1]);
        for (int sample = 0; sample < SAMPLES; sample++) {
            System.arraycopy(drawn[sample % 2], 0, round.drawn, sample * network.outputStride(), network.outputs());
        }
        PolicyStep step = new PolicyStep(network, space);
        step.take(
                round,
                advantages,
                divergence,
                forgetting,
                new Fitting(new JvmEngine(), SAMPLES, 0.02),
                300,
                RandomStream.of(1, "test", "", 0));
        return step;
    }

    private static float[] logitsAfter(double divergence) {
        Network network = new Network(1, 2);
        take(network, CHOICE, new float[][] {{-0.5f, 0.5f}, {0.5f, -0.5f}}, EVEN_IS_BETTER, divergence, 0);
        return network.biases(0);
    }

    private static double meanAfter(double divergence) {
        Network network = new Network(1, 1);
        take(network, DIAL, new float[][] {{1}, {-1}}, EVEN_IS_BETTER, divergence, 0);
        return network.biases(0)[0];
    }

    /** π′ ∝ π·exp(−A) with A = ∓1, less a hundredth for the least weight of a choice. */
    @Test
    void aChoiceTakesTheMirrorDescentStep() {
        assertThat(logitsAfter(UNBOUNDED)).containsExactly(new float[] {0.99f, -0.99f}, within(0.005f));
    }

    /** The natural gradient of a normal distribution's mean is its deviation, 0.6, times the mean of −A·draw. */
    @Test
    void aMeanMovesByOneDeviation() {
        assertThat(meanAfter(UNBOUNDED)).isCloseTo(0.6, within(0.005));
    }

    /**
     * From equal chances to the logits ±z the divergence is log cosh z. Between normals it is (shift / deviation)² / 2.
     * Rounding may bring one more cut, to 95% of the step.
     */
    @Test
    void aLongStepIsCutToAboutTwiceTheDivergence() {
        assertThat(Math.log(Math.cosh(logitsAfter(0.02)[0]))).isBetween(0.04, 0.05);
        assertThat(Math.pow(meanAfter(0.02) / 0.6, 2) / 2).isBetween(0.95 * 0.95 * 0.0399, 0.0401);
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 0.1", "0, 2, -0.1", "1, -1, 0"})
    void theDeviationGrowsByATenthAtMostWhereFarDrawsAreBetter(float better, float worse, double growth) {
        PolicyStep step =
                take(new Network(1, 1), DIAL, new float[][] {{better}, {worse}}, EVEN_IS_BETTER, UNBOUNDED, 0);

        assertThat(step.deviations[0]).isCloseTo(0.6 * Math.exp(growth), within(1e-12));
    }

    /** The chances are ¾ and ¼, so the logits log 3 and 0 go half way to their mean under the policy, ¾·log 3. */
    @Test
    void withoutAdvantagesTheLogitsOnlyForget() {
        float odds = (float) Math.log(3);
        Network network = new Network(1, 2);
        network.setLayer(0, new float[2], new float[] {odds, 0});

        take(network, CHOICE, new float[][] {{-0.25f, 0.25f}, {0.75f, -0.75f}}, new double[SAMPLES], UNBOUNDED, 0.5);

        assertThat(network.biases(0)).containsExactly(new float[] {0.875f * odds, 0.375f * odds}, within(0.005f));
    }
}
