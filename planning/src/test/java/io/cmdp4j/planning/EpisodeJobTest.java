package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.results.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A table in episodes. From far, two steps lead home. Walking takes two periods a step; running one, with a fall in
 * ten.
 */
class EpisodeJobTest {
    private static final String TABLE = """
            state,action,next_state,probability,minutes,falls
            far,walk,near,1,2,0
            far,run,near,0.9,1,0
            far,run,home,0.1,1,1
            near,walk,home,1,2,0
            near,run,home,0.9,1,0
            near,run,home,0.1,1,1
            home,walk,home,1,0,0
            """;

    @TempDir
    Path folder;

    private Path job() throws IOException {
        TestFiles.write(folder, "table.csv", TABLE);
        return TestFiles.write(folder, "job.yaml", """
                time_limit: 5
                problem: {type: table, transitions: table.csv, start: [far, near]}
                constraints: [{measure: falls, at_most: 0.025}]
                """);
    }

    /**
     * Walking takes 3 minutes on average. Running from far saves 1.2 for a tenth of a fall, and the limit allows that
     * half the time.
     */
    @ParameterizedTest
    @CsvSource({"exact, 2.7000001, 'state,episode_period\\nfar,0'", "neural, 2.74, 'state\\nfar'"})
    void aChanceOfFailureIsAnOrdinaryLimit(String method, double most, String states) throws IOException {
        Path run = folder.resolve("run");
        Outcome trained = Runs.withinLimits(Runs.outcome(
                job(), run, "method=" + method, "training={iterations: 120, paths: 32, hidden_layers: [16]}"));

        assertThat(TestFiles.result(run).at("/measures/minutes/mean").asDouble())
                .isBetween(2.69, most);
        assertThat(TestFiles.result(run).at("/measures/episode_length/mean").asDouble())
                .isBetween(1.47, method.equals("exact") ? 1.4751 : 1.5);
        assertThat(Runs.words(trained)).contains("Per episode (at most 5 periods)", "An episode lasts 1.4");
        assertThat(Files.readAllLines(run.resolve("metrics.csv")).get(0)).endsWith(",episode_length");
        assertThat(Runs.act(run, TestFiles.write(folder, "states.csv", states.replace("\\n", "\n"))))
                .singleElement()
                .asString()
                .containsPattern(method.equals("exact") ? "walk=0.5 run=0.5" : "far,\\w+,walk=0\\.\\d+ run=0\\.\\d+");
        Runs.withinLimits(Runs.evaluate(run, false));
        assertThat(Runs.onnx(run, folder.resolve("policy.onnx"))).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time_limit=null | only episodes begin at random",
                "time_limit=0 | time_limit is 0",
                "discount=0.9 | has a discount too",
                "problem.start=[far, home] | already over",
                "problem.start=[far, hom] | unknown state",
                "method=linear | Use the method neural or exact",
                "problem={type: inventory} | days go on"
            })
    void whatDoesNotSuitEpisodesIsRefused(String change, String expected) {
        assertThat(Runs.refusal(() -> Runs.check(job(), change))).contains(expected);
    }
}
