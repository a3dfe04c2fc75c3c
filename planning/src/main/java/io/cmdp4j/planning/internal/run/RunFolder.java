package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.trainers.internal.storage.CompleteRun;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files of a finished run. It needs no file outside itself. All that it gives is of one run: once that has been
 * replaced, it throws, and {@link #withLatest} starts over.
 */
public final class RunFolder {
    /** The page for people. */
    public static final String REPORT = "report.html";

    /** The resolved job. */
    public static final String JOB = "job.json";
    /** The policy, or the index of its parts. */
    public static final String POLICY = PolicyFile.USUAL_NAME;
    /** Its weights. */
    public static final String WEIGHTS = "policy.safetensors";
    /** The folder of its parts. */
    public static final String POLICY_PARTS = "policy";
    /** The figures, whose presence marks the run as complete. */
    public static final String RESULT = CompleteRun.RESULT;

    /** A row for each round. */
    public static final String METRICS = "metrics.csv";

    /** The held-out days one by one, of a policy that follows a forecast. */
    public static final String BACKTEST = "backtest.csv";
    /** Each episode of the evaluation, of a simulator in copies. */
    public static final String EPISODES = "episodes.csv";
    /** Where the replay of those days ended. */
    public static final String REPLAY = "replay.safetensors";

    /** The folder for TensorBoard. */
    public static final String EVENTS = "tensorboard";

    /** The folder of the baselines' rules. */
    public static final String BASELINES = "baselines";
    /** The folder of checkpoints. */
    public static final String CHECKPOINTS = "checkpoints";

    /** What a new run replaces: all that a run writes but its job. The job stays until the new one replaces it. */
    public static final List<String> OUTPUTS = List.of(
            RESULT,
            REPORT,
            POLICY,
            WEIGHTS,
            POLICY_PARTS,
            BASELINES,
            METRICS,
            BACKTEST,
            EPISODES,
            REPLAY,
            EVENTS,
            CHECKPOINTS);

    private final CompleteRun run;
    private final RunChecksums checksums;

    private RunFolder(CompleteRun run, RunChecksums checksums) {
        this.run = run;
        this.checksums = run.read(checksums::check);
    }

    /** A folder under {@code runs} named after a job file: the first that is free, or the latest that is taken. */
    public static Path namedAfter(Path jobFile, String suffix, boolean latest) {
        String name = String.valueOf(jobFile.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") + suffix;
        Path free = Path.of("runs", name);
        Path taken = free;
        for (int number = 2; Files.exists(free); number++) {
            taken = free;
            free = Path.of("runs", name + "-" + number);
        }
        return latest ? taken : free;
    }

    /** A finished run, whose files are as they were written. */
    public static RunFolder open(Path folder) {
        return CompleteRun.withLatest(folder, RunFolder::of);
    }

    private static RunFolder of(CompleteRun run) {
        if (!Files.exists(run.files().resolve(JOB))) {
            throw new InvalidInputException(
                    run.folder() + " is not a run folder: it has no " + JOB + ". Name a folder that train wrote.");
        }
        if (run.stamp().isEmpty()) {
            throw new InvalidInputException(run.folder() + " has no " + RESULT
                    + ", so its training did not finish. Go on with train --resume.");
        }
        return new RunFolder(run, run.read(RunChecksums::read));
    }

    /**
     * Does some work with the run that the folder holds by now. If that is replaced meanwhile, the work may run again.
     */
    public <T> T withLatest(Function<RunFolder, T> work) {
        return CompleteRun.withLatest(
                run.folder(), latest -> work.apply(latest.equals(run) ? new RunFolder(run, checksums) : of(latest)));
    }

    /** The job that it was trained on, with these products alone unless the list is empty. */
    public ResolvedJob job(JobReader reader, List<String> products) {
        ResolvedJob job = read(JOB, (products.isEmpty() ? reader : reader.only(Set.copyOf(products)::contains))::read);
        products.forEach(job.problem()::productIndex);
        return job;
    }

    /** Reads the file of the trained policy. */
    public <T> T policy(Function<Path, T> reading) {
        return read(POLICY, reading);
    }

    /** Reads the file of the backtest's end, if it has one. */
    public <T> Optional<T> replay(Function<Path, T> reading) {
        return read(REPLAY, file -> Optional.of(file).filter(Files::exists).map(reading));
    }

    /** The ids of its baselines, the simplest first. */
    public List<String> baselineIds() {
        return result(RunFolder::baselineIds);
    }

    static List<String> baselineIds(JsonNode result) {
        return result.required("baselines")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Reads the file of a baseline's tuned rules. */
    public <T> T baseline(String id, Function<Path, T> reading) {
        return run.read(files -> reading.apply(baselineFile(files, id)));
    }

    /** The shadow prices that training found. */
    public List<Double> shadowPrices() {
        return result(result -> Json.list(
                result.required("constraints"),
                limit -> limit.required("shadow_price").asDouble()));
    }

    /** What made the run. */
    public Map<String, String> provenance() {
        return result(result -> result.required("provenance")
                .propertyStream()
                .filter(entry -> !List.of(RunChecksums.FIELD, "checksum").contains(entry.getKey()))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().asText())));
    }

    /** Whether a path is, or is within, something that the run wrote. */
    public boolean owns(Path file) {
        return Stream.concat(Stream.of(JOB, CompleteRun.RETRAINING), OUTPUTS.stream())
                .anyMatch(name -> file.toAbsolutePath()
                        .normalize()
                        .startsWith(run.folder().resolve(name).toAbsolutePath().normalize()));
    }

    /** Where a run folder has a baseline's rules. */
    public static Path baselineFile(Path folder, String id) {
        return folder.resolve(BASELINES).resolve(id.replaceAll("[^\\w-]", "_") + ".json");
    }

    /** Whether the figures of {@code result.json}, or those of its backtest, keep every limit. */
    public static boolean meetsAllLimits(JsonNode figures) {
        return figures.required("constraints")
                .valueStream()
                .allMatch(limit -> limit.required("met").asBoolean());
    }

    /** A part of {@code result.json}. */
    public <T> T result(Function<JsonNode, T> part) {
        return read(RESULT, file -> Json.read(file, Outcome.FORMAT, part));
    }

    private <T> T read(String name, Function<Path, T> reading) {
        return run.read(files -> reading.apply(files.resolve(name)));
    }
}
