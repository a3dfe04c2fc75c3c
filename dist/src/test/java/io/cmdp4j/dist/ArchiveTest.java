package io.cmdp4j.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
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
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().putAll(environment);
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isEqualTo(exit);
        return printed;
    }

    @Test
    void itTrainsAnExample() throws Exception {
        assertThat(cmdp(
                        0,
                        Map.of(),
                        "train",
                        "examples/two-limits.yaml",
                        "--set",
                        "training={iterations: 40, paths: 64}",
                        "--set",
                        "evaluation.periods=100000"))
                .contains("lost_units at most 1.2: met")
                .doesNotContain("WARNING");
        assertThat(cmdp(0, Map.of(), "--version")).matches("cmdp4j \\d.*\n");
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
            assertThat(names).noneMatch(name -> name.matches(".*(spark|hadoop|junit).*"));
            assertThat(names)
                    .filteredOn(name -> name.matches(".*-(linux|macosx|osx|windows|win|android|ios)-.*"))
                    .isNotEmpty()
                    .allMatch(name -> name.contains(System.getProperty("cmdp4j.platform")
                            .substring(0, 3)
                            .replace("mac", "osx")));
        }
    }
}
