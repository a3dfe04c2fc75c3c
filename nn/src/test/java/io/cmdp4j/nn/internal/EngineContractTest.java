package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every engine must do, on sizes that fit no vector register. */
class EngineContractTest {
    private static final double RATE = 0.01;

    enum Kind {
        VECTOR,
        PLAIN,
        PYTORCH;

        Engine engine() {
            return switch (this) {
                case VECTOR -> new JvmEngine();
                case PLAIN -> new JvmEngine(new PlainKernels());
                case PYTORCH -> Engines.pytorch("cpu");
            };
        }
    }

    static Stream<Arguments> enginesAndLosses() {
        return Arrays.stream(Kind.values())
                .flatMap(kind -> Arrays.stream(Loss.values()).map(loss -> Arguments.of(kind, loss)));
    }

    static Stream<Arguments> shapes() {
        return Arrays.stream(Loss.values())
                .flatMap(loss -> IntStream.of(0, 1, 7)
                        .boxed()
                        .flatMap(inputs ->
                                IntStream.of(1, 13, 64).mapToObj(batch -> Arguments.of(loss, inputs, batch))));
    }

    private static double[] parameters(TrainableNetwork trainable) {
        return Exercise.doubles(trainable.network().parameters());
    }

    @Test
    void theTwoJvmEnginesHaveDifferentKernels() {
        assertThat(Kind.VECTOR.engine().description()).isEqualTo("jvm");
        assertThat(Kind.PLAIN.engine().description()).isEqualTo("jvm (plain loops)");
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void gradientsMatchFiniteDifferences(Loss loss, int inputs, int batch) {
        Exercise exercise = batch == 13
                ? new Exercise(loss, batch, inputs, 33, 5, 19)
                : new Exercise(loss, batch, inputs, 5, 33, 3);
        double[] expected = exercise.firstGradient();
        assertThat(Arrays.stream(expected).map(Math::abs).max().orElseThrow()).isGreaterThan(1e-3);

        for (Kind kind : Kind.values()) {
            // After one step, Adam's first moment is a tenth of the gradient.
            double[] moments = Exercise.doubles(
                    exercise.taught(kind.engine(), 1, batch, RATE).firstMoments());
            assertThat(Arrays.stream(moments).map(moment -> 10 * moment).toArray())
                    .as("%s", kind)
                    .containsExactly(expected, within(1e-5));
        }
    }

    @ParameterizedTest
    @EnumSource(Loss.class)
    void stepsMatchAnIndependentAdamAcrossTrainingSetsAndShortBatches(Loss loss) {
        Exercise exercise = new Exercise(loss, 30, 7, 5, 33, 4);
        double[] expected = exercise.afterAdam(2, 13, RATE);

        for (Kind kind : Kind.values()) {
            assertThat(parameters(exercise.taught(kind.engine(), 2, 13, RATE)))
                    .as("%s", kind)
                    .containsExactly(expected, within(RATE / 100));
        }
    }

    @ParameterizedTest
    @MethodSource("enginesAndLosses")
    void aMaskedOutputLearnsNothing(Kind kind, Loss loss) {
        Exercise exercise = new Exercise(loss, 13, 7, 5, 4);
        Network before = exercise.trainable().network();
        Network after = exercise.taught(kind.engine(), 3, 13, RATE).network();

        for (int input = 0; input <= 5; input++) {
            int at = before.row(1, input) + Exercise.HIDDEN_OUTPUT;
            assertThat(after.parameters()[at]).isEqualTo(before.parameters()[at]);
        }
        assertThat(after.biases(1)[0]).isNotEqualTo(before.biases(1)[0]);
    }

    @ParameterizedTest
    @EnumSource(Loss.class)
    void enginesAgreeAfterSeveralSteps(Loss loss) {
        Exercise exercise = new Exercise(loss, 200, 7, 33, 64, 48, 41);
        double[] plain = parameters(exercise.taught(Kind.PLAIN.engine(), 2, 64, RATE));

        assertThat(parameters(exercise.taught(Kind.VECTOR.engine(), 2, 64, RATE)))
                .containsExactly(plain, within(RATE / 20));
        assertThat(parameters(exercise.taught(Kind.PYTORCH.engine(), 2, 64, RATE)))
                .containsExactly(plain, within(RATE / 20));
    }

    @ParameterizedTest
    @MethodSource("enginesAndLosses")
    void neighboursInAStackChangeNothing(Kind kind, Loss loss) {
        Engine engine = kind.engine();
        List<Exercise> exercises = List.of(
                new Exercise(loss, 30, 1, 5, 33, 19),
                new Exercise(loss, 30, 7, 5, 33, 3),
                new Exercise(loss, 30, 0, 5, 33, 6));
        List<TrainingSet> trainingSets = exercises.stream()
                .map(exercise -> exercise.trainingSet(exercise.trainable()))
                .toList();
        engine.fit(trainingSets, loss, 13, RATE);
        engine.fit(trainingSets, loss, 13, RATE);

        for (int member = 0; member < trainingSets.size(); member++) {
            assertThat(parameters(trainingSets.get(member).trainable()))
                    .containsExactly(parameters(exercises.get(member).taught(engine, 2, 13, RATE)), within(RATE / 100));
        }
    }

    @ParameterizedTest
    @MethodSource("enginesAndLosses")
    void equalInputsGiveEqualBits(Kind kind, Loss loss) {
        Exercise exercise = new Exercise(loss, 150, 7, 33, 5, 19);

        assertThat(exercise.taught(kind.engine(), 3, 64, RATE).network().parameters())
                .isEqualTo(exercise.taught(kind.engine(), 3, 64, RATE).network().parameters());
    }
}
