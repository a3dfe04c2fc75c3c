package io.cmdp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.commands.Cmdp;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.ProblemType;
import io.cmdp4j.core.Settings;
import io.cmdp4j.spark.internal.SparkTrainCommand;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntBiFunction;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark in local mode, on the loopback address. */
class SparkTest {
    private static final String JOB = """
            problem:
              type: inventory
              defaults: {shelf_life: 3, lead_time: 1=0.7 2=0.3, demand: poisson 3, max_order: 10, order_cost: 2}
              products:
                - {product: a, region: north, waste_cost: 1}
                - {product: b, region: north, waste_cost: 2}
                - {product: c, region: south, waste_cost: 3}
                - {product: d, region: south, waste_cost: 1, holding_cost: 0.3}
                - {product: e, region: south, waste_cost: 5}
            constraints: [{measure: fill_rate, at_least: 0.9}, {measure: fill_rate, at_least: 0.89, per: region}]
            training: {iterations: 24, local_iterations: 3, hidden_layers: [16, 16], paths: 64}
            evaluation: {periods: 20000}
            """;

    @TempDir
    static Path home;

    private static Path job;
    private static Path alone;

    @TempDir
    Path folder;

    private record Run(int exit, String out, String err) {}

    /** A store that is not {@code file:}. Under the host {@code apart}, tasks see another folder than the driver. */
    public static final class OtherStore extends RawLocalFileSystem {
        private URI uri = URI.create("other:///");

        @Override
        public void initialize(URI name, Configuration configuration) throws IOException {
            super.initialize(name, configuration);
            uri = name.resolve("/");
        }

        @Override
        public URI getUri() {
            return uri == null ? URI.create("other:///") : uri;
        }

        @Override
        public File pathToFile(org.apache.hadoop.fs.Path path) {
            boolean apart = "apart".equals(path.toUri().getHost()) && TaskContext.get() != null;
            return new File(path.toUri().getPath().replace("/run", apart ? "/elsewhere" : "/run"));
        }
    }

    /** A problem type of which one product fails, later than the driver's own look at it reaches. */
    public static final class Fragile implements ProblemType {
        @Override
        public String name() {
            return "fragile";
        }

        @Override
        public List<Key<?>> parameters() {
            return List.of();
        }

        @Override
        public Problem problem(Settings parameters) {
            return Problem.of(List.of(new Machine("sound"), new Machine("cracked")));
        }
    }

    private record Machine(String name) implements Environment {
        @Override
        public List<String> stateNames() {
            return List.of("age");
        }

        @Override
        public List<String> actionNames() {
            return List.of("rest", "work");
        }

        @Override
        public List<String> measureNames() {
            return List.of("cost");
        }

        @Override
        public int drawCount() {
            return 0;
        }

        @Override
        public double[] start() {
            return new double[1];
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            next[0] = state[0] + 1;
            measures[0] = name.equals("cracked") && state[0] > 70 ? Double.NaN : action;
        }
    }

    @BeforeAll
    static void trainOnOneMachine() throws IOException {
        System.setProperty("spark.hadoop.fs.other.impl", OtherStore.class.getName());
        job = Files.writeString(home.resolve("job.yaml"), JOB);
        alone = home.resolve("alone");
        assertThat(cmdp("train", job, "--out", alone).exit()).isZero();
    }

    private static Run run(ToIntBiFunction<PrintWriter, PrintWriter> command) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        return new Run(command.applyAsInt(new PrintWriter(out), new PrintWriter(err)), out.toString(), err.toString());
    }

    private static String[] texts(Object... arguments) {
        return Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    }

    private static Run cmdp(Object... arguments) {
        return run((out, err) -> Cmdp.run(out, err, texts(arguments)));
    }

    private static Run spark(Object... arguments) {
        return run((out, err) -> Cmdp.run(List.of(new SparkTrainCommand()), out, err, texts(arguments)));
    }

    private static void assertSameResult(Path run, Path expected) throws IOException {
        ObjectMapper json = new ObjectMapper();
        assertThat(((ObjectNode) json.readTree(run.resolve("result.json").toFile())).<JsonNode>without("provenance"))
                .isEqualTo(((ObjectNode)
                                json.readTree(expected.resolve("result.json").toFile()))
                        .<JsonNode>without("provenance"));
        assertThat(run.resolve("metrics.csv")).hasSameTextualContentAs(expected.resolve("metrics.csv"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 9})
    void anyNumberOfPartitionsGivesTheResultOfOneMachine(int partitions) throws IOException {
        Run trained = spark("train", job, "--out", folder, "--partitions", partitions);

        assertThat(trained.exit()).as(trained.err()).isZero();
        assertSameResult(folder, alone);
        assertThat(cmdp("evaluate", folder).out())
                .isEqualTo(cmdp("evaluate", alone).out());
    }

    @Test
    void aRunOnAnotherStoreResumesOnOtherPartitionsAndOpensInParts() throws IOException {
        Path run = folder.resolve("run");
        String address = "other://together" + run;
        Path longer = folder.resolve("longer");
        cmdp("train", job, "--out", longer);
        cmdp("train", job, "--out", longer, "--resume", "--set", "training.iterations=30");

        assertThat(spark("train", job, "--out", address, "--partitions", 2).exit())
                .isZero();
        assertThat(spark("train", job, "--out", address).err()).contains(address + " already holds a run");
        assertThat(spark(
                                "train",
                                job,
                                "--out",
                                address,
                                "--partitions",
                                3,
                                "--resume",
                                "--set",
                                "training.iterations=30")
                        .err())
                .contains("Going on from the checkpoint")
                .doesNotContain("Tuning");

        assertSameResult(run, longer);
        Files.delete(run.resolve("policy/0000000.json"));
        Path stock = Files.writeString(folder.resolve("stock.csv"), "product,quantity,remaining_life\ne,2,1\n");
        assertThat(cmdp("order", run, stock, "--missing", "skip", "--date", "2026-01-05")
                        .out())
                .contains(",e,")
                .isEqualTo(cmdp("order", longer, stock, "--missing", "skip", "--date", "2026-01-05")
                        .out());
        assertThat(cmdp("export", run, "--product", "e").exit()).isZero();
        assertThat(cmdp("evaluate", run, "--product", "e").exit()).isZero();
        assertThat(cmdp("evaluate", run).err()).contains("0000000.json does not exist");
    }

    /** Dropping the cached partitions is what the loss of an executor does to them. */
    @Test
    void shardsThatAreLostAreBuiltAgainWithTheSameResult() throws IOException {
        AtomicInteger losses = new AtomicInteger();
        Writer saboteur = new StringWriter() {
            @Override
            public void write(String text, int from, int length) {
                if (text.matches("(Round 12|Choosing|Evaluating).*")) {
                    SparkEnv.get()
                            .blockManager()
                            .getMatchingBlockIds(block -> block.isRDD())
                            .foreach(block -> {
                                SparkEnv.get().blockManager().removeBlock(block, true);
                                return losses.incrementAndGet();
                            });
                }
            }
        };

        Cmdp.run(
                List.of(new SparkTrainCommand()),
                new PrintWriter(new StringWriter()),
                new PrintWriter(saboteur),
                texts("train", job, "--out", folder, "--partitions", 2));

        assertThat(losses.get()).isGreaterThanOrEqualTo(6);
        assertSameResult(folder, alone);
    }

    @Test
    void aFolderThatExecutorsCannotSeeIsFoundAtTheStart() {
        Run refused = spark("train", job, "--out", "other://apart" + folder.resolve("run"));

        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("an executor does not see").doesNotContain("Tuning");
    }

    @Test
    void aBadJobGetsTheSameMessageAndExitCode() {
        Object[] arguments = {"train", job, "--out", folder, "--set", "problem.defaults.shelf_life=0"};

        assertThat(spark(arguments))
                .isEqualTo(cmdp(arguments))
                .extracting(Run::exit)
                .isEqualTo(2);
        assertThat(spark("train", job, "--out", folder, "--method", "exact", "--set", "problem.defaults.lead_time=0")
                        .err())
                .contains("only neural and linear");
    }

    @Test
    void aProductThatFailsOnAnExecutorIsNamed() throws IOException {
        Path plugin = folder.resolve("fragile.jar");
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(plugin))) {
            jar.putNextEntry(new ZipEntry("META-INF/services/" + ProblemType.class.getName()));
            jar.write(Fragile.class.getName().getBytes(StandardCharsets.UTF_8));
        }

        Run failed = spark(
                "train",
                Files.writeString(folder.resolve("job.yaml"), "problem: {type: fragile}"),
                "--plugin",
                plugin,
                "--out",
                folder.resolve("run"));

        assertThat(failed.exit()).isEqualTo(2);
        assertThat(failed.err()).contains("cracked gives the next state").doesNotContain("sound", "\tat ");
    }

    /** The folder is as an earlier version wrote it. It must open for ever, so never edit it. */
    @Test
    void aStoredRunOpensAndResumes() throws IOException {
        Path stored = Path.of("src/test/runs/two-partitions");
        Path run = folder.resolve("run");
        try (Stream<Path> tree = Files.walk(stored)) {
            for (Path path : tree.toList()) {
                Files.copy(path, run.resolve(stored.relativize(path).toString()));
            }
        }
        JsonNode before =
                new ObjectMapper().readTree(run.resolve("result.json").toFile()).at("/measures/cost");

        assertThat(new ObjectMapper()
                        .readTree(cmdp("evaluate", run, "--seed", 1, "--json").out())
                        .at("/measures/cost/mean")
                        .asDouble())
                .isCloseTo(
                        before.get("mean").asDouble(), within(before.get("ci95").asDouble()));
        assertThat(spark("train", stored.resolve("job.json"), "--out", run, "--resume")
                        .err())
                .contains("Going on from the checkpoint")
                .doesNotContain("Tuning", "Error");
    }
}
