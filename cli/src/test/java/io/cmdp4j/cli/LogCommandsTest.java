package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guide's walk from a generated log to a policy. */
class LogCommandsTest {
    @TempDir
    Path folder;

    @Test
    void theExampleKeepsItsLimitInTheTrueModelAndItsExportActsAlike() throws Exception {
        Path job = Files.copy(Call.example("log/emergency.yaml"), folder.resolve("emergency.yaml"));
        Python.run(Call.example("log/generate.py"), folder.resolve("emergency.csv"));
        Path run = folder.resolve("run");
        Path model = Call.example("paper/emergency.yaml");

        assertThat(Call.of("train", job, "--out", run).expecting(0).out()).contains("held-out rows", ": met");

        JsonNode truth = Call.of("evaluate", run, "--job", model, "--json").json();
        JsonNode said = Call.result(run).at("/measures/patients_1");
        assertThat(truth.at("/constraints/0/met").asBoolean()).isTrue();
        assertThat(truth.at("/measures/patients_1/mean").asDouble())
                .isCloseTo(said.get("mean").asDouble(), within(said.get("ci95").asDouble()))
                .isCloseTo(4.5712, withinPercentage(8));
        assertThat(run.resolve("report.html")).content().contains("rows with ours");

        Call.of("export", run, "--out", folder.resolve("policy.onnx")).expecting(0);
        assertThat(Python.run(
                        "-c",
                        "import sys, onnxruntime as o; print(o.InferenceSession(sys.argv[1]).run(None, {'state': [[3, 0], [0, 2]]})[0])",
                        folder.resolve("policy.onnx")))
                .isEqualTo("[0 1]");

        Call.of("train", model, "--method", "exact", "--out", folder.resolve("best"))
                .expecting(0);
        JsonNode best = Json.parse(Call.of("evaluate", folder.resolve("best"), "--job", job, "--json")
                        .out())
                .at("/measures/patients_1");
        assertThat(best.get("mean").asDouble())
                .isCloseTo(4.5712, within(best.get("ci95").asDouble()));
    }
}
