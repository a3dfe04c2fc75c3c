package io.cmdp4j.console.internal;

import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A job file, and the flags that change it. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class JobOptions {
    @Parameters(index = "0", paramLabel = "JOB", description = "A job file, in YAML or JSON.")
    Path file;

    @Option(
            names = "--set",
            paramLabel = "KEY=YAML",
            description = "Changes a key of the job, as in training.iterations=100 or constraints.0.at_least=0.95.")
    List<String> changes = new ArrayList<>();

    @Option(names = "--method", paramLabel = "NAME", description = "The method, in place of the job's.")
    @Nullable
    String method;

    @Option(names = "--seed", paramLabel = "N", description = "The seed, in place of the job's.")
    @Nullable
    String seed;

    @Option(names = "--engine", paramLabel = "NAME", description = "What trains the networks: jvm, pytorch or auto.")
    @Nullable
    String engine;

    @Option(names = "--device", paramLabel = "NAME", description = "Where they train: cpu, gpu, gpu:N or auto.")
    @Nullable
    String device;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to train on. The result does not depend on it.")
    @Nullable
    String threads;

    @Option(names = "--start-from", paramLabel = "DIR", description = "Starts from the policy of an earlier run.")
    @Nullable
    Path start;

    /** The job file. */
    public Path file() {
        return file;
    }

    /** Whether a flag sets the seed. */
    public boolean setsSeed() {
        return seed != null;
    }

    List<String> allChanges() {
        List<String> all = new ArrayList<>(changes);
        BiConsumer<String, @Nullable String> flag =
                (key, value) -> Optional.ofNullable(value).ifPresent(set -> all.add(key + "=" + set));
        flag.accept("method", method);
        flag.accept("seed", seed);
        flag.accept("training.engine", engine);
        flag.accept("training.device", device);
        flag.accept("training.threads", threads);
        if (start != null) {
            all.add("training.start_from=" + Json.tree(start.toAbsolutePath().toString()));
        }
        return all;
    }
}
