package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands with {@code --python}. */
class PythonFlagTest {
    @TempDir
    Path folder;

    @AfterEach
    void noChildIsLeft() {
        assertThat(ProcessHandle.current().descendants())
                .noneMatch(process -> process.isAlive()
                        && process.info().commandLine().orElse("").contains("gymnasium_worker"));
    }

    private static Path python() {
        String path = System.getProperty("cmdp4j.python", "");
        assumeTrue(!path.isEmpty(), "needs -Dcmdp4j.python=PATH, a Python with Gymnasium and onnxruntime");
        return Path.of(path);
    }

    private Call train(int iterations, Object... more) {
        return Call.of(Stream.concat(
                        Stream.of(
                                "train",
                                folder.resolve("job.yaml"),
                                "--out",
                                folder.resolve("run"),
                                "--python",
                                python(),
                                "--set",
                                "training={iterations: " + iterations + ", path_steps: 4}"),
                        Arrays.stream(more))
                .toArray());
    }

    @Test
    void anExampleIsValidAndADeathLeavesTheCheckpointFromWhichTrainingGoesOn() throws IOException {
        Call.of("check", Call.ROOT.resolve("examples/gymnasium/pendulum.yaml"), "--python", python())
                .expecting(0);
        Path toys = Files.copy(Call.ROOT.resolve("gymnasium/src/test/python/toys.py"), folder.resolve("toys.py"));
        Files.writeString(
                folder.resolve("job.yaml"),
                "time_limit: 10\nevaluation: {periods: 1000}\nproblem: {type: gymnasium, env: 'toys:Risk', args: {fault: dies}}");
        train(2).expecting(0);

        assertThat(train(60, "--resume").expecting(2).err())
                .contains("exit code 7", "--resume")
                .doesNotContain("\tat ");

        Files.writeString(toys, Files.readString(toys).replace("os._exit(7)", "pass"));

        assertThat(train(60, "--resume").expecting(0).err()).contains("Going on from the checkpoint");
        assertThat(Call.result(folder.resolve("run"))
                        .at("/measures/reward/mean")
                        .asDouble())
                .isEqualTo(10);
    }
}
