package io.cmdp4j.planning.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.Job;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs past the stated limits are refused by name, in a JVM that could not hold them. */
class JobSizeLimitsTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void readHugeJobs() throws Exception {
        Files.writeString(folder.resolve("large.yaml"), "# " + "x".repeat(4 << 20));
        Files.writeString(folder.resolve("deep.yaml"), "problem: " + "[".repeat(100_000));
        Files.writeString(folder.resolve("aliased.yaml"), "a: &a [1, 1]\nb: &b [*a, *a]\nc: [*b, *b]");
        Files.writeString(folder.resolve("life.yaml"), withTerms("shelf_life: 100000"));
        Files.writeString(folder.resolve("lead.yaml"), withTerms("lead_time: 100000"));
        Files.writeString(folder.resolve("orders.yaml"), withTerms("pack_size: 1, max_order: 9000000"));
        readAllInASmallHeap();
    }

    private static String withTerms(String terms) {
        return "problem: {type: inventory, products: [{product: a, demand: 3, " + terms + "}]}";
    }

    /** Reads each file, and writes its refusal beside it. */
    public static void main(String[] files) throws IOException {
        for (String file : files) {
            try {
                Job.read(Path.of(file));
            } catch (InvalidInputException e) {
                Files.writeString(Path.of(file + ".refusal"), e.getMessage());
            }
        }
    }

    private static void readAllInASmallHeap() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx160m",
                "-XX:TieredStopAtLevel=1",
                "-DOPT_OUT_TRACKING=true",
                "-Dai.djl.offline=true",
                "-cp",
                System.getProperty("java.class.path"),
                JobSizeLimitsTest.class.getName()));
        try (Stream<Path> files = Files.list(folder)) {
            files.map(Path::toString).sorted().forEach(command::add);
        }
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
    }

    private static String refusal(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".refusal"));
    }

    @Test
    void jobsThatAreTooLargeTooDeepOrAliased() throws IOException {
        assertThat(refusal("large.yaml")).contains("more than 3 MB");
        assertThat(refusal("deep.yaml")).containsAnyOf("nested more than 32", "not valid YAML");
        assertThat(refusal("aliased.yaml")).contains("alias *a");
    }

    @Test
    void termsThatWouldMakeAHugeModel() throws IOException {
        assertThat(refusal("life.yaml")).contains("120 or less");
        assertThat(refusal("lead.yaml")).contains("120 periods");
        assertThat(refusal("orders.yaml")).contains("1000 at most");
    }
}
