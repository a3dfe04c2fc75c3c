package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.operations.RunTraining;
import io.cmdp4j.planning.internal.results.ComparisonTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Verdicts;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests do with jobs and run folders. What the API does not offer goes through {@link JobOperations}. */
final class Runs {
    private Runs() {}

    /** The changes for a small budget, and some more. */
    static String[] quickly(String... more) {
        return Stream.concat(
                        Stream.of(
                                "training.iterations=40",
                                "training.hidden_layers=[24, 24]",
                                "evaluation.periods=100000"),
                        Arrays.stream(more))
                .toArray(String[]::new);
    }

    /** A run that may miss a limit. */
    static Run train(Path job, Path folder, String... changes) {
        return Job.read(job, changes).overwrite(folder).reportingTo(note -> {}, warning -> {});
    }

    static Run trainWithinLimits(Path job, Path folder, String... changes) {
        Run run = train(job, folder, changes);
        assertThat(run.meetsAllLimits()).as("all limits are met").isTrue();
        return run;
    }

    /** Trains, for a test of what the outcome says. */
    static Outcome outcome(Path job, Path folder, String... changes) {
        return new RunTraining(ResolvedJob.read(job, List.of(changes)), "job", Instant.now())
                .run(
                        new TrainingBackend.Local(folder),
                        RunTraining.Existing.OVERWRITE,
                        new TrainingListener() {},
                        UnaryOperator.identity());
    }

    static Outcome withinLimits(Outcome outcome) {
        assertThat(outcome.meetsAllLimits()).as(() -> words(outcome)).isTrue();
        return outcome;
    }

    /** An outcome's headings, tables and sentences, on the real days and in simulation. */
    static String words(Outcome outcome) {
        Verdicts verdicts = new Verdicts(outcome);
        return outcome.realDays()
                        .map(real -> section(real.units(), real.table(), real.sentences()))
                        .orElse("")
                + (outcome.simulates()
                        ? section(
                                verdicts.units(),
                                ComparisonTable.of(outcome.problem(), outcome.scores()),
                                verdicts.all())
                        : String.join("\n", verdicts.all()));
    }

    private static String section(String units, List<List<String>> table, List<String> sentences) {
        return units + "\n" + table + "\n" + String.join("\n", sentences) + "\n";
    }

    /** Reads a job, and throws unless its method suits it. */
    static void check(Path job, String... changes) {
        JobOperations.of(ResolvedJob.read(job, List.of(changes))).prepare();
    }

    static String notes(Path job, String... changes) {
        return String.join("\n", Job.read(job, changes).notes());
    }

    /** The message of what is refused as bad input. */
    static String refusal(ThrowingCallable call) {
        Throwable thrown = catchThrowable(call);
        assertThat(thrown).isInstanceOf(InvalidInputException.class);
        return thrown.getMessage();
    }

    /** Evaluates afresh, with a seed that training did not use. */
    static Outcome evaluate(Path run, boolean simulate, String... changes) {
        ResolvedJob trained = jobOf(run);
        ResolvedJob job = changes.length == 0
                ? trained
                : new JobReader(new ProblemTypes(List.of()))
                        .changing(List.of(changes))
                        .forPolicyOf(trained)
                        .read(run.resolve("job.json"));
        return JobOperations.of(job)
                .evaluate(
                        RunFolder.open(run), trained, List.of(), job.settings().get(Training.SEED) + 1, simulate);
    }

    /** The backtest of a fresh evaluation, as {@code result.json} would hold it. */
    static JsonNode backtestAgain(Path run) {
        return Json.parse(Json.text(evaluate(run, false).toJson())).required("backtest");
    }

    /** For each row of a table of states: its cells, the action and the probabilities, joined by commas. */
    static List<String> act(Path run, Path states) {
        List<String> lines = new ArrayList<>();
        JobOperations.of(jobOf(run))
                .act(
                        RunFolder.open(run),
                        Table.of(states, Optional.empty()),
                        OptionalLong.empty(),
                        (row, action) -> lines.add(String.join(",", row.cells()) + "," + String.join(",", action)),
                        note -> {});
        return lines;
    }

    static Path export(Path run, JobOperations.ExportFormat format, Path file) {
        JobOperations.of(jobOf(run)).export(RunFolder.open(run), List.of(), format, file, warning -> {});
        return file;
    }

    static Path onnx(Path run, Path file) {
        return export(run, JobOperations.ExportFormat.ONNX, file);
    }

    private static ResolvedJob jobOf(Path run) {
        return ResolvedJob.read(run.resolve("job.json"), List.of());
    }
}
