package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportCommandTest {
    @TempDir
    Path folder;

    @Test
    void aLinkAsOutStaysAndItsTargetIsWrittenInTheFormatThatItsNameSays() throws IOException {
        Path target = Call.write(folder, "target.csv", "stale");
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), target.getFileName());

        Call.of("export", StoredRunsTest.RUNS.resolve("table"), "--out", link, "--overwrite")
                .expecting(0);

        assertThat(link).isSymbolicLink();
        assertThat(target).content().contains(",action,probability");
    }

    @Test
    void safetensorsLoadAgainAndATableIsWrittenAsCsv() throws IOException {
        Path run = StoredRunsTest.RUNS.resolve("exact");
        Call.of("export", run, "--format", "safetensors", "--out", folder.resolve("p.safetensors"))
                .expecting(0);
        Call.of("export", run, "--format", "csv", "--out", folder.resolve("p.csv"))
                .expecting(0);

        ProductPolicy salad = TrainedPolicy.load(folder.resolve("p.json")).product("salad");
        assertThat(Files.readAllLines(folder.resolve("p.csv")))
                .startsWith("product,member,member_weight,stock_1,ordered_1,stock_2,ordered_2,action,probability")
                .anyMatch(line -> line.startsWith("salad,1,1,0,0,,," + salad.act(0, 0) + ","));
        assertThatThrownBy(() -> salad.act(1)).hasMessageContaining("stock_1, ordered_1");
        assertThat(Call.of("export", run, "--format", "csv", "--out", folder.resolve("p.csv"))
                        .expecting(2)
                        .err())
                .contains("--overwrite");
        assertThat(Call.of(
                                "export",
                                run,
                                "--format",
                                "safetensors",
                                "--out",
                                run.resolve("policy.safetensors"),
                                "--overwrite")
                        .expecting(2)
                        .err())
                .contains("belongs to the run");
        assertThat(Call.of(
                                "export",
                                StoredRunsTest.RUNS.resolve("neural"),
                                "--format",
                                "csv",
                                "--out",
                                folder.resolve("n.csv"))
                        .expecting(2)
                        .err())
                .contains("not a table");
    }

    @ParameterizedTest
    @CsvSource({"episodes, policy.onnx", "forecast, policy.onnx policy.terms.safetensors"})
    void byDefaultAnOnnxModelIsWrittenIntoTheRunFolder(String kind, String files) throws IOException {
        Path run = Call.copy(StoredRunsTest.RUNS.resolve(kind), folder.resolve("run"));

        Call.of("export", run).expecting(0);

        assertThat(files.split(" ", -1))
                .allSatisfy(
                        name -> assertThat(run.resolve("exports").resolve(name)).isNotEmptyFile());
    }
}
