package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.cmdp4j.fixtures.GeneratedSales;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the docs and the help tell a user to type. Trainings are cut short. */
class DocumentedCommandsTest {
    private static final List<String> COMMANDS = List.of(
            "init",
            "check",
            "train",
            "frontier",
            "order",
            "review",
            "evaluate",
            "act",
            "export",
            "schema",
            "completion");

    /** A command that several pages show is run once. */
    private final Set<List<String>> done = new HashSet<>();

    @TempDir
    Path folder;

    private static List<String> blocks(String language) throws IOException {
        List<String> blocks = new ArrayList<>();
        try (Stream<Path> pages = Files.walk(Call.ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Call.ROOT.resolve("README.md")),
                            pages.filter(file -> file.toString().endsWith(".md"))
                                    .sorted())
                    .toList()) {
                Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(block -> blocks.add(block.group(1)));
            }
        }
        assertThat(blocks).as(language).isNotEmpty();
        return blocks;
    }

    /**
     * Rules that need not choose their days to order on are tuned several times sooner. A run that gives no orders
     * needs only one product.
     */
    private Path termsWithoutOrderCosts(boolean allProducts) {
        try {
            return Call.write(
                    folder,
                    allProducts ? "terms.csv" : "first_terms.csv",
                    Files.readString(Call.example("deli/products.csv"))
                            .replace("order_cost", "remark")
                            .lines()
                            .limit(allProducts ? Long.MAX_VALUE : 2)
                            .collect(Collectors.joining("\n")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Runs a line as if the temporary folder were the checkout. What needs the plug-in's jar or Python has a test of
     * its own.
     */
    private void run(String line) {
        List<String> words =
                new ArrayList<>(List.of(line.replaceFirst("\\s+(#|>).*", "").split(" +", -1)));
        words.remove(0);
        if (line.contains("pantry")) {
            // Training it takes too long, so its job is only checked, and the stored run of it orders.
            words = words.get(0).equals("train") ? new ArrayList<>(List.of("check", words.get(1))) : words;
            words.replaceAll(word -> word.equals("runs/pantry")
                    ? StoredRunsTest.RUNS.resolve("pantry").toString()
                    : word);
        }
        if (words.get(0).equals("train") && !words.contains("--out")) {
            words.addAll(List.of("--out", "runs/" + words.get(1).replaceAll(".*/|\\.yaml", "")));
        }
        if (words.get(0).matches("train|frontier")) {
            words.addAll(List.of("--overwrite", "--set", "training.iterations=4", "--set", "evaluation.periods=4000"));
            words.addAll(
                    line.contains("grocer")
                            ? List.of(
                                    "--set",
                                    "training.effort=quick",
                                    "--set",
                                    "problem.baselines=moving-average",
                                    "--set",
                                    "problem.recent_days=56")
                            : List.of());
            words.addAll(line.contains("cafe") ? List.of("--set", "problem.baselines=sS-per-product") : List.of());
            words.addAll(
                    line.contains("deli")
                            ? List.of(
                                    "--set",
                                    "training.effort=quick",
                                    "--set",
                                    "training.hidden_layers=[8]",
                                    "--set",
                                    "problem.baselines=forecast-rule",
                                    "--set",
                                    "problem.products="
                                            + termsWithoutOrderCosts(!line.matches(".*(frontier|runs/trial).*")))
                            : List.of());
        }
        if (words.get(0).equals("frontier") && !words.contains("--out")) {
            words.addAll(List.of("--out", "runs/frontier"));
        }
        if (words.get(0).equals("frontier")) {
            words.addAll(List.of("--points", "2"));
        }
        if (words.get(0).matches("init|export|order|review")) {
            words.add("--overwrite");
        }
        words.replaceAll(word -> word.startsWith("examples/")
                ? Call.ROOT.resolve(word).toString()
                : word.matches("runs/.*|shop|\\w+\\.(csv|onnx|html)")
                        ? folder.resolve(word).toString()
                        : word);
        if (!done.add(words)) {
            return;
        }

        Call result = Call.of(words.toArray());

        assertThat(result.exit()).as(line + "\n" + result.err()).isIn(0, 3);
    }

    @Test
    void everyCommandOfTheDocsAndTheHelpRuns() throws Exception {
        blocks("sh").stream()
                .flatMap(String::lines)
                .filter(line -> line.matches("(\\./|.*bin/)cmdp .*")
                        && !line.matches(".*(--plugin|--python|runs/pendulum|runs/log).*"))
                .forEach(this::run);
        run("cmdp train examples/paper/emergency.yaml");
        for (String command : COMMANDS) {
            assertThat(Call.of("--help").out()).contains("\n  " + command + " ");
            Matcher example = Pattern.compile("Example:\\s+(?:source <\\()?(cmdp [^)]*)")
                    .matcher(Call.of(command, "--help").expecting(0).out());
            assertThat(example.find()).as(command).isTrue();
            run(example.group(1).replaceAll("[\\s\\\\]+", " ").strip());
        }
        assertThat(Call.of("completion").out()).contains("frontier", "--date-order");

        String serving = blocks("java").stream()
                .filter(block -> block.contains("runs/cafe"))
                .findFirst()
                .orElseThrow();
        Path source = Call.write(
                folder,
                "Serve.java",
                "import io.cmdp4j.trainers.*; import java.nio.file.Path; public class Serve { public static String order() {"
                        + serving.replace(
                                "runs/cafe", folder.resolve("runs/cafe").toString()) + "return order; } }");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertThat((String) loader.loadClass("Serve").getMethod("order").invoke(null))
                    .matches("\\d+");
        }
    }

    /** The Swimmer needs MuJoCo, so its job is only parsed, by the test of the schema. */
    @Test
    void theResearchersGuideGoesFromAnIdToAnEpisodeInPython() throws Exception {
        String python = Python.path();
        List<String> lines = blocks("sh").stream()
                .flatMap(String::lines)
                .filter(line -> line.contains("pendulum"))
                .toList();

        lines.stream()
                .filter(line -> line.startsWith("./cmdp"))
                .forEach(line -> run(line.replace(".venv/bin/python", python)));
        String[] play = lines.get(lines.size() - 1).split(" ", -1);

        assertThat(Python.run(Call.ROOT.resolve(play[1]), play[2], folder.resolve(play[3])))
                .matches("Reward: -\\d+\\.\\d");
        assertThat(Call.example("gymnasium/play.py"))
                .content()
                .contains(blocks("python").stream()
                        .filter(block -> block.contains("gymnasium"))
                        .toList());
    }

    @Test
    void everyPieceOfAJobOrTableInTheDocsIsRead() throws IOException {
        Call.write(
                folder,
                "sales.csv",
                "date,store,product,quantity\n" + GeneratedSales.rows(Map.of("north,sandwich", 20), 0, 28, day -> 1));
        Call.write(
                folder,
                "calendar.csv",
                blocks("csv").stream()
                        .filter(table -> table.startsWith("from"))
                        .findFirst()
                        .orElseThrow());
        Call.write(
                folder,
                "drivers.csv",
                blocks("csv").stream()
                                .filter(table -> table.contains("temperature"))
                                .findFirst()
                                .orElseThrow()
                        + IntStream.range(0, 28)
                                .mapToObj(day -> GeneratedSales.FIRST.plusDays(day) + ",,," + (3 + day % 3) + ","
                                        + day % 5 + "," + (18 + day % 4) + "\n")
                                .collect(Collectors.joining()));
        for (String piece : blocks("yaml")) {
            String shop =
                    "problem:\n  type: inventory\n  demand_model: forecast\n  sales: sales.csv\n  store_column: store\n";
            if (piece.contains("type: gymnasium") || piece.contains("type: log") || piece.contains("products.csv")) {
                assertThat(List.of(
                                "gymnasium/pendulum.yaml",
                                "gymnasium/swimmer.yaml",
                                "log/emergency.yaml",
                                "deli/deli.yaml"))
                        .anySatisfy(
                                name -> assertThat(Call.example(name)).content().contains(piece));
                continue;
            }
            String job = piece.matches("(?s)problem:\n  (calendar|drivers).*")
                    ? piece.replace("problem:\n", shop)
                    : piece.startsWith("problem:")
                            ? piece
                            : piece + "problem: {type: inventory, products: [{product: a, demand: 3}]}";
            Call.of("check", Call.write(folder, "job.yaml", job)).expecting(0);
        }
        for (String table : blocks("csv")) {
            if (table.startsWith("state")) {
                Call.write(folder, "table.csv", table);
                Call.of("check", Call.write(folder, "job.yaml", "problem: {type: table, transitions: table.csv}"))
                        .expecting(0);
            } else if (!table.startsWith("from") && !table.contains("temperature")) {
                assertThat(List.of("stock", "sales", "products", "count", "deliveries"))
                        .as(table)
                        .anySatisfy(name -> assertThat(Call.example("deli/" + name + ".csv"))
                                .content()
                                .startsWith(table));
            }
        }
    }

    @Test
    void theSchemaAcceptsEveryExampleAndRefusesSlips() throws IOException {
        JsonSchema schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                .getSchema(Call.of("schema").json());
        ObjectMapper yaml = new ObjectMapper(new YAMLFactory());

        try (Stream<Path> examples = Files.walk(Call.example(""));
                Stream<Path> benchmarks = Files.walk(Call.ROOT.resolve("benchmarks/jobs"))) {
            assertThat(Stream.concat(examples, benchmarks)
                            .filter(file -> file.toString().endsWith(".yaml") && !file.endsWith("battery.yaml")))
                    .hasSizeGreaterThan(20)
                    .allSatisfy(job -> assertThat(schema.validate(yaml.readTree(job.toFile())))
                            .isEmpty());
        }
        assertThat(schema.validate(yaml.readTree("problem: {type: inventory, defaults: {pack_size: 0.5}}")))
                .isEmpty();
        assertThat(List.of(
                        "problem: {type: inventory, defaults: {shelf_live: 3}}",
                        "problem: {type: wards, sales: x}",
                        "{problem: {type: table}, method: nerual}"))
                .allSatisfy(
                        job -> assertThat(schema.validate(yaml.readTree(job))).isNotEmpty());
    }
}
