package io.cmdp4j.cli.internal.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.job.Job;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The files of one run. It needs no file outside itself. */
public final class RunFolder {
    private static final String JOB = "job.json";
    private static final String POLICY = "policy.json";
    private static final String BASELINES = "baselines";
    private static final String RESULT = "result.json";
    private static final String METRICS = "metrics.csv";
    /** All that a run writes, and so all that overwriting removes. */
    private static final List<String> CONTENTS = List.of(RESULT, POLICY, "policy.safetensors", BASELINES, METRICS, JOB);

    private final Path folder;

    private RunFolder(Path folder) {
        this.folder = folder;
    }

    /** A folder under {@code runs} that is named after a job file and not yet taken. */
    public static Path unusedFor(Path jobFile) {
        String name = String.valueOf(jobFile.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
        Path folder = Path.of("runs", name);
        for (int number = 2; Files.exists(folder); number++) {
            folder = Path.of("runs", name + "-" + number);
        }
        return folder;
    }

    /** Starts a run in a new or empty folder or, if asked to, in place of an earlier run. */
    public static RunFolder create(Path folder, Job job, boolean overwrite) {
        try {
            if (Files.exists(folder) && !isEmptyFolder(folder)) {
                if (!Files.exists(folder.resolve(JOB))) {
                    throw new InvalidInputException(
                            folder + " exists and is not a run folder. Give --out a new or empty folder.");
                }
                if (!overwrite) {
                    throw new InvalidInputException(folder
                            + " already holds a run. Give --out another folder, or add --overwrite to replace it.");
                }
                for (String name : CONTENTS) {
                    delete(folder.resolve(name));
                }
            }
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InvalidInputException(
                    folder + " cannot be used for the run (" + e + "). Give --out another folder.", e);
        }
        SafeFiles.write(folder.resolve(JOB), Json.text(job.resolved()));
        return new RunFolder(folder);
    }

    /** A finished run. */
    public static RunFolder open(Path folder) {
        if (!Files.exists(folder.resolve(JOB))) {
            throw new InvalidInputException(
                    folder + " is not a run folder: it has no " + JOB + ". Name a folder that train wrote.");
        }
        if (!Files.exists(folder.resolve(POLICY))) {
            throw new InvalidInputException(
                    folder + " has no " + POLICY + ", so its training did not finish. Train again.");
        }
        return new RunFolder(folder);
    }

    /** Where it is. */
    public Path path() {
        return folder;
    }

    /** The job that it was trained on, with changes of the form {@code key.path=YAML}. */
    public Job job(List<String> changes) {
        return Job.read(folder.resolve(JOB), changes);
    }

    /** The trained policy, for use on a problem. */
    public TrainedPolicy policy(Problem problem) {
        return TrainedPolicy.load(folder.resolve(POLICY), problem);
    }

    /** The tuned rules of those of the problem's baselines that the run has. */
    public Map<String, TrainedPolicy> baselines(Problem problem) {
        Map<String, TrainedPolicy> baselines = new LinkedHashMap<>();
        problem.baselines().stream()
                .map(Baseline::id)
                .filter(id -> Files.exists(baselineFile(id)))
                .forEach(id -> baselines.put(id, TrainedPolicy.load(baselineFile(id), problem)));
        return baselines;
    }

    /** Starts the log of the rounds. */
    public MetricsFile metrics(Problem problem) {
        return new MetricsFile(folder.resolve(METRICS), problem);
    }

    /** Writes the policies, and last the result, whose presence marks the run as complete. */
    public void finish(Comparison comparison, ObjectNode result) {
        comparison.baselines().forEach((id, rules) -> rules.save(baselineFile(id)));
        comparison.policy().save(folder.resolve(POLICY));
        writeResult(result);
    }

    /** Writes the result anew. */
    public void writeResult(ObjectNode result) {
        SafeFiles.write(folder.resolve(RESULT), Json.text(result));
    }

    /** The shadow prices that training found. */
    public List<Double> shadowPrices() {
        return Json.read(
                folder.resolve(RESULT),
                Outcome.FORMAT,
                result -> Json.list(
                        result.required("constraints"),
                        limit -> limit.required("shadow_price").asDouble()));
    }

    private Path baselineFile(String id) {
        return folder.resolve(BASELINES).resolve(id.replaceAll("[^\\w-]", "_") + ".json");
    }

    private static boolean isEmptyFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(path)) {
            return entries.findAny().isEmpty();
        }
    }

    private static void delete(Path path) throws IOException {
        if (Files.exists(path)) {
            try (Stream<Path> tree = Files.walk(path)) {
                for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(entry);
                }
            }
        }
    }
}
