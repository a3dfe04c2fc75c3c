package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Control;
import io.cmdp4j.core.ControlSimulator;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.Simulator;
import io.cmdp4j.trainers.internal.storage.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replay, on the simulators whose answers the other tests of copies know. */
class ReplayTest {
    private static final Settings SMALL = Settings.defaults()
            .with(Training.REPLAY, true)
            .with(Training.HIDDEN_LAYERS, List.of(32, 32))
            .with(Training.BATCH_SIZE, 64)
            .with(Evaluator.PERIODS, 40_000);
    private static final Problem EFFORT = Problem.ofCopies(CopiesTest.Effort::new)
            .under(Criterion.episodes(5))
            .maximize("gain");

    /** A mean effort of 1 needs λ = 0.5, and earns 1 + 1/24 a period. */
    @Test
    void aContinuousControlKeepsALimit() {
        TrainingResult result = new Trainer(SMALL.with(Training.STEPS, 40_000.0).with(Training.PATH_STEPS, 8))
                .train(EFFORT.subjectTo(Constraint.atMost("used", 5)));

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().objective().mean()).isCloseTo(5 * (1 + 1 / 24.0), within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"0.9, -1.5113", "1, -3.5"})
    void aQueueIsRunWellUnderADiscountAndInTheLongRun(double discount, double best) {
        Problem queue = Problem.ofCopies(CopiesObjectiveTest.Queue::new)
                .under(discount < 1 ? Criterion.discounted(discount) : Criterion.average())
                .maximize("gain");

        assertThat(new Trainer(SMALL.with(Training.STEPS, 30_000.0))
                        .train(queue)
                        .evaluation()
                        .objective()
                        .mean())
                .isCloseTo(best, withinPercentage(6));
    }

    /** The second choice would pay most, but the state's second flag forbids it. The dial's best is 0.5. */
    @Test
    void aMaskIsObeyedBesideAContinuousControl() {
        Supplier<ControlSimulator> masked = () -> new CopiesObjectiveTest.Small() {
            @Override
            public List<Control> controls() {
                return List.of(Control.between("dial", -1, 1), Control.among("choice", 2));
            }

            @Override
            public OptionalInt maskAt() {
                return OptionalInt.of(0);
            }

            @Override
            public double[] reset(long seed) {
                super.reset(seed);
                state = new double[] {1, random.nextInt(2)};
                return state;
            }

            @Override
            public Simulator.Transition step(double[] action) {
                assertThat(state[(int) action[1]]).isOne();
                return to(1, random.nextInt(2), action[1] - Math.pow(action[0] - 0.5, 2), 0, false);
            }
        };

        TrainingResult result = new Trainer(SMALL.with(Training.STEPS, 8000.0))
                .train(Problem.ofCopies(masked).under(Criterion.episodes(4)).maximize("gain"));

        assertThat(result.evaluation().objective().mean()).isCloseTo(2, within(0.08));
    }

    @Test
    void aCheckpointHoldsTheStepsAndThreadsChangeNothing(@TempDir Path folder) throws IOException {
        Settings few = SMALL.with(Training.ITERATIONS, 10);
        Estimate first = new Trainer(few.with(Training.THREADS, 1))
                .checkpointingIn(folder)
                .train(EFFORT)
                .evaluation()
                .objective();
        new Trainer(few.with(Training.ITERATIONS, 12)).checkpointingIn(folder).train(EFFORT);

        assertThat(new Trainer(few.with(Training.THREADS, 3))
                        .train(EFFORT)
                        .evaluation()
                        .objective())
                .isEqualTo(first);
        try (Stream<Path> files = Files.list(folder)) {
            Path newest = files.filter(file -> file.toString().endsWith(".safetensors"))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            // Each start adds a row for each copy, and so do the first episodes that are cut off.
            assertThat(Tensors.read(newest).doubles("learner.rows.size")[0]).isBetween(12 * 512.0, 12 * 512.0 + 64);
        }
    }

    @Test
    void aControlWithoutABoundIsRefused() {
        assertThatThrownBy(() -> new Trainer(SMALL)
                        .train(Problem.ofCopies(() -> new CopiesTest.Effort(Double.NEGATIVE_INFINITY))))
                .hasMessageContaining("effort of Effort lacks a bound");
    }
}
