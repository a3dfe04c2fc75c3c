package io.cmdp4j.trainers.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.Softmax;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MirrorStepTest {
    private static final float LOG_3 = (float) Math.log(3);

    private final Network network = new Network(1, 3);
    private final Experience experience = new Experience(1, 1, network, false);
    private final TrainingSet trainingSet = new TrainingSet(new TrainableNetwork(network), experience.inputs, 1);

    @BeforeEach
    void twoActionsAllowedAndOneMasked() {
        set(experience.logits, 0, LOG_3, Softmax.MASKED);
        set(experience.probabilities, 0.25f, 0.75f, 0);
    }

    private static void set(float[] row, float... values) {
        System.arraycopy(values, 0, row, 0, values.length);
    }

    private static void assertRow(float[] row, float... expected) {
        assertThat(Arrays.copyOf(row, expected.length)).containsExactly(expected, within(1e-6f));
    }

    @Test
    void logitsFallByTheStepTimesTheAdvantage() {
        // The policy's mean is 2, so the advantages are 3 and −1.
        new MirrorStep(0.5, 0, Loss.SQUARED).fill(trainingSet, experience, new float[] {5, 1, 99}, false);

        assertRow(trainingSet.targets(), -1.5f, LOG_3 + 0.5f);
        assertRow(trainingSet.weights(), 0.35f, 0.85f, 0);
    }

    @Test
    void entropyShrinksTheGapsBetweenLogits() {
        new MirrorStep(1, 0.2, Loss.SQUARED).fill(trainingSet, experience, new float[3], false);

        assertThat(trainingSet.targets()[1] - trainingSet.targets()[0]).isCloseTo(0.8f * LOG_3, within(1e-6f));
    }

    @Test
    void theDivergenceWeighsActionsAsTheSquaredLossDoes() {
        new MirrorStep(0.5, 0, Loss.KL).fill(trainingSet, experience, new float[] {5, 1, 99}, false);

        assertRow(trainingSet.targets(), -1.5f, LOG_3 + 0.5f);
        assertThat(Math.exp(trainingSet.weights()[0] - (LOG_3 + trainingSet.weights()[1])))
                .isCloseTo(0.35 / 0.85, within(1e-6));
        assertThat(trainingSet.weights()[2]).isEqualTo(Softmax.MASKED);
    }

    @Test
    void onlyComparedActionsGetATargetFromTheMeasuredAndTheFittedAdvantage() {
        experience.advantages[0] = 1;
        new MirrorStep(0.5, 0, Loss.SQUARED).fill(trainingSet, experience, new float[] {5, 1, 99}, true);

        assertRow(trainingSet.targets(), -1);
        assertRow(trainingSet.weights(), 0.35f, 0, 0);
    }

    @Test
    void aHugeAdvantageMovesALogitOnlySoFar() {
        new MirrorStep(1, 0, Loss.SQUARED).fill(trainingSet, experience, new float[] {3000, -1000, 0}, false);

        assertRow(trainingSet.targets(), -10, LOG_3 + 10);
    }

    @Test
    void anActionOutOfTheRunningMayRiseButIsNotPushedFurtherDown() {
        set(experience.logits, 0, -20, -20);
        set(experience.probabilities, 1, 0, 0);
        new MirrorStep(1, 0, Loss.SQUARED).fill(trainingSet, experience, new float[] {0, 2, -2}, false);

        assertRow(trainingSet.weights(), 1.1f, 0, 0.1f);
        assertThat(trainingSet.targets()[2]).isEqualTo(-18);
    }
}
