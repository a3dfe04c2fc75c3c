package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import io.cmdp4j.trainers.internal.onnx.RoundingCheck;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits hold for the policy as it is used: one call of {@code act} after another. */
class DeployedLimitsTest {
    private static final Settings SMALL = Settings.defaults()
            .with(Training.ITERATIONS, 200)
            .with(Training.HIDDEN_LAYERS, List.of(16, 16))
            .with(Training.PATHS, 64)
            .with(Training.PATH_STEPS, 16)
            .with(Evaluator.PERIODS, 400_000);

    /**
     * Idle, or use one of three resources for 3, 2 or 1, which counts double on a good day. The state is offset + day.
     */
    private record Resources(double offset) implements FiniteEnvironment {
        @Override
        public List<String> stateNames() {
            return List.of("day");
        }

        @Override
        public List<String> actionNames() {
            return List.of("0", "1", "2", "3");
        }

        @Override
        public List<String> measureNames() {
            return List.of("gain", "first", "second", "third");
        }

        @Override
        public int drawCount() {
            return 1;
        }

        @Override
        public double[] start() {
            return new double[] {offset};
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            next[0] = offset + (draws[0] < 0.5 ? 0 : 1);
            Arrays.setAll(
                    measures,
                    measure -> action == 0
                            ? 0
                            : measure == 0 ? (4 - action) * (1 + state[0] - offset) : measure == action ? 1 : 0);
        }

        @Override
        public void outcomes(double[] state, int action, Outcomes outcomes) {
            for (double draw : new double[] {0, 0.5}) {
                double[] next = new double[1];
                double[] measures = new double[4];
                step(state, action, new double[] {draw}, next, measures);
                outcomes.add(0.5, next, measures);
            }
        }
    }

    private static Problem problem(double offset, double first) {
        return Problem.of(new Resources(offset))
                .maximize("gain")
                .subjectTo(
                        Constraint.atMost("first", first),
                        Constraint.atMost("second", 0.2),
                        Constraint.atMost("third", 0.35));
    }

    /**
     * The dearest resources go to the good days, which are half: 0.6 + 0.8 + 0.4 + 0.15, or without the first 0.8 + 0.6
     * + 0.05.
     */
    @ParameterizedTest
    @CsvSource({
        "NEURAL, 0.1, 1.95",
        "NEURAL, 0, 1.45",
        "LINEAR, 0.1, 1.95",
        "TABULAR, 0.1, 1.95",
        "TABULAR, 0, 1.45",
        "EXACT, 0.1, 1.95"
    })
    void actKeepsThreeLimitsNearTheOptimum(Training.Method method, double first, double optimum, @TempDir Path folder) {
        Problem problem = problem(0, first);
        TrainingResult result = new Trainer(SMALL.with(Training.METHOD, method)
                        .with(Training.ITERATIONS, method == Training.Method.TABULAR ? 2000 : 200))
                .train(problem);
        result.policy().save(folder.resolve("policy.json"));
        ProductPolicy deployed =
                TrainedPolicy.load(folder.resolve("policy.json"), problem).product("Resources");
        Evaluation exact = ExactMeasures.of(
                        problem, List.of(Mixture.of(deployed.mixture().likeliest())))
                .orElseThrow();
        long thirds = IntStream.range(0, 20_000)
                .filter(day -> deployed.act(day % 2).equals("3"))
                .count();

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.warnings()).isEmpty();
        assertThat(exact.meetsAllLimits()).isTrue();
        assertThat(exact.objective().mean()).isBetween(0.96 * optimum, optimum + 1e-9);
        // Six standard errors, as act's draws have no seed.
        assertThat(thirds / 20_000.0)
                .isCloseTo(result.evaluation().measure("third").mean(), within(0.022));
    }

    @Test
    void aMixtureIsToldWithWhatActGives() {
        TrainingResult result = new Trainer(SMALL.with(Training.ITERATIONS, 10)
                        .with(Training.OUTPUT, Training.Output.AVERAGE)
                        .with(Evaluator.PERIODS, 20_000))
                .train(problem(0, 0.1));

        assertThat(result.warnings())
                .anySatisfy(
                        warning -> assertThat(warning).contains("is a mixture", "That gives gain", "past its limit"));
    }

    @ParameterizedTest
    @CsvSource({"1.7e9, 1", "1700, 0"})
    void anExportWarnsWhere32BitsChangeItsAnswers(double offset, int warnings, @TempDir Path folder) {
        Problem problem = problem(offset, 0.1);
        TrainedPolicy policy = new Trainer(Settings.defaults().with(Training.METHOD, Training.Method.EXACT))
                .train(problem)
                .policy();

        assertThat(policy.exportOnnx(folder.resolve("policy.onnx"), Map.of(), problem))
                .hasSize(warnings)
                .allMatch(warning -> warning.contains("day is 1700000001"));
        assertThat(RoundingCheck.of(policy.product("Resources")).stream()).hasSize(warnings);
    }
}
