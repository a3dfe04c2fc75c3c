package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnx.proto.OnnxMl;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.trainers.internal.storage.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastExportTest {
    private static final int STATES = 300;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"keep_rules: false, true", "keep_rules: false, false", "keep_rules: true, true"})
    void onnxRuntimeGivesTheOrdersOfAct(String rules, boolean givesRecent) throws Exception {
        TestFiles.write(
                folder,
                "sales.csv",
                "date,product,quantity\n"
                        + GeneratedSales.rows(
                                Map.of("bun", 90, "milk", 20, "salt", 6, "oats", 12, "ham", 15), 0, 70, day -> 1)
                        + GeneratedSales.dividedByTen(GeneratedSales.rows(Map.of("tea", 4), 0, 70, day -> 1)));
        Path job = TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: forecast-rule
                  defaults: {holding_cost: 0.05, waste_cost: 1}
                  products:
                    - {product: bun, shelf_life: 1, lead_time: 0}
                    - {product: milk, shelf_life: 6, lead_time: 1=0.3 2=0.4 5=0.3, issue: lifo, pack_size: 6, max_order: 60}
                    - {product: salt, lead_time: 1, order_cost: 4}
                    - {product: oats, lead_time: 23}
                    - {product: ham, shelf_life: 5, lead_time: 1, delivery_days: Mon Thu, min_order: 30}
                    - {product: tea, order_days: Tue Fri Sat, lead_times: [1, 2, 1, 1, 3, 2, 1], pack_size: 0.1, max_order: 1.4}
                constraints: [{measure: fill_rate, at_least: 0.9}, {measure: waste_units, at_most: 40}]
                training: {effort: quick, iterations: 8, hidden_layers: [16, 16], RULES}
                evaluation: {periods: 3000}
                """.replace("RULES", rules));
        Path run = folder.resolve("run");
        Path model = folder.resolve("model.onnx");
        Runs.train(job, run);
        Runs.onnx(run, model);

        Tensors beside = Tensors.read(folder.resolve("model.terms.safetensors"));
        double[] terms = beside.doubles("terms");
        JsonNode products =
                new ObjectMapper().readTree(run.resolve("policy.json").toFile()).get("products");
        assertThat(beside.text("products")).isEqualTo("[\"bun\",\"milk\",\"salt\",\"oats\",\"ham\",\"tea\"]");
        if (givesRecent) {
            // ONNX Runtime's Java API feeds no input that has a default.
            OnnxMl.ModelProto.Builder proto = OnnxMl.ModelProto.parseFrom(Files.readAllBytes(model)).toBuilder();
            List<String> constants = proto.getGraph().getInitializerList().stream()
                    .map(OnnxMl.TensorProto::getName)
                    .toList();
            proto.getGraphBuilder().removeInitializer(constants.indexOf("recent"));
            Files.write(model, proto.build().toByteArray());
        }
        try (OrtSession session = OnnxPolicy.open(model)) {
            List<String> layout = texts(new ObjectMapper()
                    .readTree(session.getMetadata().getCustomMetadata().get("state")));
            List<String> recent = givesRecent
                    ? texts(new ObjectMapper()
                            .readTree(session.getMetadata().getCustomMetadata().get("recent")))
                    : List.of();
            for (int index = 0; index < products.size(); index++) {
                JsonNode product = products.get(index);
                List<String> names = Stream.concat(texts(product.get("state")).stream(), recent.stream())
                        .toList();
                double[][] states =
                        states(names, List.of(90.0, 20.0, 6.0, 12.0, 15.0, 0.4).get(index));
                int width = terms.length / products.size();
                float[] exported = quantities(
                        session, layout, names, states, Arrays.copyOfRange(terms, index * width, (index + 1) * width));
                List<Float> acted = act(run, product.get("product").asText(), names, states);

                assertThat(Set.copyOf(acted)).hasSizeGreaterThan(4);
                // The two round differently, which may tip a near tie.
                assertThat(IntStream.range(0, STATES)
                                .filter(row -> exported[row] != acted.get(row))
                                .mapToObj(row -> exported[row] + " for " + acted.get(row) + " in "
                                        + Arrays.toString(states[row])))
                        .hasSizeLessThan(3);
            }
        }
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    /** The numbers that a product does not have are set to 7, and must not matter. */
    private static float[] quantities(
            OrtSession session, List<String> layout, List<String> names, double[][] states, double[] terms)
            throws OrtException {
        int own = names.contains("sold_1") ? names.indexOf("sold_1") : names.size();
        float[][] recent = new float[states.length][names.size() - own];
        float[][] rows = new float[states.length][layout.size()];
        for (int row = 0; row < rows.length; row++) {
            Arrays.fill(rows[row], 7);
            for (int place = 0; place < names.size(); place++) {
                if (place < own) {
                    rows[row][layout.indexOf(names.get(place).replaceFirst("^stock$", "stock_1"))] =
                            (float) states[row][place];
                } else {
                    recent[row][place - own] = (float) states[row][place];
                }
            }
        }
        try (OnnxTensor state = OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), rows);
                OnnxTensor sales =
                        own < names.size() ? OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), recent) : null;
                OnnxTensor row = OnnxTensor.createTensor(
                        OrtEnvironment.getEnvironment(),
                        Collections.nCopies(rows.length, terms).toArray(double[][]::new));
                OrtSession.Result result = session.run(
                        sales == null
                                ? Map.of("state", state, "terms", row)
                                : Map.of("state", state, "terms", row, "recent", sales))) {
            return (float[]) result.get("quantity").orElseThrow().getValue();
        }
    }

    /** Mostly at the level that was trained, and some far from it. */
    private static double[][] states(List<String> names, double usual) {
        Random random = new Random(1);
        return IntStream.range(0, STATES)
                .mapToObj(row -> {
                    double level = row % 10 == 0 ? usual * row / 60 : usual;
                    return names.stream()
                            .mapToDouble(name -> switch (name.replaceFirst("_\\d+", "")) {
                                case "weekday" -> random.nextInt(7);
                                case "forecast", "sold" -> (float) (level * random.nextDouble(0.6, 1.4));
                                case "spread" -> (float) (level * random.nextDouble(0.1, 0.4));
                                case "stock", "ordered" ->
                                    random.nextInt(2)
                                            * (usual < 1
                                                    ? (float) (level * random.nextDouble(2))
                                                    : Math.rint(level * random.nextDouble(2)));
                                default -> (float) random.nextDouble(4);
                            })
                            .toArray();
                })
                .toArray(double[][]::new);
    }

    private List<Float> act(Path run, String product, List<String> names, double[][] states) throws IOException {
        String table = "product," + String.join(",", names) + "\n"
                + Arrays.stream(states)
                        .map(state -> Arrays.stream(state)
                                .mapToObj(Words::number)
                                .collect(Collectors.joining(",", product + ",", "\n")))
                        .collect(Collectors.joining());
        return Runs.act(run, TestFiles.write(folder, "states.csv", table)).stream()
                .map(line -> Float.valueOf(line.split(",", -1)[names.size() + 1]))
                .toList();
    }
}
