package io.cmdp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.console.internal.RootCommand;
import io.cmdp4j.console.internal.TrainingCommand;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.ProblemType;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.Order;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.Stock;
import io.cmdp4j.planning.StockItem;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.spark.internal.SparkOrderCommand;
import io.cmdp4j.spark.internal.SparkTrainCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Spark in local mode, on the loopback address. */
@EnabledForJreRange(max = JRE.JAVA_21, disabledReason = "Spark 4.1 runs on Java 17 and 21 only")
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

    /** The fields of a result that depend on where it was trained. */
    private static final List<String> OWN_FIELDS = List.of("provenance");

    private static final String SERIES_ON_DRIVER = "spark.cmdp4j.seriesOnDriver";

    private static final LocalDate MONDAY = LocalDate.of(2026, 1, 5);

    @TempDir
    static Path home;

    private static Path job;
    private static Path alone;

    @TempDir
    Path folder;

    private record Call(int exit, String out, String err) {}

    /** Counts Spark's jobs. */
    public static final class Jobs extends SparkListener {
        static final AtomicInteger STARTED = new AtomicInteger();

        @Override
        public void onJobStart(SparkListenerJobStart start) {
            STARTED.incrementAndGet();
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
        System.setProperty("spark.extraListeners", Jobs.class.getName());
        job = Files.writeString(home.resolve("job.yaml"), JOB);
        alone = home.resolve("alone");
        assertThat(local("train", job, "--out", alone).exit()).isZero();
    }

    private static Call run(ToIntBiFunction<PrintWriter, PrintWriter> command) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        return new Call(command.applyAsInt(new PrintWriter(out), new PrintWriter(err)), out.toString(), err.toString());
    }

    private static String[] texts(Object... arguments) {
        return Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    }

    /** The same command on this machine alone. */
    @Command(name = "train")
    private static final class LocalTrainCommand extends TrainingCommand {
        @Option(names = "--out")
        Path out;

        @Override
        protected TrainingBackend backend(ResolvedJob job, boolean resumes) {
            return new TrainingBackend.Local(out);
        }
    }

    private static Call local(Object... arguments) {
        return run((out, err) -> RootCommand.run(List.of(new LocalTrainCommand()), out, err, texts(arguments)));
    }

    private static JsonNode evaluation(Path folder, long seed, String... products) {
        Run run = Run.open(folder);
        ResolvedJob trained = run.job(List.of(products));
        return JobOperations.of(trained)
                .evaluate(run.files(), trained, List.of(products), seed, false)
                .toJson();
    }

    private static Call spark(Object... arguments) {
        return run((out, err) ->
                RootCommand.run(List.of(new SparkTrainCommand(), new SparkOrderCommand()), out, err, texts(arguments)));
    }

    private static Path copy(Path from, Path to) throws IOException {
        try (Stream<Path> tree = Files.walk(from)) {
            for (Path path : tree.toList()) {
                Files.copy(path, to.resolve(from.relativize(path).toString()));
            }
        }
        return to;
    }

    private static void assertSameResult(Path run, Path expected) throws IOException {
        ObjectMapper json = new ObjectMapper();
        assertThat(((ObjectNode) json.readTree(run.resolve("result.json").toFile())).<JsonNode>without(OWN_FIELDS))
                .isEqualTo(((ObjectNode)
                                json.readTree(expected.resolve("result.json").toFile()))
                        .<JsonNode>without(OWN_FIELDS));
        assertThat(run.resolve("metrics.csv")).hasSameTextualContentAs(expected.resolve("metrics.csv"));
    }

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void morePartitionsThanProductsGiveTheResultOfOneMachine() throws IOException {
        Call trained = spark("train", job, "--out", folder, "--partitions", 9);

        assertThat(trained.exit()).as(trained.err()).isZero();
        assertSameResult(folder, alone);
        assertThat(evaluation(folder, 1)).isEqualTo(evaluation(alone, 1));
    }

    @Test
    void aRunOnAnotherStoreResumesOnOtherPartitionsAndOpensInParts() throws IOException {
        Path run = folder.resolve("run");
        String address = "other://together" + run;
        Path longer = copy(alone, folder.resolve("longer"));
        local("train", job, "--out", longer, "--resume", "--set", "training.iterations=30");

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
        Stock stock = Stock.of(List.of(StockItem.onHand("e", 2, MONDAY))).missingSkipped();
        List<Order> orders = Run.open(run).orders(stock, MONDAY);
        assertThat(orders)
                .isEqualTo(Run.open(longer).orders(stock, MONDAY))
                .extracting(Order::product)
                .containsExactly("e");
        Path model = folder.resolve("e.onnx");
        JobOperations.of(Run.open(run).job(List.of("e")))
                .export(Run.open(run).files(), List.of("e"), JobOperations.ExportFormat.ONNX, model, warning -> {});
        assertThat(model).isNotEmptyFile();
        assertThat(evaluation(run, 1, "e")).isEqualTo(evaluation(longer, 1, "e"));
        assertThatThrownBy(() -> evaluation(run, 1)).hasMessageContaining("0000000.json does not exist");
    }

    @Test
    void onePartitionReplacesARunOnAnotherStoreWholeOrNotAtAll() throws IOException {
        Path run = copy(Path.of("src/test/runs/two-partitions"), folder.resolve("run"));
        Function<Path, Double> cost =
                of -> evaluation(of, 1).at("/measures/cost/mean").asDouble();
        Function<String, Call> train =
                flag -> spark("train", job, "--out", "other://together" + run, "--partitions", 1, flag);
        double old = cost.apply(run);

        OtherStore.full = "/retraining.partial/report.html";
        assertThat(train.apply("--overwrite").err()).contains("No space", "The old run is unchanged, and still orders");
        assertThat(cost.apply(run)).isEqualTo(old);

        OtherStore.full = "/run/policy.json";
        assertThat(train.apply("--resume").err())
                .contains("Going on from the checkpoint", "No space", "The new run is complete, and orders");
        assertThat(cost.apply(run)).isEqualTo(cost.apply(alone)).isNotEqualTo(old);

        OtherStore.full = OtherStore.NOWHERE;
        assertThat(train.apply("--resume").err())
                .contains("Going on from the checkpoint")
                .doesNotContain("Error");
        assertSameResult(run, alone);
        assertThat(evaluation(run, 1)).isEqualTo(evaluation(alone, 1));
        assertThat(run.resolve("retraining.partial")).doesNotExist();
    }

    @AfterEach
    void restoreTheDefaults() {
        System.clearProperty(SERIES_ON_DRIVER);
        OtherStore.full = OtherStore.NOWHERE;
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

        RootCommand.run(
                List.of(new SparkTrainCommand()),
                new PrintWriter(new StringWriter()),
                new PrintWriter(saboteur),
                texts("train", job, "--out", folder, "--partitions", 2));

        assertThat(losses.get()).isGreaterThanOrEqualTo(6);
        assertSameResult(folder, alone);
    }

    @Test
    void aForecastGivesTheResultAndTheOrdersOfOneMachine() throws IOException {
        StringBuilder sales = new StringBuilder("date,product,quantity\n");
        Random random = new Random(1);
        for (int day = 0; day < 70; day++) {
            for (int product = 0; product < 3; product++) {
                // The last sells only on the days that are held out, and so borrows the days of another partition.
                sales.append(MONDAY.plusDays(day) + ",p" + product + ","
                        + (product == 2 && day < 58 ? 0 : 10 + random.nextInt(9 + 20 * product)) + "\n");
            }
        }
        Files.writeString(folder.resolve("sales.csv"), sales);
        Path forecast = Files.writeString(folder.resolve("job.yaml"), """
            problem:
              type: inventory
              demand_model: forecast
              sales: sales.csv
              baselines: forecast-rule
              holidays: DE-BW
              defaults: {shelf_life: 2, lead_time: 1, issue: lifo, pack_size: 0.3, holding_cost: 0.07, waste_cost: 1}
            constraints: [{measure: lost_units, at_most: 3}]
            training: {effort: quick, iterations: 4, hidden_layers: [8], keep_rules: false}
            evaluation: {holdout: 20%, periods: 1000}
            """);
        Path stock = Files.writeString(folder.resolve("stock.csv"), "product,quantity\np0,3\np1,0\np2,8\n");
        Path one = folder.resolve("one");
        Path run = folder.resolve("run");

        assertThat(local("train", forecast, "--out", one).exit()).isIn(0, 3);
        Jobs.STARTED.set(0);
        spark("train", forecast, "--out", folder.resolve("few"));
        assertSameResult(folder.resolve("few"), one);
        assertThat(Jobs.STARTED).hasValueBetween(1, 30);

        System.setProperty(SERIES_ON_DRIVER, "0");
        Call trained = spark("train", forecast, "--out", run, "--partitions", 3);
        Call ordered = spark("order", run, stock, "--date", MONDAY.plusDays(70), "--partitions", 2);

        assertThat(trained.exit()).as(trained.err()).isIn(0, 3);
        assertSameResult(run, one);
        assertThat(run.resolve("backtest.csv")).hasSameTextualContentAs(one.resolve("backtest.csv"));
        assertThat(Run.open(one).orders(Stock.read(stock), MONDAY.plusDays(70)))
                .hasSize(3)
                .allSatisfy(order -> assertThat(ordered.out())
                        .contains("," + order.product() + "," + Words.rounded(0.3 * order.packs(), 6) + ","));
    }

    /** One store is closed on Sundays, when only the other's sales say that the prices move. */
    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void storesWithTheirOwnLimitsAndVansAreReplayedManyDaysAtATime() throws IOException {
        StringBuilder sales = new StringBuilder("date,store,product,quantity\n");
        Random random = new Random(1);
        for (int day = 0; day < 70; day++) {
            for (String series : List.of("north,a", "north,b", "south,a", "south,b")) {
                int sold = day % 7 == 6 && series.startsWith("south") ? 0 : 5 + random.nextInt(11);
                sales.append(MONDAY.plusDays(day) + "," + series + "," + sold + "\n");
            }
        }
        Files.writeString(folder.resolve("sales.csv"), sales);
        Path stores = Files.writeString(folder.resolve("job.yaml"), """
            problem:
              type: inventory
              demand_model: forecast
              sales: sales.csv
              store_column: store
              baselines: forecast-rule
              defaults: {shelf_life: 3, lead_time: 1, holding_cost: 0.07, waste_cost: 1, supplier: dairy}
              suppliers: [{supplier: dairy, delivery_cost: 2}]
            constraints:
              - {measure: fill_rate, at_least: 0.9, per: store}
              - {measure: ordered_units, at_most: 26, per: store, every_period: true}
            training: {effort: quick, iterations: 4, hidden_layers: [8]}
            evaluation: {holdout: 20%, periods: 1000}
            """);
        Path stock = Files.writeString(
                folder.resolve("stock.csv"), "store,product,quantity\nnorth,a,0\nnorth,b,0\nsouth,a,0\nsouth,b,0\n");
        Path one = folder.resolve("one");
        Path run = folder.resolve("run");
        Call locally = local("train", stores, "--out", one);
        assertThat(locally.exit()).as(locally.err()).isIn(0, 3);

        System.setProperty(SERIES_ON_DRIVER, "0");
        Jobs.STARTED.set(0);
        Call trained = spark("train", stores, "--out", run, "--partitions", 3);
        int jobs = Jobs.STARTED.get();
        Call ordered = spark("order", run, stock, "--date", MONDAY.plusDays(70), "--partitions", 3);

        assertThat(trained.exit()).as(trained.err()).isEqualTo(locally.exit());
        assertThat(jobs)
                .as("a few for each replay, and none for each of its days")
                .isLessThan(2000);
        assertSameResult(run, one);
        assertThat(run.resolve("backtest.csv")).hasSameTextualContentAs(one.resolve("backtest.csv"));
        List<Order> orders = Run.open(one).orders(Stock.read(stock), MONDAY.plusDays(70));
        assertThat(orders.stream().collect(Collectors.groupingBy(Order::store, Collectors.summingLong(Order::units))))
                .hasSize(2)
                .allSatisfy((store, units) -> assertThat(units).isBetween(1L, 26L));
        assertThat(orders)
                .allSatisfy(order -> assertThat(ordered.out())
                        .contains("," + order.store() + "," + order.product() + "," + order.units() + ","));
    }

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void aVanWithFixedDemandGivesTheResultAndTheOrdersOfOneMachine() throws IOException {
        Path van = Files.writeString(folder.resolve("job.yaml"), """
            problem:
              type: inventory
              defaults: {demand: poisson 1, holding_cost: 0.2, order_cost: 1, max_order: 3}
              products: [{product: a, shortage_cost: 8}, {product: b, shortage_cost: 3}]
            constraints: [{measure: ordered_units, at_most: 3, every_period: true}]
            training: {iterations: 4, hidden_layers: [8], paths: 16}
            evaluation: {periods: 2000}
            """);
        Path one = folder.resolve("one");
        Path run = folder.resolve("run");
        Stock empty = Stock.of(List.of(StockItem.onHand("a", 0))).missingAsEmpty();

        assertThat(local("train", van, "--out", one).exit()).isZero();
        Call trained = spark("train", van, "--out", "other://together" + run, "--partitions", 2);

        assertThat(trained.exit()).as(trained.err()).isZero();
        assertSameResult(run, one);
        assertThat(Run.open(run).orders(empty, MONDAY)).isEqualTo(Run.open(one).orders(empty, MONDAY));
        assertThat(spark("train", van, "--out", "other://together" + run, "--resume")
                        .err())
                .contains("Going on from the checkpoint");
        assertSameResult(run, one);
    }

    @Test
    void aFolderThatExecutorsCannotSeeIsFoundAtTheStart() {
        Call refused = spark("train", job, "--out", "other://apart" + folder.resolve("run"));

        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("an executor does not see").doesNotContain("Tuning");
    }

    @Test
    void aBadJobGetsTheSameMessageAndExitCode() {
        Object[] arguments = {"train", job, "--out", folder, "--set", "problem.defaults.shelf_life=0"};

        assertThat(spark(arguments))
                .isEqualTo(local(arguments))
                .extracting(Call::exit)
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

        Call failed = spark(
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
        Path run = copy(stored, folder.resolve("run"));
        JsonNode before =
                new ObjectMapper().readTree(run.resolve("result.json").toFile()).at("/measures/cost");

        assertThat(evaluation(run, 1).at("/measures/cost/mean").asDouble())
                .isCloseTo(
                        before.get("mean").asDouble(), within(before.get("ci95").asDouble()));
        assertThat(spark("train", stored.resolve("job.json"), "--out", run, "--resume")
                        .err())
                .contains("Going on from the checkpoint")
                .doesNotContain("Tuning", "Error");
    }
}
