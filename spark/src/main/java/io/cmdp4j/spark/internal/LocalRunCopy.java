package io.cmdp4j.spark.internal;

import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The driver's own copy of a shared run folder. The usual code writes the copy, and changes are then passed on. */
final class LocalRunCopy implements AutoCloseable {
    private final SharedFolder shared;
    private final TemporaryFolder copy = new TemporaryFolder();
    /** For each file that both have: the copy's size and time when they were last the same. */
    private final Map<String, List<Long>> stamps = new HashMap<>();
    /** What an earlier run left, to be removed once this one is known to start. */
    private final List<String> outdated = new ArrayList<>(List.of(RunFolder.EVENTS));

    /**
     * A copy of the job and the driver's checkpoints, and of the policies of a finished run that follows a forecast.
     */
    LocalRunCopy(SharedFolder shared, boolean overwrites) {
        this.shared = shared;
        if (shared.has(RunFolder.JOB)) {
            fetch(RunFolder.JOB);
        }
        if (overwrites) {
            outdated.addAll(RunFolder.OUTPUTS);
        } else {
            shared.list(RunFolder.CHECKPOINTS).stream()
                    .filter(name -> name.endsWith(".safetensors") || name.endsWith(".json"))
                    .forEach(name -> fetch(RunFolder.CHECKPOINTS + "/" + name));
            if (shared.has(RunFolder.RESULT) && stamps.containsKey(RunFolder.CHECKPOINTS + "/forecast-rule.json")) {
                shared.list(RunFolder.BASELINES).forEach(name -> fetch(RunFolder.BASELINES + "/" + name));
                List.of(RunFolder.POLICY, "policy.safetensors", RunFolder.RESULT)
                        .forEach(this::fetch);
            }
        }
    }

    Path folder() {
        return copy.resolve("");
    }

    void fetch(String name) {
        stamps.put(name, stamp(shared.get(name, copy.resolve(name))));
    }

    /**
     * Passes on all changes. The result goes last, as it marks the run as complete, and old checkpoints go only after
     * new ones have come.
     */
    void publish() {
        outdated.forEach(shared::delete);
        outdated.clear();
        List<String> files = copy.files().stream()
                .filter(name -> !name.endsWith(FolderLock.FILE))
                .sorted(Comparator.comparing(RunFolder.RESULT::equals))
                .toList();
        for (String name : files) {
            List<Long> stamp = stamp(copy.resolve(name));
            if (!stamp.equals(stamps.put(name, stamp))) {
                shared.put(copy.resolve(name), name);
            }
        }
        Set<String> gone = new HashSet<>(stamps.keySet());
        files.forEach(gone::remove);
        gone.forEach(shared::delete);
        gone.forEach(stamps::remove);
    }

    @Override
    public void close() {
        copy.close();
    }

    private static List<Long> stamp(Path file) {
        return List.of(file.toFile().length(), file.toFile().lastModified());
    }
}
