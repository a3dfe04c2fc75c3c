package io.cmdp4j.spark.internal;

import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A temporary folder of this machine, for files on their way to or from the shared store. */
final class TemporaryFolder implements AutoCloseable {
    private final Path folder;

    TemporaryFolder() {
        try {
            folder = Files.createTempDirectory("cmdp4j");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot make a temporary folder (" + e + "). Check java.io.tmpdir.", e);
        }
    }

    Path resolve(String name) {
        return folder.resolve(name);
    }

    /** The path within it of every file. */
    List<String> files() {
        return SafeFiles.filesIn(folder);
    }

    @Override
    public void close() {
        SafeFiles.delete(folder);
    }
}
