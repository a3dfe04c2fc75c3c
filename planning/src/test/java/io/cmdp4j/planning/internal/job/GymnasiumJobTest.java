package io.cmdp4j.planning.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.internal.operations.JobOperations;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GymnasiumJobTest {
    private static final Path ROOT = Path.of(System.getProperty("cmdp4j.root"));

    @TempDir
    Path folder;

    @AfterEach
    void noChildIsLeft() {
        assertThat(ProcessHandle.current().descendants())
                .noneMatch(process -> process.isAlive()
                        && process.info().commandLine().orElse("").contains("gymnasium_worker"));
    }

    private static Path python() {
        String path = System.getProperty("cmdp4j.python", "");
        assumeTrue(!path.isEmpty(), "needs -Dcmdp4j.python=PATH, a Python with Gymnasium and onnxruntime");
        return Path.of(path);
    }

    private static Job read(Path job, Path python) {
        return Job.read(job, List.of(), new ProblemTypes(List.of(), Optional.of(python)));
    }

    private Path job(String keys, String more) throws IOException {
        Files.copy(ROOT.resolve("gymnasium/src/test/python/toys.py"), folder.resolve("toys.py"));
        return Files.writeString(
                folder.resolve("job.yaml"),
                "time_limit: 10\ntraining: {steps: 20000}\nevaluation: {periods: 10000}\nproblem: {type: gymnasium, "
                        + keys + "}\n" + more);
    }

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void theExampleOfCartPoleIsSolvedAndItsExportPlays() throws Exception {
        Path model = folder.resolve("policy.onnx");
        assertThat(read(ROOT.resolve("examples/gymnasium/cartpole.yaml"), python())
                        .train(folder.resolve("run"))
                        .meetsAllLimits())
                .isTrue();
        Run withoutPython = Run.open(folder.resolve("run"));
        JobOperations.of(withoutPython.job(List.of()))
                .export(withoutPython.files(), List.of(), JobOperations.ExportFormat.ONNX, model, warning -> {});
        double reward = withoutPython
                .files()
                .result(result -> result.at("/measures/reward/mean").asDouble());
        Process player = new ProcessBuilder(
                        python().toString(),
                        ROOT.resolve("examples/gymnasium/play.py").toString(),
                        "CartPole-v1",
                        model.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();

        assertThat(reward).isGreaterThan(475);
        assertThat(new String(player.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
                .isEqualTo("Reward: 500.0");
        assertThat(player.waitFor()).isZero();
    }

    @Test
    void aMeasureThatIsLimitedIsTakenFromInfo() throws IOException {
        Problem problem = read(job("env: 'toys:Risk'", "constraints: [{measure: cost, at_most: 3}]"), python())
                .resolved()
                .problem();

        assertThat(problem.measureNames()).contains("reward", "cost");
        assertThat(problem.constraints()).extracting(Constraint::measure).containsExactly("cost");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            toys:Risk   | measures: heat | info has no heat, only ['cost']
            asleep:make | timeout: 0.2   | gave no answer in 0.2 s
            """)
    void theKeysReachTheWorker(String env, String key, String told) throws IOException {
        Path python = python();
        Path job = job("env: '" + env + "', " + key, "");
        Files.writeString(folder.resolve("asleep.py"), "import time\ntime.sleep(600)\n");

        assertThatThrownBy(() -> read(job, python).train(folder.resolve("run")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(env, told);
    }

    @Test
    void aJobAloneRunsNoCodeAndAMissingInterpreterIsNamed() throws IOException {
        Path job = job("env: 'toys:Risk'", "");

        assertThatThrownBy(() -> Job.read(job))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("job.yaml line 4", "--python PATH");
        assertThatThrownBy(() -> read(job, folder.resolve("python")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("cannot be run");
    }
}
