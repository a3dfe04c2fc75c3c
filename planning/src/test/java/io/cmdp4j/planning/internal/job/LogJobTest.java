package io.cmdp4j.planning.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Run;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs in files. In the state wet, sowing costs 1 and waiting 3; in the state dry it is the other way round. */
class LogJobTest {
    private static final String KEYS = "state: soil, action: work, measures: cost";

    @TempDir
    Path folder;

    private static List<String> rows(int count) {
        RandomStream random = RandomStream.of(1, "test", "", 0);
        List<String> rows = new ArrayList<>(List.of("plot,day,soil,work,cost"));
        for (int row = 0; row < count; row++) {
            boolean wet = random.nextBoolean();
            boolean sows = random.nextBoolean();
            rows.add(row / 10 + "," + LocalDate.of(2020, 1, 1).plusDays(row) + "," + (wet ? "wet," : "dry,")
                    + (sows ? "sow," : "wait,") + (wet == sows ? 1 : 3));
        }
        return rows;
    }

    private Path job(List<String> rows, String keys, String more) throws IOException {
        Files.write(folder.resolve("log.csv"), rows);
        return Files.writeString(
                folder.resolve("job.yaml"),
                "problem: {type: log, rows: log.csv, " + keys + "}\ntraining: {iterations: 20}\n" + more);
    }

    private JsonNode trained(Job job) {
        return job.train(folder.resolve("run")).files().result(result -> result);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time_column: day                    | seed: 1       | 1
            episode_column: plot                | seed: 1       | 10
            episode_column: plot, endless: true | seed: 1       | 1
            episode_column: plot                | discount: 0.9 | 1
            """)
    void theFiguresAreThoseOfTheCriterion(String keys, String more, double periods) throws IOException {
        JsonNode result = trained(Job.read(job(rows(3000), KEYS + ", " + keys, more)));

        assertThat(result.at("/measures/cost/mean").asDouble()).isCloseTo(periods, withinPercentage(3));
        assertThat(result.at("/baselines/log/measures/cost/mean").asDouble())
                .isCloseTo(2 * periods, withinPercentage(5));
        assertThat(result.at("/log/differs").asDouble()).isCloseTo(0.5, within(0.03));
    }

    @Test
    void thePolicyActsWithoutTheLog() throws IOException {
        trained(Job.read(job(rows(3000), KEYS, "")));
        Files.delete(folder.resolve("log.csv"));

        ProductPolicy policy = TrainedPolicy.load(folder.resolve("run")).product("log");

        assertThat(policy.act(policy.valueNames().get("soil").indexOf("wet"))).isEqualTo("sow");
        assertThat(Run.open(folder.resolve("run")).job(List.of()).problem().measureNames())
                .containsExactly("cost");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            soil,work     | land,work      | line 1: there is no column soil
            (?<=2020-01-06,.{3},)[a-z]+,\\d | sow,NaN | line 7: cost is NaN
            (?<=2020-01-01,.{3},)[a-z]+,\\d | sow, | line 2: cost is empty
            0,2020-01-06.*\\n | ''        | line 7: day is 2020-01-07 after 2020-01-05, which is not the spacing
            2020-01-06    | 2020-01-02     | line 7: day is 2020-01-02 after 2020-01-05, but the rows must be in the order
            3,2020-02-02  | 0,2020-02-02   | line 34: plot is 0 again
            wait          | sow            | work is always sow
            (?s)\\n50,.*  | ''             | has 500 rows, but an estimate needs 1,000
            """)
    void aFaultIsNamedWithItsPlace(String pattern, String replacement, String told) throws IOException {
        String text = String.join("\n", rows(2000)).replaceAll(pattern, replacement);
        Path job = job(List.of(text), KEYS + ", episode_column: plot", "");

        assertThatThrownBy(() -> Job.read(job))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("log.csv", told);
    }

    /** The depth follows the work, but only in the order of the days. */
    @Test
    void withoutTimesRowsThatAreShuffledOrSortedAreRefused() throws IOException {
        RandomStream random = RandomStream.of(1, "test", "", 0);
        List<String> rows = new ArrayList<>();
        for (int row = 0, depth = 0; row < 2000; row++) {
            int work = random.nextInt(2);
            rows.add(depth + "," + work + "," + (depth + work));
            depth = Math.max(0, Math.min(5, depth + 2 * work - 1));
        }
        List<String> shuffled = new ArrayList<>(rows);
        Collections.shuffle(shuffled, new Random(1));

        assertThat(Job.read(withoutTimes(rows, "")).notes()).anyMatch(note -> note.contains("no column of times"));
        assertThatThrownBy(() -> Job.read(withoutTimes(shuffled, "")))
                .hasMessageContainingAll("log.csv", "shuffled", "time_column: none");
        assertThatThrownBy(() -> Job.read(withoutTimes(rows.stream().sorted().toList(), "")))
                .hasMessageContaining("sorted by soil");
        assertThat(Job.read(withoutTimes(shuffled, ", time_column: none")).notes())
                .isEmpty();
    }

    private Path withoutTimes(List<String> rows, String keys) throws IOException {
        return job(Stream.concat(Stream.of("soil,work,cost"), rows.stream()).toList(), KEYS + keys, "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            state: soyl, action: work, measures: cost                        | Did you mean soil?
            state: [soil, work], action: work, measures: cost                | work is named under both state and action
            state: soil, action: work, measures: cost, terminal_column: plot | plot is 2, but must be 0 or 1
            """)
    void aColumnInTheWrongPartIsNamed(String keys, String told) throws IOException {
        Path job = job(rows(2000), keys + ", time_column: none", "");

        assertThatThrownBy(() -> Job.read(job)).hasMessageContaining(told);
    }

    @Test
    void timesUnderAnotherNameAreCheckedToo() throws IOException {
        List<String> rows = rows(2000);
        rows.set(0, "plot,logged_at,soil,work,cost");
        Collections.reverse(rows.subList(1, rows.size()));
        Path job = job(rows, KEYS, "");

        assertThatThrownBy(() -> Job.read(job)).hasMessageContainingAll("line 3: logged_at is", "order of time");
    }

    @Test
    void aCodeForAMissingValueAndUnusedEpisodesAreNoted() throws IOException {
        List<String> rows = rows(2000);
        rows.set(0, "episode,day,soil,work,cost");
        rows.set(6, "0,2020-01-06,wet,sow,-9999");

        assertThat(Job.read(job(rows, KEYS, "")).notes())
                .anyMatch(note -> note.contains("line 7: cost is -9999, far from"))
                .anyMatch(note -> note.contains("has a column episode"));
    }

    @Test
    void aSlipInANameIsNoted() throws IOException {
        List<String> rows = rows(2000);
        rows.set(6, "0,2020-01-06,Wet,sow,1");

        assertThat(Job.read(job(rows, KEYS, "")).notes())
                .anyMatch(note -> note.contains("line 7: soil is Wet, which stands in 1 row"));
    }

    @Test
    void aSlipInTheFirstCellDoesNotTurnNumbersIntoNames() throws IOException {
        List<String> rows = rows(2000);
        rows.set(1, "ca. 0,2020-01-01,wet,sow,1");
        Path job = job(rows, "state: plot, action: work, measures: cost", "");

        assertThatThrownBy(() -> Job.read(job))
                .hasMessageContaining("line 2: plot is ca. 0, but the other rows hold numbers");
    }

    @Test
    void anActionThatIsNeverTakenIsNamedAndAvoided() throws IOException {
        Job job = Job.read(job(rows(3000), KEYS + ", actions: [burn, sow, wait]", ""));

        assertThat(job.notes()).anyMatch(note -> note.contains("never takes the action burn"));
        assertThat(trained(job).at("/measures/cost/mean").asDouble()).isCloseTo(1, within(0.03));
    }

    /** The stand-in has the fields of Minari's episodes. An action of 1 earns 1 and costs 2, in 5 steps. */
    @Test
    void aDataSetOfMinariIsRead() throws IOException {
        String python = System.getProperty("cmdp4j.python", "");
        assumeTrue(!python.isEmpty(), "needs -Dcmdp4j.python=PATH, a Python with Gymnasium and onnxruntime");
        Files.writeString(folder.resolve("minari.py"), """
                from types import SimpleNamespace
                import numpy as np
                def episode(actions):
                    seen = {"left": np.arange(5, -1, -1), "fixed": np.zeros((6, 2))}
                    infos = {"cost": np.append(0, 2.0 * actions), "name": np.array(["x"] * 6)}
                    return SimpleNamespace(observations=seen, actions=actions, rewards=actions, terminations=np.arange(5) == 4, infos=infos)
                def load_dataset(name):
                    return SimpleNamespace(iterate_episodes=lambda: map(episode, np.random.default_rng(1).integers(2, size=(400, 5))))
                """);
        Path wrapper = Files.writeString(
                folder.resolve("python"), "#!/bin/sh\nPYTHONPATH='" + folder + "' exec '" + python + "' \"$@\"\n");
        assumeTrue(wrapper.toFile().setExecutable(true) && Files.exists(Path.of("/bin/sh")));
        Path job = Files.writeString(
                folder.resolve("job.yaml"),
                "problem: {type: log, rows: 'minari:toy/steps-v0'}\ntraining: {iterations: 20}\nconstraints: [{measure: cost, at_most: 12}]");

        JsonNode result = trained(Job.read(job, List.of(), new ProblemTypes(List.of(), Optional.of(wrapper))));

        assertThat(result.at("/measures/reward/mean").asDouble()).isCloseTo(5, within(0.05));
        assertThat(result.at("/measures/cost/mean").asDouble()).isCloseTo(10, within(0.1));
    }
}
