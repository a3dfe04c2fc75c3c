package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.GeneratedSales;
import io.cmdp4j.fixtures.Resuming;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private static Path job;
    private static Path unbroken;

    @BeforeAll
    static void trainWithoutABreak() throws IOException {
        job = TestFiles.write(shared, "job.yaml", Resuming.JOB);
        unbroken = shared.resolve("unbroken");
        Runs.trainWithinLimits(job, unbroken);
    }

    private Path out() {
        return folder.resolve("run");
    }

    @Test
    void aTruncatedCheckpointAndAFailedWriteLoseNothing() throws IOException {
        List<String> warnings = new ArrayList<>();
        Resuming.stopAfter(90, out(), job, List.of(), warnings::add);
        List<Path> before = Resuming.filesIn(out().resolve("checkpoints"));
        int newest = Integer.parseInt(before.get(1).getFileName().toString().substring(0, 8));
        Path obstacle = Files.createDirectories(
                out().resolve(String.format("checkpoints/%08d.safetensors.partial/full", newest + 1)));

        Resuming.stopAfter(95, out(), job, List.of(), warnings::add);
        assertThat(warnings)
                .isNotEmpty()
                .allSatisfy(warning -> assertThat(warning).contains("Cannot write", before.get(1) + " is kept"));
        Files.delete(obstacle);
        Files.delete(obstacle.getParent());
        assertThat(Resuming.filesIn(out().resolve("checkpoints"))).isEqualTo(before);

        Resuming.stopAfter(100, out(), job, List.of(), warnings::add);
        Path cut = Resuming.filesIn(out().resolve("checkpoints")).get(1);
        Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), (int) Files.size(cut) - 100));

        List<Iteration> kept = new ArrayList<>();
        Run resumed = Job.read(job)
                .watchedBy(new TrainingListener() {
                    @Override
                    public void resumed(List<Iteration> history) {
                        kept.addAll(history);
                    }

                    @Override
                    public void warned(String message) {
                        warnings.add(message);
                    }
                })
                .resume(out());

        assertThat(resumed.meetsAllLimits()).isTrue();
        assertThat(warnings).anyMatch(warning -> warning.contains(cut + " is damaged"));
        assertThat(kept).hasSize(90);
        Resuming.assertSameRun(out(), unbroken);
    }

    /** The peak lifts the forecast above the highest level that the rules were tuned for. */
    @Test
    void aForecastWithAShortPeakOfSalesIsResumed() throws IOException {
        TestFiles.write(
                folder,
                "sales.csv",
                "date,product,quantity\n"
                        + GeneratedSales.rows(Map.of("bun", 4), 0, 140, day -> day >= 50 && day < 53 ? 15 : 1));
        Job peaked = Job.read(TestFiles.write(folder, "job.yaml", """
                problem:
                  type: inventory
                  demand_model: forecast
                  sales: sales.csv
                  baselines: forecast-rule
                  defaults: {shelf_life: 2, lead_time: 1, waste_cost: 1}
                constraints: [{measure: fill_rate, at_least: 0.8}]
                training: {effort: quick, iterations: 2, hidden_layers: [8]}
                evaluation: {periods: 1000}
                """));
        peaked.train(out());
        Path first = TestFiles.copy(out(), folder.resolve("first"));

        peaked.resume(out());

        Resuming.assertSameRun(out(), first);
    }

    @Test
    void aChangedJobIsRefusedAndALongerOneTrainsOn() throws IOException {
        TestFiles.copy(unbroken, out());

        assertThat(Runs.refusal(
                        () -> Job.read(job, "constraints.0.at_least=0.95").resume(out())))
                .contains("constraints.0.at_least was 0.9 and is 0.95");
        assertThat(Runs.refusal(() -> Job.read(job, "training.iterations=50").resume(out())))
                .contains("iterations was 120 and is 50");
        assertThat(out().resolve("job.json")).hasSameBinaryContentAs(unbroken.resolve("job.json"));
        Resuming.assertSameRun(out(), unbroken);

        assertThat(Job.read(job, "training.iterations=140").resume(out()).meetsAllLimits())
                .isTrue();
        assertThat(Files.readAllLines(out().resolve("metrics.csv")))
                .hasSize(141)
                .startsWith(Files.readAllLines(unbroken.resolve("metrics.csv")).toArray(String[]::new));
    }
}
