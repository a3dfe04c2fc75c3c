package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of a finished run. It needs no file outside itself. */
public final class RunFolder {
    /** The page for people. */
    public static final String REPORT = "report.html";

    /** The resolved job. */
    public static final String JOB = "job.json";
    /** The policy, or the index of its parts. */
    public static final String POLICY = PolicyFile.USUAL_NAME;
    /** The folder of those parts. */
    public static final String POLICY_PARTS = "policy";
    /** The figures, whose presence marks the run as complete. */
    public static final String RESULT = "result.json";

    static final String METRICS = "metrics.csv";

    /** The held-out days one by one, of a policy that follows a forecast. */
    public static final String BACKTEST = "backtest.csv";
    /** Where the replay of those days ended. */
    public static final String REPLAY = "replay.safetensors";

    /** The folder for TensorBoard. */
    public static final String EVENTS = "tensorboard";

    /** The folder of the baselines' rules. */
    public static final String BASELINES = "baselines";
    /** The folder of checkpoints. */
    public static final String CHECKPOINTS = "checkpoints";

    /** What overwriting removes: all that a run writes but its job. The job stays until the new one replaces it. */
    public static final List<String> OUTPUTS = List.of(
            RESULT,
            REPORT,
            POLICY,
            "policy.safetensors",
            POLICY_PARTS,
            BASELINES,
            METRICS,
            BACKTEST,
            REPLAY,
            EVENTS,
            CHECKPOINTS);

    private final Path folder;

    private RunFolder(Path folder) {
        this.folder = folder;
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

    /** Where a run folder has its checkpoints. */
    public static Path checkpointsOf(Path folder) {
        return folder.resolve(CHECKPOINTS);
    }

    /** A finished run. */
    public static RunFolder open(Path folder) {
        if (!Files.exists(folder.resolve(JOB))) {
            throw new InvalidInputException(
                    folder + " is not a run folder: it has no " + JOB + ". Name a folder that train wrote.");
        }
        if (!Files.exists(folder.resolve(RESULT))) {
            throw new InvalidInputException(
                    folder + " has no " + RESULT + ", so its training did not finish. Go on with train --resume.");
        }
        return new RunFolder(folder);
    }

    /** The job that it was trained on, with these products alone unless the list is empty. */
    public ResolvedJob job(JobReader reader, List<String> products) {
        ResolvedJob job = (products.isEmpty() ? reader : reader.only(Set.copyOf(products)::contains)).read(jobFile());
        products.forEach(job.problem()::productIndex);
        return job;
    }

    /** The file of that job. */
    public Path jobFile() {
        return folder.resolve(JOB);
    }

    /** The file of the trained policy. */
    public Path policyFile() {
        return folder.resolve(POLICY);
    }

    /** The file of the backtest's end, if it has one. */
    public Optional<Path> replayFile() {
        return Optional.of(folder.resolve(REPLAY)).filter(Files::exists);
    }

    /** The file of each baseline's tuned rules by its id, the simplest first. */
    public Map<String, Path> baselineFiles() {
        Map<String, Path> baselines = new LinkedHashMap<>();
        result(result -> result.required("baselines")
                        .propertyStream()
                        .map(Map.Entry::getKey)
                        .toList())
                .forEach(id -> baselines.put(id, baselineFile(folder, id)));
        return baselines;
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
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().asText())));
    }

    /** Whether a path is, or is within, something that the run wrote. */
    public boolean owns(Path file) {
        return Stream.concat(Stream.of(JOB), OUTPUTS.stream())
                .anyMatch(name -> file.toAbsolutePath()
                        .normalize()
                        .startsWith(folder.resolve(name).toAbsolutePath().normalize()));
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
        return Json.read(folder.resolve(RESULT), Outcome.FORMAT, part);
    }
}
