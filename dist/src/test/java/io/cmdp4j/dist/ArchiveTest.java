package io.cmdp4j.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked under a path with a space. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveTest {
    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        Path target = folder.resolve("my tools");
        try (ZipFile zip = new ZipFile(System.getProperty("cmdp4j.archive"))) {
            for (ZipEntry entry :
                    zip.stream().filter(candidate -> !candidate.isDirectory()).toList()) {
                Path file = target.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip.getInputStream(entry), file);
                home = target.resolve(entry.getName().split("/", -1)[0]);
            }
        }
    }

    private static String cmdp(int exit, Map<String, String> environment, String... arguments) throws Exception {
        List<String> command =
                new ArrayList<>(List.of("bash", home.resolve("bin/cmdp").toString()));
        command.addAll(List.of(arguments));
        return run(exit, environment, command);
    }

    private static String shell(String line) throws Exception {
        return run(0, Map.of(), List.of("bash", "-o", "pipefail", "-c", line));
    }

    private static String run(int exit, Map<String, String> environment, List<String> command) throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isEqualTo(exit);
        return printed;
    }

    @Test
    void itGoesFromSalesToTheOrdersOfTheGuidesScript() throws Exception {
        LocalDate today = LocalDate.of(2026, 1, 5);
        Path inbox = Files.createDirectories(home.resolve("inbox"));
        Files.write(
                inbox.resolve("sales.csv"),
                Stream.concat(
                                Stream.of("date,bread"),
                                IntStream.range(0, 70)
                                        .mapToObj(day -> today.minusDays(70 - day) + "," + (18 + day * day % 5)))
                        .toList());
        Files.writeString(
                home.resolve("count.csv"), "product,quantity,counted_on\nbread,30," + today.minusDays(1) + "\n");
        Files.writeString(
                inbox.resolve("deliveries.csv"),
                "date,product,quantity\n" + today.minusDays(1) + ",bread,1\n" + today + ",bread,0\n");
        // A function stands in for the database's client.
        String script =
                "psql() { case $* in *deliveries*) cat inbox/deliveries.csv ;; *) cat inbox/sales.csv ;; esac; }\n"
                        + Files.readString(home.resolve("docs/guides/planner.md"))
                                .replaceFirst("(?s).*#!/bin/bash(.*?)```.*", "$1");
        assertThat(home.resolve("bin/cmdp").toFile().setExecutable(true)).isTrue();

        cmdp(0, Map.of(), "init", "inbox/sales.csv", "--out", "shop");
        assertThat(cmdp(
                        0,
                        Map.of(),
                        "train",
                        "shop/job.yaml",
                        "--out",
                        "runs/shop",
                        "--set",
                        "evaluation.holdout=null",
                        "--set",
                        "training={effort: quick, iterations: 4}"))
                .contains(": met")
                .doesNotContain("WARNING");
        String mailed = shell(script.replace("/srv/shop", ".")
                .replace("$(date +%F)", today.toString())
                .replace("--overwrite", "--overwrite --date " + today));

        assertThat(mailed).doesNotContain("Note:", "Error");
        assertThat(home.resolve("outbox/orders-" + today + ".csv"))
                .content()
                .containsPattern("bread,[1-9]\\d,\\d+,1,0,.*,2026-01-04,");
        assertThat(home.resolve("outbox/orders-" + today + ".html")).isNotEmptyFile();
        assertThat(home.resolve("outbox/plan.csv")).content().hasLineCount(15);
    }

    /** Action 1 earns 1 and costs 1, so a limit of 3 in 10 periods is best met by taking it in 30% of them. */
    @Test
    void itsPythonPackageTrainsAClassThatIsInNoModule() throws Exception {
        String python = System.getProperty("cmdp4j.python", "");
        assumeTrue(!python.isEmpty(), "needs -Dcmdp4j.python=PATH, a Python with Gymnasium and onnxruntime");
        assertThat(home.resolve("bin/cmdp").toFile().setExecutable(true)).isTrue();
        String notebook = """
                import cmdp4j, gymnasium, numpy as np
                class Risk(gymnasium.Env):
                    observation_space, action_space = gymnasium.spaces.Discrete(1), gymnasium.spaces.Discrete(2)
                    def reset(self, *, seed=None, options=None):
                        return 0, {}
                    def step(self, action):
                        return 0, action, False, False, {"cost": action}
                result = cmdp4j.train(
                    Risk, at_most={"cost": np.float32(3)}, baselines={"never": lambda seen: 0}, out="notebook", time_limit=10,
                    training={"iterations": 100, "path_steps": 20}, evaluation={"periods": 20000}, verbose=False)
                share = np.mean([result.policy.predict(0) for _ in range(5000)])
                assert result.limits_met and result.baselines["never"]["reward"].mean == 0, result
                assert 2.6 < result.measures["reward"].mean <= 3 and abs(10 * share - result.limits[0].value.mean) < 0.3, result
                assert np.isclose(np.mean([own["cost"] for own in result.episodes()]), result.measures["cost"].mean)
                try:
                    cmdp4j.train(Risk, at_most={"cots": 3}, out="other", time_limit=10, verbose=False)
                except cmdp4j.CommandError as error:
                    print(error)
                """;

        assertThat(run(0, Map.of("PYTHONPATH", "python"), List.of(python, "-c", notebook)))
                .contains("info has no cots");
    }

    @Test
    void theUsersGarbageCollectorAndAReaderThatLeavesAreNoErrors() throws Exception {
        assertThat(cmdp(0, Map.of("JAVA_OPTS", "-XX:+UseG1GC"), "--version")).matches("cmdp4j \\d.*\n");
        assertThat(shell("bash bin/cmdp schema | true")).isEmpty();
    }

    @Test
    void aCudaBuildThatCannotBeLoadedGivesWayToTheJvm() throws Exception {
        Path real;
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            real = jars.filter(jar -> jar.toString().contains("pytorch-native-cpu"))
                    .findFirst()
                    .orElseThrow();
        }
        Path aside = Files.move(real, folder.resolve("aside.jar"));
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(real))) {
            jar.putNextEntry(new ZipEntry("native/lib/pytorch.properties"));
            jar.write("version=2.7.1-20250101\nflavor=cu128\nclassifier=linux-x86_64\nlibraries=libtorch_cuda.so\n"
                    .getBytes(StandardCharsets.UTF_8));
        }
        Files.writeString(
                home.resolve("small.yaml"),
                "problem: {type: inventory, products: [{product: a, demand: 3, shortage_cost: 1}]}\ntraining: {iterations: 4}\nevaluation: {periods: 4000}");
        Map<String, String> cache =
                Map.of("DJL_CACHE_DIR", folder.resolve("djl").toString());

        try {
            assertThat(cmdp(0, cache, "train", "small.yaml"))
                    .contains("Networks train on the CPU", "CUDA runtime 12.8", "Wrote")
                    .doesNotContain("WARNING");
            assertThat(cmdp(2, cache, "train", "small.yaml", "--device", "gpu")).contains("CUDA runtime 12.8");
        } finally {
            Files.move(aside, real, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    @Test
    void aMissingOrOldJavaGetsOneLine() throws Exception {
        Path java = Files.createDirectories(folder.resolve("old/bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"1.8.0_392\"' >&2\n");
        assertThat(java.toFile().setExecutable(true)).isTrue();

        assertThat(cmdp(1, Map.of("JAVA_HOME", folder.resolve("old").toString()), "--version"))
                .hasLineCount(1)
                .contains("is Java 8");
        assertThat(cmdp(1, Map.of("JAVA_HOME", folder.resolve("none").toString()), "--version"))
                .hasLineCount(1)
                .contains("finds none");
    }

    @Test
    void itHasTheNoticesAndNeitherSparkNorAnotherPlatformsLibraries() throws IOException {
        assertThat(home.resolve("licences/THIRD-PARTY.txt"))
                .content()
                .contains("ojalgo", "pytorch-native-cpu", "echarts");
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            List<String> names = jars.map(jar -> jar.getFileName().toString()).toList();
            assertThat(names).noneMatch(name -> name.matches(".*(spark|apache.hadoop|junit).*"));
            assertThat(names)
                    .filteredOn(name -> name.matches(".*-(linux|macosx|osx|windows|win|android|ios)-.*"))
                    .isNotEmpty()
                    .allMatch(name -> name.contains(System.getProperty("cmdp4j.platform")
                            .substring(0, 3)
                            .replace("mac", "osx")));
        }
    }
}
