package io.cmdp4j.spark.internal;

import io.cmdp4j.planning.internal.run.Retraining;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.run.RunStore;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The driver's own copy of a shared run folder. The usual code writes the copy, and changes are then passed on. */
final class LocalRunCopy implements RunStore, AutoCloseable {
    private final SharedFolder shared;
    private final TemporaryFolder copy = new TemporaryFolder();
    /** For each file that both have: the copy's size and time when they were last the same. */
    private final Map<String, List<Long>> stamps = new HashMap<>();

    LocalRunCopy(SharedFolder shared) {
        this.shared = shared;
    }

    @Override
    public Path folder() {
        return copy.resolve("");
    }

    @Override
    public Path fetch(String name) {
        SafeFiles.delete(copy.resolve(name));
        stamps.keySet().removeIf(known -> (known + "/").startsWith(name + "/"));
        (isFetched(name)
                        ? Stream.of(name).filter(shared::has)
                        : shared.list(name).stream()
                                .filter(LocalRunCopy::isFetched)
                                .map(file -> name + "/" + file))
                .forEach(file -> stamps.put(file, stamp(shared.get(file, copy.resolve(file)))));
        return copy.resolve(name);
    }

    private static boolean isFetched(String name) {
        return name.endsWith(".json") || name.endsWith(".safetensors");
    }

    /** Old checkpoints go only after new ones have come. */
    @Override
    public void publish() {
        List<String> files = copy.files().stream()
                .filter(name -> !name.endsWith(FolderLock.FILE))
                .sorted(Comparator.comparing(List.of(RunFolder.RESULT, Retraining.PLACE + RunFolder.RESULT)::contains))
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
    public boolean has(String name) {
        return shared.has(name);
    }

    @Override
    public List<String> files(String folder) {
        return shared.files(folder);
    }

    @Override
    public void copy(String from, String to) {
        shared.copy(from, to);
    }

    /** The copy keeps its file, which the policy in use may still read. It is not passed on again unless it changes. */
    @Override
    public void delete(String name) {
        shared.delete(name);
    }

    @Override
    public void close() {
        copy.close();
    }

    private static List<Long> stamp(Path file) {
        return List.of(file.toFile().length(), file.toFile().lastModified());
    }
}
