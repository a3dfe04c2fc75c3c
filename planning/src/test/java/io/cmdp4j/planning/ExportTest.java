package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtSession;
import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.PathBatch;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExportTest {
    @TempDir
    Path folder;

    static Stream<Path> runs() throws IOException {
        try (Stream<Path> folders = Files.list(TestFiles.STORED_RUNS)) {
            return folders
                    .filter(Files::isDirectory)
                    .filter(run -> Stream.of(
                                    "linear",
                                    "forecast",
                                    "calendar",
                                    "stores-network",
                                    "real-days",
                                    "gymnasium",
                                    "replay-gymnasium",
                                    "pantry")
                            .noneMatch(run::endsWith))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theOnnxModelIsTheTrainedPolicy(Path run) throws Exception {
        Runs.onnx(run, folder.resolve("policy.onnx"));
        Problem problem = ResolvedJob.read(run.resolve("job.json"), List.of()).problem();
        List<ProductPolicy> products = TrainedPolicy.load(run).products();
        int width = products.stream()
                .mapToInt(product -> product.stateNames().size())
                .max()
                .orElseThrow();
        try (OrtSession session = OnnxPolicy.open(folder.resolve("policy.onnx"))) {
            Map<String, String> metadata = session.getMetadata().getCustomMetadata();
            assertThat(metadata.get("provenance")).contains("\"seed\"");
            List<Mixture> exported = new ArrayList<>();
            for (ProductPolicy product : products) {
                assertThat(Json.parse(metadata.get("products"))
                                .get(exported.size())
                                .get("state"))
                        .isEqualTo(Json.tree(product.stateNames()));
                List<Mixture.Member> members = new ArrayList<>();
                double before = 0;
                for (Mixture.Member member : product.mixture().members()) {

                    OnnxPolicy onnx =
                            new OnnxPolicy(session, width, exported.size(), (float) (before + member.weight() / 2));
                    assertAgreement(
                            onnx, member.policy(), problem.environments().get(exported.size()));
                    members.add(new Mixture.Member(member.weight(), onnx));
                    before += member.weight();
                }
                exported.add(new Mixture(members));
            }

            Estimate simulated =
                    new Evaluator(problem, 9, 50_000).evaluate(exported).objective();
            JsonNode reported = TestFiles.result(run).at("/measures/" + problem.objective());
            assertThat(simulated.mean())
                    .isCloseTo(
                            reported.get("mean").asDouble(),
                            within(2
                                    * Math.hypot(
                                            simulated.ci95(),
                                            reported.get("ci95").asDouble())));
        }
    }

    private static void assertAgreement(OnnxPolicy onnx, Policy ours, Environment environment) {
        RandomStream random = RandomStream.of(1, "test", "", 0);
        List<double[]> visited = new ArrayList<>();
        PathBatch.visit(environment, ours, 200, 50, random, (state, action) -> visited.add(state.clone()));
        // And some that no path reaches.
        for (int row = 0; row < 20 && environment.valueNames().isEmpty(); row++) {
            visited.get(row)[0] += 1 + random.nextInt(30);
        }
        double[][] states = visited.toArray(double[][]::new);
        float[][] probabilities = (float[][]) onnx.output("probabilities", states, new float[states.length]);
        float[] actionDraws = new float[states.length];
        IntStream.range(0, states.length)
                .forEach(row -> actionDraws[row] = 0.01f + 0.98f * (float) random.nextDouble());
        long[] actions = (long[]) onnx.output("action", states, actionDraws);
        for (int row = 0; row < states.length; row++) {
            double[] expected = Arrays.copyOf(ours.probabilities(states[row]), probabilities[row].length);
            float[] got = probabilities[row];
            assertThat(IntStream.range(0, got.length)
                            .mapToDouble(action -> Math.abs(got[action] - expected[action]))
                            .max()
                            .orElseThrow())
                    .isLessThan(1e-5);
            assertThat(actions[row]).isBetween((long) ours.act(states[row], actionDraws[row] - 1e-5), (long)
                    ours.act(states[row], actionDraws[row] + 1e-5));
        }
        if (environment instanceof Inventory) {
            float[] quantities = (float[]) onnx.output("quantity", states, actionDraws);
            assertThat(IntStream.range(0, states.length))
                    .allMatch(row -> quantities[row]
                            == Float.parseFloat(environment.actionNames().get((int) actions[row])));
        }
    }

    @Test
    void aShelfIsKeptByTheExportOfANetworkAndOfARule() throws Exception {
        Path job = TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  baselines: sS-per-product
                  products:
                    - {product: milk, demand: poisson 3, shelf_life: 3, lead_time: 1, order_days: Mon-Fri, pack_size: 2,
                       min_order: 4, shelf_capacity: 11, min_display: 5, shortage_cost: 9, holding_cost: 0.1}
                training: {iterations: 5, hidden_layers: [8], keep_rules: false}
                evaluation: {periods: 5000}
                """);
        Path run = folder.resolve("run");
        Runs.train(job, run);
        Environment milk =
                ResolvedJob.read(job, List.of()).problem().environments().get(0);

        for (Path file : List.of(run, RunFolder.baselineFile(run, "sS-per-product"))) {
            TrainedPolicy stored = TrainedPolicy.load(file);
            stored.exportOnnx(folder.resolve("shelf.onnx"), Map.of());
            Policy ours = stored.products().get(0).mixture().likeliest();
            try (OrtSession session = OnnxPolicy.open(folder.resolve("shelf.onnx"))) {
                assertAgreement(new OnnxPolicy(session, 4, 0, 0.5f), ours, milk);
            }
            PathBatch.visit(
                    milk,
                    ours,
                    16,
                    50,
                    RandomStream.of(1, "test", "", 0),
                    (state, action) ->
                            assertThat(milk.mask().allows(state, action)).isTrue());
        }
    }

    @Test
    void aProductOutOfRangeMakesTheCallFail() throws Exception {
        Runs.onnx(TestFiles.STORED_RUNS.resolve("neural"), folder.resolve("policy.onnx"));

        try (OrtSession session = OnnxPolicy.open(folder.resolve("policy.onnx"))) {
            assertThat(new OnnxPolicy(session, 4, 1, 0).probabilities(new double[4]))
                    .isNotEmpty();
            for (int product : new int[] {-1, 2}) {
                assertThatThrownBy(() -> new OnnxPolicy(session, 4, product, 0).probabilities(new double[4]))
                        .hasMessageContaining("out of data bounds");
            }
        }
    }

    /** Its states cannot be listed, and its mask is code. */
    record Drift() implements Environment {
        @Override
        public List<String> stateNames() {
            return List.of("position");
        }

        @Override
        public List<String> actionNames() {
            return List.of("stay", "return");
        }

        @Override
        public List<String> measureNames() {
            return List.of("cost");
        }

        @Override
        public int drawCount() {
            return 1;
        }

        @Override
        public double[] start() {
            return new double[1];
        }

        @Override
        public ActionMask mask() {
            return (state, action) -> action == 1 || state[0] < 2;
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            next[0] = action == 1 ? 0 : state[0] + draws[0];
            measures[0] = action;
        }
    }

    @Test
    void aMaskThatIsCodeBecomesAnInput() throws Exception {
        new Trainer(Settings.defaults().with(Training.ITERATIONS, 20).with(Evaluator.PERIODS, 10_000))
                .train(Problem.of(new Drift()))
                .policy()
                .exportOnnx(folder.resolve("drift.onnx"), Map.of());

        try (OrtSession session = OnnxPolicy.open(folder.resolve("drift.onnx"));
                OnnxTensor states =
                        OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), new float[][] {{0.5f}, {0.5f}});
                OnnxTensor allowed = OnnxTensor.createTensor(
                        OrtEnvironment.getEnvironment(), new boolean[][] {{true, true}, {false, true}});
                OrtSession.Result result = session.run(Map.of("state", states, "allowed", allowed))) {
            assertThat((long[]) result.get("action").orElseThrow().getValue()).containsExactly(0, 1);
        }
    }
}
