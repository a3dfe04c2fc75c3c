package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.forecast.internal.SmoothingForecaster;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.results.EpisodeTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.Checksums;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.training.Checkpointer;
import io.cmdp4j.trainers.internal.training.JobFingerprint;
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
import java.util.stream.Stream;

/**
 * Writes a run folder, which it holds locked until it is closed. Where the folder has a finished run, the new one is a
 * {@link Retraining}.
 */
public final class RunWriter implements AutoCloseable {
    private final RunStore store;
    private final Retraining retraining;
    private final FolderLock lock;

    /** What the names of this run's entries begin with. */
    private String place = "";

    private Optional<RunChecksums> checksums = Optional.empty();
    private Optional<String> runInUse = Optional.empty();

    /** Locks a folder that is new, empty or a run's, and ends a replacement that was cut off. */
    public RunWriter(RunStore store) {
        this.store = store;
        retraining = new Retraining(store);
        // Either may be the damaged file that the run is trained again for.
        if (Stream.of(RunFolder.JOB, RunFolder.RESULT).map(store::fetch).noneMatch(RunWriter::isOurs)
                && isUsed(store.folder())) {
            throw notARun(store.folder().toString());
        }
        lock = FolderLock.on(store.folder());
        try {
            retraining.installIfComplete();
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Starts a run in a new or empty folder or, if asked to, in place of an earlier run. */
    public void create(ResolvedJob job, boolean overwrite) {
        if (!overwrite && (store.has(RunFolder.JOB) || store.has(RunFolder.RESULT))) {
            throw new InvalidInputException(
                    store.folder()
                            + " already holds a run. Add --resume to go on with it or --overwrite to replace it, or give --out another folder.");
        }
        choosePlace();
        retraining.discard();
        RunFolder.OUTPUTS.forEach(name -> store.delete(place + name));
        write(job);
    }

    /** Goes on with the latest training, or starts one where there is none. */
    public void resume(ResolvedJob job) {
        choosePlace();
        if (!retraining.isBegun()) {
            retraining.discard();
            if (!place.isEmpty()) {
                retraining.copyCheckpoints();
            }
        }
        write(job);
    }

    private void choosePlace() {
        if (store.has(RunFolder.RESULT)) {
            place = Retraining.PLACE;
            runInUse = Optional.of("The old run is unchanged, and still orders.");
        }
    }

    private void write(ResolvedJob job) {
        SafeFiles.write(file(RunFolder.JOB), Json.text(job.resolved()));
        store.publish();
    }

    /** Whether the latest training is the one whose run is finished. */
    public boolean isFinished() {
        return store.has(RunFolder.RESULT) && !retraining.isBegun();
    }

    /** The job of the latest training, as it is written there. */
    public Optional<JsonNode> storedJob() {
        return Optional.of(latest(RunFolder.JOB))
                .filter(Files::exists)
                .map(file -> Json.read(file, ResolvedJob.FORMAT, stored -> stored));
    }

    /** The checkpoints of the latest training, which is this one once it has been created or resumed. */
    public Path checkpoints() {
        return latest(RunFolder.CHECKPOINTS);
    }

    private Path latest(String name) {
        return store.fetch(retraining.isBegun() ? Retraining.PLACE + name : name);
    }

    /** Refuses a job that differs from the stored one in more than its iterations, which the checkpoint judges. */
    public void checkSameJob(JsonNode stored, ResolvedJob job) {
        List<String> differences = Json.differences(comparable(stored), comparable(job.resolved()));
        if (!differences.isEmpty()) {
            Path begun = store.folder().resolve(retraining.isBegun() ? Retraining.PLACE : "");
            throw new InvalidInputException(
                    Checkpointer.changed(begun, differences).getMessage() + " To replace the run, use --overwrite."
                            + (retraining.isBegun() ? " To go on with the finished run, remove " + begun + "." : ""));
        }
    }

    /** What the names of this run's entries in the store begin with. */
    public String place() {
        return place;
    }

    /** Says which run orders if this training fails now, where it replaces one. */
    public Optional<String> runInUse() {
        return runInUse;
    }

    /** The error for a folder that holds something else. */
    public static InvalidInputException notARun(String folder) {
        return new InvalidInputException(folder + " exists and is not a run folder. Give --out a new or empty folder.");
    }

    /** Starts {@code metrics.csv}. */
    public RoundLog metrics(RoundFigures figures) {
        return RoundLog.csv(file(RunFolder.METRICS), figures);
    }

    /** Starts the event file. It has a new name, since a TensorBoard that is watching reads no file twice. */
    public RoundLog events(RoundFigures figures) {
        store.delete(place + RunFolder.EVENTS);
        return RoundLog.tensorBoard(
                file(RunFolder.EVENTS)
                        .resolve("events.out.tfevents." + Instant.now().getEpochSecond() + ".cmdp4j"),
                figures);
    }

    /** Writes the policy and the baselines' rules. */
    public void writePolicies(Consumer<Path> intoFolder) {
        intoFolder.accept(file(""));
    }

    /**
     * Writes the held-out days or the episodes, the report, and last the result, whose presence marks the run as
     * complete. It then takes the place of any old run. A later call replaces only those files.
     */
    public void writeResult(Outcome outcome, ObjectNode result, String report) {
        outcome.trace()
                .filter(days -> outcome.backtest().isPresent())
                .ifPresent(days -> SafeFiles.write(file(RunFolder.BACKTEST), days::writeCsv));
        EpisodeTable.of(outcome.problem(), outcome.scores())
                .ifPresent(episodes -> SafeFiles.write(file(RunFolder.EPISODES), episodes.csv()));
        SafeFiles.write(file(RunFolder.REPORT), report);
        checksums = checksums.or(() -> Optional.of(RunChecksums.of(file(""), result)));
        result.withObjectProperty("provenance")
                .set(RunChecksums.FIELD, Json.tree(checksums.orElseThrow().byName()));
        SafeFiles.write(file(RunFolder.RESULT), Checksums.textWithChecksumInProvenance(result));
        store.publish();
        runInUse = runInUse.map(old -> "The new run is complete, and orders. With --resume it is moved into place.");
        retraining.installIfComplete();
        runInUse = Optional.empty();
        place = "";
    }

    private Path file(String name) {
        return store.folder().resolve(place + name);
    }

    @Override
    public void close() {
        lock.close();
    }

    private static JsonNode comparable(JsonNode job) {
        ObjectNode copy = job.<ObjectNode>deepCopy().without("format");
        copy.withObjectProperty("training").remove(List.of(Training.ITERATIONS.name(), Training.THREADS.name()));
        ObjectNode problem = copy.withObjectProperty("problem");
        if (problem.has("described")) {
            copy.withObjectProperty("training").remove(JobFingerprint.BUDGET_KEYS);
            // A log may have moved. The checkpoint knows its rows.
            problem.remove("rows");
        }
        if (problem.has("history_from") && !problem.has("forecaster")) {
            problem.put("forecaster", SmoothingForecaster.SMOOTHING_1.id());
        }
        return copy;
    }

    /** Whether a name is one that a run leaves if it is killed in its first moment. */
    public static boolean isLeftover(String name) {
        return name.equals(FolderLock.FILE) || (name.startsWith(RunFolder.JOB) && name.endsWith(SafeFiles.PARTIAL));
    }

    /** A user's own file may have the same name, but only ours begin with their format. */
    private static boolean isOurs(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(16), StandardCharsets.UTF_8)
                    .replace("\r", "")
                    .startsWith("{\n  \"format\" : ");
        } catch (IOException absent) {
            return false;
        }
    }

    private static boolean isUsed(Path path) {
        String[] names = path.toFile().list();
        return names == null ? Files.exists(path) : !Arrays.stream(names).allMatch(RunWriter::isLeftover);
    }
}
