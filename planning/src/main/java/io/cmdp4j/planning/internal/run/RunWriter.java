package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.forecast.internal.SmoothingForecaster;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.training.Checkpointer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Writes a run folder, which it holds locked until it is closed. */
public final class RunWriter implements AutoCloseable {
    private final Path folder;
    private final FolderLock lock;

    private RunWriter(Path folder, ResolvedJob job, Runnable preparation) {
        this.folder = folder;
        if (isUsed(folder) && !holdsRun(folder)) {
            throw notARun(folder.toString());
        }
        lock = FolderLock.on(folder);
        try {
            preparation.run();
            SafeFiles.write(folder.resolve(RunFolder.JOB), Json.text(job.resolved()));
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Starts a run in a new or empty folder or, if asked to, in place of an earlier run. */
    public static RunWriter create(Path folder, ResolvedJob job, boolean overwrite) {
        return new RunWriter(folder, job, () -> {
            if (isUsed(folder) && !overwrite) {
                throw new InvalidInputException(
                        folder
                                + " already holds a run. Add --resume to go on with it or --overwrite to replace it, or give --out another folder.");
            }
            RunFolder.OUTPUTS.forEach(name -> SafeFiles.delete(folder.resolve(name)));
        });
    }

    /** Goes on with a run, or starts one where there is none. */
    public static RunWriter resume(Path folder, ResolvedJob job) {
        return new RunWriter(folder, job, () -> checkSameJob(folder, job));
    }

    /** Refuses a job that differs from the folder's in more than its iterations, which the checkpoint judges. */
    public static void checkSameJob(Path folder, ResolvedJob job) {
        storedJob(folder)
                .map(stored -> Json.differences(comparable(stored), comparable(job.resolved())))
                .filter(differences -> !differences.isEmpty())
                .ifPresent(differences -> {
                    throw Checkpointer.changed(folder, differences);
                });
    }

    /** The job of the run that a folder holds, as it is written there. */
    public static Optional<JsonNode> storedJob(Path folder) {
        return Optional.of(folder.resolve(RunFolder.JOB))
                .filter(Files::exists)
                .map(file -> Json.read(file, ResolvedJob.FORMAT, stored -> stored));
    }

    /** The error for a folder that holds something else. */
    public static InvalidInputException notARun(String folder) {
        return new InvalidInputException(folder + " exists and is not a run folder. Give --out a new or empty folder.");
    }

    /** Starts {@code metrics.csv}. */
    public RoundLog metrics(RoundFigures figures) {
        return RoundLog.csv(folder.resolve(RunFolder.METRICS), figures);
    }

    /** Starts the event file. It has a new name, since a TensorBoard that is watching reads no file twice. */
    public RoundLog events(RoundFigures figures) {
        SafeFiles.delete(folder.resolve(RunFolder.EVENTS));
        return RoundLog.tensorBoard(
                folder.resolve(RunFolder.EVENTS)
                        .resolve("events.out.tfevents." + Instant.now().getEpochSecond() + ".cmdp4j"),
                figures);
    }

    /** Writes the policy and the baselines' rules, in place of those of any earlier result. */
    public void writePolicies(Consumer<Path> intoFolder) {
        SafeFiles.delete(folder.resolve(RunFolder.RESULT));
        intoFolder.accept(folder);
    }

    /** Writes the held-out days, the report, and last the result, whose presence marks the run as complete. */
    public void writeResult(Outcome outcome, ObjectNode result, String report) {
        outcome.trace()
                .filter(days -> outcome.backtest().isPresent())
                .ifPresent(days -> SafeFiles.write(folder.resolve(RunFolder.BACKTEST), days::writeCsv));
        SafeFiles.write(folder.resolve(RunFolder.REPORT), report);
        SafeFiles.write(folder.resolve(RunFolder.RESULT), Json.text(result));
    }

    @Override
    public void close() {
        lock.close();
    }

    private static JsonNode comparable(JsonNode job) {
        ObjectNode copy = job.<ObjectNode>deepCopy().without("format");
        copy.withObjectProperty("training").remove(List.of(Training.ITERATIONS.name(), Training.THREADS.name()));
        ObjectNode problem = copy.withObjectProperty("problem");
        if (problem.has("history_from") && !problem.has("forecaster")) {
            problem.put("forecaster", SmoothingForecaster.SMOOTHING_1.id());
        }
        return copy;
    }

    /** Whether a name is one that a run leaves if it is killed in its first moment. */
    public static boolean isLeftover(String name) {
        return name.equals(FolderLock.FILE) || (name.startsWith(RunFolder.JOB) && name.endsWith(SafeFiles.PARTIAL));
    }

    /** A user's own job may have that name too, but only a resolved one begins with its format. */
    private static boolean holdsRun(Path folder) {
        try (InputStream in = Files.newInputStream(folder.resolve(RunFolder.JOB))) {
            return new String(in.readNBytes(16), StandardCharsets.UTF_8).startsWith("{\n  \"format\" : ");
        } catch (IOException absent) {
            return false;
        }
    }

    private static boolean isUsed(Path path) {
        String[] names = path.toFile().list();
        return names == null ? Files.exists(path) : !Arrays.stream(names).allMatch(RunWriter::isLeftover);
    }
}
