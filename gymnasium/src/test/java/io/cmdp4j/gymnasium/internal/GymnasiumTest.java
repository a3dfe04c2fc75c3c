package io.cmdp4j.gymnasium.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.storage.ControlCodec;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Environments in Python, on the real Gymnasium. Most are those of {@code src/test/python/toys.py}. */
class GymnasiumTest {
    private static final Path TOYS = Path.of(System.getProperty("cmdp4j.root"), "gymnasium/src/test/python/toys.py");
    private static final int TIME_LIMIT = 10;
    private static final Settings BUDGET =
            Settings.defaults().with(Training.STEPS, 20_000.0).with(Evaluator.PERIODS, 10_000);

    @TempDir
    Path folder;

    private Path python;

    @BeforeEach
    void copyToys() throws IOException {
        String path = System.getProperty("cmdp4j.python", "");
        assumeTrue(!path.isEmpty(), "needs -Dcmdp4j.python=PATH, a Python with Gymnasium and onnxruntime");
        python = Path.of(path);
        Files.copy(TOYS, folder.resolve("toys.py"));
    }

    @AfterEach
    void noChildIsLeft() {
        assertThat(ProcessHandle.current().descendants().filter(GymnasiumTest::isWorker))
                .isEmpty();
    }

    private static boolean isWorker(ProcessHandle process) {
        return process.isAlive() && process.info().commandLine().orElse("").contains("gymnasium_worker");
    }

    private PythonTask task(String env, String arguments, double timeout, String... measures) {
        return new PythonTask(
                python,
                env,
                Json.parse(arguments.replace('\'', '"')),
                List.of(folder),
                List.of(measures),
                List.of(),
                List.of(),
                TIME_LIMIT,
                timeout);
    }

    private static Problem problem(PythonTask task) {
        JsonNode described = task.describe();
        return Problem.of(new CopiesEnvironment(
                        task.env(),
                        Json.list(described.required("state"), JsonNode::asText),
                        Json.list(described.required("measures"), JsonNode::asText),
                        ControlCodec.space(described.required("space")),
                        OptionalDouble.empty(),
                        copies -> task.start(copies, described),
                        Criterion.average(),
                        Optional.empty()))
                .under(Criterion.episodes(TIME_LIMIT))
                .maximize("reward");
    }

    /** The mean reward of a step, when Python plays the export. */
    private double played(PythonTask task, TrainingResult result) throws IOException, InterruptedException {
        Path model = folder.resolve("policy.onnx");
        result.policy().save(folder.resolve("policy.json"));
        TrainedPolicy.load(folder).exportOnnx(model, Map.of());
        Process player = new ProcessBuilder(
                        python.toString(),
                        TOYS.toString(),
                        Json.object()
                                .put("env", task.env())
                                .set("args", task.arguments())
                                .toString(),
                        model.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String printed = new String(player.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(player.waitFor()).as(printed).isZero();
        return Double.parseDouble(printed.replaceAll("(?s).*Mean: ", ""));
    }

    private static AbstractThrowableAssert<?, ?> assertRefused(PythonTask task) {
        return assertThatThrownBy(() -> new Trainer(BUDGET).train(problem(task)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(task.env())
                .hasMessageNotContaining("\tat ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            toys:Signs | {'kind': 'discrete'} | 1
            toys:Signs | {'kind': 'multi'}    | 1
            toys:Signs | {'kind': 'box'}      | 1
            toys:Signs | {'kind': 'nested'}   | 1
            toys:Doors | {}                   | 1.25
            toys:SpeltDoors | {}              | 1.25
            toys:Edge  | {}                   | -4
            """)
    void everyKindOfSpaceIsLearnedAndItsExportPlays(String env, String arguments, double best) throws Exception {
        PythonTask task = task(env, arguments, 120);

        TrainingResult result = new Trainer(BUDGET).train(problem(task));

        assertThat(result.evaluation().measure("reward").mean() / TIME_LIMIT).isCloseTo(best, within(0.03));
        assertThat(played(task, result)).isCloseTo(best, within(0.04));
    }

    @ParameterizedTest
    @CsvSource({"safety", "prints"})
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void aLimitIsKeptByAnExportThatRandomises(String manner) throws Exception {
        PythonTask task = task("toys:Risk", "{'fault': '" + manner + "'}", 120, "cost");
        Settings settings = Settings.defaults()
                .with(Training.ITERATIONS, 150)
                .with(Training.PATH_STEPS, 20)
                .with(Evaluator.PERIODS, 10_000);

        TrainingResult result = new Trainer(settings).train(problem(task).subjectTo(Constraint.atMost("cost", 3)));

        double cost = result.evaluation().measure("cost").mean();
        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(cost).isBetween(2.3, 3.0);
        assertThat(TIME_LIMIT * played(task, result)).isCloseTo(cost, within(0.3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            CartPol-v1 | {}                  | Did you mean: `CartPole`
            absent:Env | {}                  | No module named 'absent'
            toys:Risk  | {'fault': 'text'}   | is a Text space
            toys:SpeltDoors | {'flags': '4'} | not a flag for each of the 3 choices
            toys:Risk  | {'colour': 'red'}   | unexpected keyword argument 'colour'
            toys:Risk  | {'fault': 'nan'}    | NaN
            toys:Risk  | {'fault': 'raises'} | RuntimeError: The motor is on fire
            toys:Risk  | {'fault': 'dies'}   | Last words
            """)
    void aFaultIsToldInPythonsWords(String env, String arguments, String told) {
        assertRefused(task(env, arguments, 120)).hasMessageContaining(told);
    }

    @Test
    void aVectorRewardGivesItsPartsAndTheirSum() {
        Problem problem = problem(task("toys:Risk", "{'fault': 'vector'}", 120, "reward_0"));

        TrainingResult result = new Trainer(BUDGET).train(problem.maximize("reward_0"));

        assertThat(Stream.of("reward_0", "reward_1", "reward")
                        .map(name -> result.evaluation().measure(name).mean()))
                .containsExactly(10.0, -10.0, 0.0);
    }

    @ParameterizedTest
    @CsvSource({"NextStep", "SameStep"})
    void aVectorEnvironmentGivesWholeEpisodesHoweverItResets(String mode) {
        Problem problem = problem(task("toys:lanes", "{'mode': '" + mode + "'}", 120, "cost"));

        Evaluation found =
                new Trainer(BUDGET.with(Training.STEPS, 8000.0)).train(problem).evaluation();

        assertThat(Stream.of("reward", "cost", "episode_length")
                        .map(name -> found.measure(name).mean()))
                .containsOnly(4.0);
    }

    /** The stand-in registers and makes its ids as Safety-Gymnasium does. */
    @ParameterizedTest
    @CsvSource({"SafetyRisk-v0", "safety_gymnasium:SafetyRisk-v0", "SafetyRiskGymnasium-v0"})
    void safetyGymnasiumsFormsOfAnIdAllGiveTheCost(String id) throws IOException {
        Files.writeString(folder.resolve("safety_gymnasium.py"), """
                import gymnasium, toys
                gymnasium.register("SafetyRisk-v0", "toys:Risk", kwargs={"fault": "safety"})
                gymnasium.register("SafetyRiskGymnasium-v0", "toys:Risk")
                def make(id, max_episode_steps):
                    assert id == "SafetyRisk-v0"
                    return toys.Risk("safety")
                """);

        assertThat(Json.list(task(id, "{}", 120, "cost").describe().required("measures"), JsonNode::asText))
                .containsExactly("reward", "cost");
    }

    @Test
    void aMaskInTheFormOfTheActionsIsObeyed() {
        TrainingResult result = new Trainer(BUDGET).train(problem(task("toys:Switches", "{}", 120)));

        assertThat(result.evaluation().measure("reward").mean()).isEqualTo(TIME_LIMIT);
    }

    @Test
    void threadsDoNotChangeWhatTheGlobalGeneratorsGive() {
        Problem problem = problem(task("toys:Dice", "{}", 120));
        Settings settings = BUDGET.with(Training.STEPS, 2000.0).with(Evaluator.PERIODS, 1000);

        List<Double> rewards = Stream.of(1, 2)
                .map(threads -> new Trainer(settings.with(Training.THREADS, threads)).train(problem))
                .map(result -> result.evaluation().measure("reward").mean())
                .toList();

        assertThat(rewards.get(0)).isEqualTo(rewards.get(1)).isCloseTo(TIME_LIMIT, within(0.5));
    }

    @Test
    void aMeasureThatInfoLacksIsNamed() {
        assertRefused(task("toys:Risk", "{}", 120, "heat")).hasMessageContaining("info has no heat, only ['cost']");
    }

    @Test
    void aWorkerThatHangsTellsWhere() {
        assertRefused(task("toys:Risk", "{'fault': 'hangs'}", 4))
                .hasMessageContainingAll("gave no answer in 4 s", "line");
    }

    @Test
    void aMissingPackageIsNamed() throws IOException {
        Files.writeString(folder.resolve("gymnasium.py"), "import a_package_that_is_absent");

        assertRefused(task("CartPole-v1", "{}", 120))
                .hasMessageContainingAll("No module named 'a_package_that_is_absent'", "Install");
    }

    /** Trains on an environment that will hang, with an interpreter and a folder. It prints a line for each round. */
    public static void main(String[] arguments) {
        PythonTask task = new PythonTask(
                Path.of(arguments[0]),
                "toys:Risk",
                Json.object().put("fault", "hangs"),
                List.of(Path.of(arguments[1])),
                List.of(),
                List.of(),
                List.of(),
                TIME_LIMIT,
                120);
        new Trainer(BUDGET)
                .watchedBy(new TrainingListener() {
                    @Override
                    public void iterationEnded(Iteration iteration) {
                        System.out.println("Round");
                    }
                })
                .train(problem(task));
    }

    @Test
    void workersThatHangEndWithAProgramThatIsKilled() throws Exception {
        Path log = folder.resolve("log");
        Process program = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-DOPT_OUT_TRACKING=true",
                        "-Dai.djl.offline=true",
                        "-Dcmdp4j.root=" + System.getProperty("cmdp4j.root"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        GymnasiumTest.class.getName(),
                        python.toString(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        while (program.isAlive() && !Files.readString(log).contains("Round")) {
            Thread.sleep(20);
        }
        List<ProcessHandle> workers = program.descendants().toList();

        program.destroyForcibly().waitFor();

        for (int wait = 0; wait < 100 && workers.stream().anyMatch(GymnasiumTest::isWorker); wait++) {
            TimeUnit.MILLISECONDS.sleep(100);
        }
        assertThat(workers).as(Files.readString(log)).isNotEmpty().noneMatch(GymnasiumTest::isWorker);
    }
}
