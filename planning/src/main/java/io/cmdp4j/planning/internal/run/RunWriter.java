package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.report.Report;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.Journal;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** Writes a run folder, which it holds locked until it is closed. */
public final class RunWriter implements AutoCloseable {
    private final Path folder;
    private final FolderLock lock;

    private RunWriter(Path folder, Job job, Runnable preparation) {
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
    public static RunWriter create(Path folder, Job job, boolean overwrite) {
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
    public static RunWriter resume(Path folder, Job job) {
        return new RunWriter(folder, job, () -> checkSameJob(folder, job));
    }

    /** Refuses a job that differs from the folder's in more than its iterations, of which the checkpoint is the judge. */
    public static void checkSameJob(Path folder, Job job) {
        if (Files.exists(folder.resolve(RunFolder.JOB))) {
            List<String> differences = Json.differences(
                    comparable(Json.read(folder.resolve(RunFolder.JOB), Job.FORMAT, stored -> stored)),
                    comparable(job.resolved()));
            if (!differences.isEmpty()) {
                throw Journal.changed(folder, differences);
            }
        }
    }

    /** The error for a folder that holds something else. */
    public static InvalidInputException notARun(String folder) {
        return new InvalidInputException(folder + " exists and is not a run folder. Give --out a new or empty folder.");
    }

    /** Starts {@code metrics.csv}. */
    public RoundLog metrics(Problem problem) {
        return RoundLog.csv(folder.resolve(RunFolder.METRICS), problem);
    }

    /** Starts the event file. It has a new name, since a TensorBoard that is watching reads no file twice. */
    public RoundLog events(Problem problem) {
        SafeFiles.delete(folder.resolve(RunFolder.EVENTS));
        return RoundLog.tensorBoard(
                folder.resolve(RunFolder.EVENTS)
                        .resolve("events.out.tfevents." + Instant.now().getEpochSecond() + ".cmdp4j"),
                problem);
    }

    /** Writes the policy and the baselines' rules, in place of those of any earlier result. */
    public void writePolicies(Comparison comparison) {
        SafeFiles.delete(folder.resolve(RunFolder.RESULT));
        comparison.baselines().forEach((id, rules) -> rules.save(RunFolder.baselineFile(folder, id)));
        comparison.policy().save(folder.resolve(RunFolder.POLICY));
    }

    /** Writes the result, whose presence marks the run as complete, and its report. */
    public void writeResult(Outcome outcome, List<Iteration> history, ObjectNode provenance) {
        ObjectNode result = outcome.toJson().set("provenance", provenance);
        SafeFiles.write(folder.resolve(RunFolder.REPORT), Report.of(outcome, result, history));
        SafeFiles.write(folder.resolve(RunFolder.RESULT), Json.text(result));
    }

    @Override
    public void close() {
        lock.close();
    }

    private static JsonNode comparable(JsonNode job) {
        ObjectNode copy = job.deepCopy();
        copy.withObjectProperty("training").remove(List.of(Training.ITERATIONS.name(), Training.THREADS.name()));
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
