package io.cmdp4j.planning.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.trainers.TrainingListener;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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

    private Job tiny(String env, int timeLimit, String more) throws IOException {
        Files.copy(ROOT.resolve("gymnasium/src/test/python/tiny.py"), folder.resolve("tiny.py"));
        return read(
                Files.writeString(
                        folder.resolve("job.yaml"),
                        "problem: {type: gymnasium, env: 'tiny:" + env + "'}\ntime_limit: " + timeLimit + "\n" + more),
                python());
    }

    private double reward() {
        return Run.open(folder.resolve("run"))
                .files()
                .result(result -> result.at("/measures/reward/mean").asDouble());
    }

    /** The action of Unbounded may be 5% off in each of its 8 periods. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Horizon   | 10  | 5 | 0  | training: {steps: 40000}
            Patient   | 100 | 2 | 0  | training: {steps: 40000}
            Unbounded | 8   | 0 | 80 | training: {steps: 60000}
            Masked    | 8   | 0 | 0  | training: {steps: 5000}
            """)
    void theSumOfAnEpisodeIsOptimised(String env, int timeLimit, double best, double slack, String more)
            throws IOException {
        tiny(env, timeLimit, more == null ? "" : more).train(folder.resolve("run"));

        assertThat(reward()).isBetween(best - slack, best);
    }

    @Test
    void aSlowGainAfterAnEasyOneIsFollowedUntilTheBudgetEnds() throws IOException {
        List<String> warnings = new ArrayList<>();

        tiny("SlowGain", 20, "training: {steps: 100000}")
                .watchedBy(new TrainingListener() {
                    @Override
                    public void warned(String message) {
                        warnings.add(message);
                    }
                })
                .train(folder.resolve("run"));

        assertThat(reward()).isGreaterThan(15);
        assertThat(warnings).singleElement().asString().contains("still improving");
    }

    @ParameterizedTest
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    @CsvSource(delimiter = '|', textBlock = """
            Horizon  | 10  | 5    |
            Patient  | 100 | 2    |
            SlowGain | 20  | 20   |
            Corridor | 100 | 60.7 | constraints: [{measure: time, at_most: 10}]
            """)
    void withTheDefaultsTheCasesComeWithinFivePerCent(String env, int timeLimit, double best, String more)
            throws IOException {
        assertThat(tiny(env, timeLimit, more == null ? "" : more)
                        .train(folder.resolve("run"))
                        .meetsAllLimits())
                .isTrue();
        assertThat(reward()).isCloseTo(best, withinPercentage(5));
    }

    @Test
    void functionsAreBaselinesOnTheSameEpisodes() throws IOException {
        read(job("env: 'toys:Doors', baselines: ['toys:lowest_door', 'toys:highest_door']", ""), python())
                .train(folder.resolve("run"));

        JsonNode result = Run.open(folder.resolve("run")).files().result(all -> all);
        Map<String, List<String>> rewards = Files.readAllLines(folder.resolve("run/episodes.csv")).stream()
                .map(line -> line.split(",", -1))
                .collect(Collectors.groupingBy(
                        cells -> cells[0], Collectors.mapping(cells -> cells[2], Collectors.toList())));
        assertThat(rewards.get("toys:lowest_door")).containsOnly("0");
        assertThat(rewards.get("ours"))
                .hasSize(result.at("/episodes/count").asInt())
                .isEqualTo(rewards.get("toys:highest_door"));
        assertThat(reward()).isCloseTo(12.5, within(0.3));
        assertThat(result.at("/episodes/quantiles/reward/3").asDouble()).isBetween(12.0, 13.0);
        assertThat(folder.resolve("run/report.html")).content().contains("\"median\"");
    }

    @ParameterizedTest
    @CsvSource({
        "toys:no_door, 'gives 3, but an action must lie in Discrete(3)'",
        "toys:absent, cannot be found",
        "absent, module:function"
    })
    void aBaselineThatCannotActIsNamed(String rule, String told) throws IOException {
        Path python = python();
        Path job = job("env: 'toys:Doors', baselines: '" + rule + "'", "");

        assertThatThrownBy(() -> read(job, python))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(rule, told);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CartPole-v1                |                | at most 500 periods
            CartPole-v1, endless: true |                | long-run average
            CartPole-v1                | discount: 0.99 | discount 0.99
            toys:Risk                  |                | long-run average
            """)
    void theCriterionIsTheOneStated(String env, String more, String criterion) throws IOException {
        Path python = python();
        Path job = job("env: " + env, more == null ? "" : more);
        Files.writeString(job, Files.readString(job).replace("time_limit: 10", ""));

        assertThat(read(job, python).resolved().problem().criterion()).hasToString(criterion);
    }

    @Test
    void aSparseMeasureThatNeverComesIsAnError() throws IOException {
        Job job = read(job("env: 'toys:Risk', sparse_measures: [cost, cots]", ""), python());

        assertThatThrownBy(() -> job.train(folder.resolve("run")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("steps had cots in its info");
    }

    @Test
    void argumentsArriveAsYamlMeansThem() throws IOException {
        Path python = python();
        Path job = job(
                "env: 'toys:echo', args: {a: no, b: 'no', c: [On, n], d: '8', e: 8, f: .5, g: 1e-3, h: ~, i: 1_000}",
                "");

        assertThatThrownBy(() -> read(job, python))
                .hasMessageContaining(
                        "{'a': False, 'b': 'no', 'c': [True, 'n'], 'd': '8', 'e': 8, 'f': 0.5, 'g': 0.001, 'h': None, 'i': 1000}");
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
