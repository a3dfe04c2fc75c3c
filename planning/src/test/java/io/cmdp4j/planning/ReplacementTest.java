package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.fixtures.Resuming;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.operations.RunTraining;
import io.cmdp4j.planning.internal.run.RunStore;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run is replaced whole or not at all, and files that are not as they were written are refused. */
class ReplacementTest {
    private static final String JOB = """
            problem:
              type: inventory
              products: [{product: milk, shelf_life: 1, waste_cost: 1, shortage_cost: 4, demand: poisson 2}]
              baselines: [sS-per-product]
            method: exact
            evaluation: {periods: 1000}
            """;
    private static final String BUSIER = "problem.products.0.demand=poisson 9";

    @TempDir
    static Path shared;

    private static Path job;
    private static Path older;
    private static Path newer;

    @TempDir
    Path folder;

    private Path run;

    @BeforeAll
    static void trainBoth() throws IOException {
        job = TestFiles.write(shared, "job.yaml", JOB);
        older = shared.resolve("older");
        newer = shared.resolve("newer");
        assertThat(orders(Runs.train(job, older))).isNotEqualTo(orders(Runs.train(job, newer, BUSIER)));
    }

    @BeforeEach
    void copyTheOlder() throws IOException {
        run = TestFiles.copy(older, folder.resolve("run"));
    }

    private static List<Order> orders(Run run) {
        return run.orders(Stock.of(List.of(StockItem.onHand("milk", 0))), LocalDate.of(2026, 1, 5));
    }

    private static List<Order> orders(Path folder) {
        return orders(Run.open(folder));
    }

    /** Trains, and keeps a copy of the folder as a kill would leave it before each use of the store. */
    private List<Path> statesOf(RunTraining.Existing existing, String... changes) {
        Map<List<String>, Path> states = new LinkedHashMap<>();
        RunStore local = new RunStore.Local(run);
        RunStore watched = (RunStore) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {RunStore.class}, (proxy, method, arguments) -> {
                    List<String> files = SafeFiles.filesIn(run);
                    if (!states.containsKey(files)) {
                        states.put(files, TestFiles.copy(run, folder.resolve("state" + states.size())));
                    }
                    return method.invoke(local, arguments);
                });
        TrainingBackend backend = new TrainingBackend() {
            @Override
            public RunStore store() {
                return watched;
            }

            @Override
            public String address() {
                return run.toString();
            }

            @Override
            public Cluster cluster(String place) {
                return Cluster.LOCAL;
            }

            @Override
            public void close() {}
        };
        Job.read(job, changes).training().run(backend, existing, new TrainingListener() {}, UnaryOperator.identity());
        return List.copyOf(states.values());
    }

    /** Which of two runs a folder is to its readers, who must leave it as it is. */
    private static Path runIn(Path state, Path before, Path after) {
        List<String> files = SafeFiles.filesIn(state);
        Run read = Run.open(state);
        Path which = read.job(List.of())
                        .resolved()
                        .equals(Run.open(before).job(List.of()).resolved())
                ? before
                : after;
        assertThat(orders(read)).isEqualTo(orders(which));
        assertThat(policy(state)).isEqualTo(policy(which));
        assertThat(SafeFiles.filesIn(state)).isEqualTo(files);
        return which;
    }

    private static double[] policy(Path folder) {
        return TrainedPolicy.load(folder).mixtures().get(0).likeliest().probabilities(new double[1]);
    }

    private static void assertReplacedBy(Path state, Path expected) throws IOException {
        Resuming.assertSameRun(state, expected);
        assertThat(state.resolve("retraining.partial")).doesNotExist();
        assertThat(state.resolve("notes.txt")).hasContent("mine");
    }

    @Test
    void afterEveryStepOfAnOverwriteOneRunOrdersAndTrainingGoesOn() throws IOException {
        TestFiles.write(run, "notes.txt", "mine");
        List<Path> states = statesOf(RunTraining.Existing.OVERWRITE, BUSIER);

        assertThat(states.stream().map(state -> runIn(state, older, newer)))
                .startsWith(older)
                .endsWith(newer)
                .isSortedAccordingTo((one, other) -> Boolean.compare(one.equals(newer), other.equals(newer)));
        assertThat(states).anyMatch(state -> !Files.exists(state.resolve("policy.json")));
        assertReplacedBy(run, newer);
        for (int step = 1; step < states.size(); step += 2) {
            boolean resumes = step % 3 != 0;
            Path state = states.get(step);
            Run trained = resumes
                    ? Job.read(job, BUSIER).resume(state)
                    : Job.read(job).overwrite(state);
            assertThat(orders(trained)).isEqualTo(orders(resumes ? newer : older));
            assertReplacedBy(state, resumes ? newer : older);
        }
    }

    @Test
    void soItIsWhenAFinishedRunTrainsOn() throws IOException {
        IntFunction<String> rounds = count -> "training={iterations: " + count + ", paths: 8, hidden_layers: [4]}";
        Runs.train(job, run, "method=neural", rounds.apply(2));
        TestFiles.write(run, "notes.txt", "mine");
        Path shorter = TestFiles.copy(run, folder.resolve("shorter"));
        String[] longer = {"method=neural", rounds.apply(3)};

        List<Path> states = statesOf(RunTraining.Existing.RESUME, longer);

        List<Path> runs =
                states.stream().map(state -> runIn(state, shorter, run)).toList();
        assertThat(runs).startsWith(shorter).endsWith(run);
        for (Path state : states.subList(0, runs.indexOf(run) + 1)) {
            Job.read(job, longer).resume(state);
            assertReplacedBy(state, run);
        }
    }

    @Test
    void aRunThatWasOpenedBeforeOrdersByTheNewOne() {
        Run opened = Run.open(run);

        Runs.train(job, run, BUSIER);

        assertThat(orders(opened)).isEqualTo(orders(newer));
    }

    /** The stored run has no checksums that would tell its job from the new one's. */
    @Test
    void aReaderThatHasTheOldJobWhenTheRunIsReplacedStartsOver() throws IOException {
        Path stored = TestFiles.copy(TestFiles.STORED_RUNS.resolve("neural"), folder.resolve("stored"));
        List<String> seen = new ArrayList<>();

        Run.open(stored).read(List.of(), (files, trained) -> {
            seen.add("job of " + trained.series().get(0).id());
            if (seen.size() == 1) {
                Runs.train(job, stored);
            }
            return seen.add("policy of "
                    + files.policy(TrainedPolicy::load).products().get(0).name());
        });

        assertThat(seen).containsExactly("job of bread", "job of milk", "policy of milk");
    }

    @Test
    void aRetrainingThatCannotWriteSaysThatTheOldRunOrders() throws IOException {
        Path obstacle = run.resolve("retraining.partial/report.html.partial/full");
        Job failing = Job.read(job, BUSIER).watchedBy(new TrainingListener() {
            @Override
            public void phaseStarted(String description) {
                obstacle.toFile().mkdirs();
            }
        });

        assertThatThrownBy(() -> failing.overwrite(run))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContainingAll("Cannot write", "report.html", "The old run is unchanged, and still orders.");
        assertThat(orders(run)).isEqualTo(orders(older));
        assertThat(Runs.refusal(() -> Job.read(job).resume(run)))
                .contains("retraining.partial was started with another job", "To go on with the finished run, remove");

        SafeFiles.delete(obstacle.getParent());
        assertThat(orders(Job.read(job, BUSIER).resume(run))).isEqualTo(orders(newer));
    }

    @ParameterizedTest
    @ValueSource(strings = {"job.json", "policy.json", "baselines/sS-per-product.json", "result.json"})
    void aFileThatIsFlippedCutOrAnotherRunsIsRefusedByName(String name) throws IOException {
        Path file = run.resolve(name);
        Run opened = Run.open(run);
        byte[] whole = Files.readAllBytes(file);
        List<byte[]> wrong = new ArrayList<>(List.of(
                Arrays.copyOf(whole, whole.length - 1),
                Files.readAllBytes(newer.resolve(name)),
                Files.readAllBytes(TestFiles.STORED_RUNS.resolve("neural").resolve(name)),
                new byte[0]));
        new Random(1).ints(50, 0, Byte.SIZE * whole.length).forEach(bit -> {
            byte[] flipped = whole.clone();
            flipped[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
            wrong.add(0, flipped);
        });

        for (byte[] bytes : wrong) {
            Files.write(file, bytes);
            assertThat(Runs.refusal(() -> orders(run))).contains(name, "is damaged", "train again");
        }
        assertThat(Runs.refusal(() -> orders(opened))).contains(file + " is damaged");
        assertThat(orders(Runs.train(job, run))).isEqualTo(orders(older));
    }

    @Test
    void aReplayOfAnotherRunIsRefused() throws IOException {
        Files.copy(TestFiles.STORED_RUNS.resolve("forecast/replay.safetensors"), run.resolve("replay.safetensors"));

        assertThat(Runs.refusal(() -> orders(run))).contains("replay.safetensors is damaged");
    }

    @Test
    void anEditedExportIsRefused() throws IOException {
        Path export = Runs.export(run, JobOperations.ExportFormat.SAFETENSORS, folder.resolve("milk.json"));
        Files.writeString(export, Files.readString(export).replace("milk", "milo"));

        assertThat(Runs.refusal(() -> TrainedPolicy.load(export))).contains("milk.json is damaged");
    }

    @Test
    void convertedLineEndingsAreNoDamageAndTheJobServesOnItsOwn() throws IOException {
        for (String name : SafeFiles.filesIn(run)) {
            if (name.endsWith(".json")) {
                TestFiles.write(run, name, Files.readString(run.resolve(name)).replace("\n", "\r\n"));
            }
        }
        assertThat(orders(run)).isEqualTo(orders(older));

        Path own = TestFiles.write(
                folder, "job.json", Files.readString(run.resolve("job.json")).replace("\"seed\" : 1", "\"seed\" : 7"));
        Job.read(own).overwrite(run);

        assertThat(TestFiles.result(run).at("/provenance/seed").asInt()).isEqualTo(7);
    }
}
