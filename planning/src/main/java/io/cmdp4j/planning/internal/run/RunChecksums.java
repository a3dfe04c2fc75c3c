package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.trainers.internal.storage.Checksums;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What ties a run's files together: {@code result.json} has the checksum of each. Those of weights and parts are in the
 * JSON file that describes them.
 *
 * @param byName each file's checksum by its path in the run; none if an earlier release wrote it
 */
record RunChecksums(Map<String, String> byName) {
    /** Their field in the result's provenance. */
    static final String FIELD = "files";

    /** Those of the files that have been written for a result. */
    static RunChecksums of(Path folder, JsonNode result) {
        Map<String, String> byName = new LinkedHashMap<>();
        Stream.concat(
                        Stream.of(RunFolder.JOB, RunFolder.POLICY, RunFolder.REPLAY)
                                .map(folder::resolve),
                        RunFolder.baselineIds(result).stream().map(id -> RunFolder.baselineFile(folder, id)))
                .filter(Files::exists)
                .forEach(file -> byName.put(
                        folder.relativize(file).toString().replace(File.separatorChar, '/'), Checksums.of(file)));
        return new RunChecksums(byName);
    }

    /** Those that a folder's result has. */
    static RunChecksums read(Path folder) {
        Map<String, String> byName = new LinkedHashMap<>();
        Json.read(
                        folder.resolve(RunFolder.RESULT),
                        Outcome.FORMAT,
                        result -> result.path("provenance").path(FIELD))
                .properties()
                .forEach(file -> byName.put(file.getKey(), file.getValue().asText()));
        return new RunChecksums(byName);
    }

    /** Throws unless a folder's files are the ones that they were taken of. The replay may have been removed. */
    RunChecksums check(Path folder) {
        Path policy = folder.resolve(RunFolder.POLICY);
        if (byName.isEmpty()) {
            if (Files.exists(policy) && Json.read(policy, Integer.MAX_VALUE, Checksums::hasChecksum)) {
                throw Json.damaged(policy, "either it or " + RunFolder.RESULT + " is from another run");
            }
            return this;
        }
        List<String> others = Stream.concat(byName.keySet().stream(), Stream.of(RunFolder.REPLAY))
                .distinct()
                .filter(name -> Files.exists(folder.resolve(name))
                        ? !Checksums.of(folder.resolve(name)).equals(byName.get(name))
                        : !name.equals(RunFolder.REPLAY))
                .toList();
        if (others.isEmpty()) {
            return this;
        }
        Path first = folder.resolve(others.get(0));
        if (others.size() > 1) {
            throw Json.damaged(
                    folder.resolve(RunFolder.RESULT),
                    "it is from another run than " + String.join(", ", others) + ", or those are damaged");
        }
        throw Files.exists(first)
                ? Json.damaged(first, "its checksum is not the one in " + RunFolder.RESULT)
                : new InvalidInputException(first + " does not exist. Restore it from a copy, or train again.");
    }
}
