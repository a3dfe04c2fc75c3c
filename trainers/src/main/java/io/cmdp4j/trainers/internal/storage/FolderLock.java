package io.cmdp4j.trainers.internal.storage;

import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a second writer out of a folder. The system frees the lock when its process ends, however that happens. */
public final class FolderLock implements AutoCloseable {
    /** The file that is locked. It stays behind, and means nothing by itself. */
    public static final String FILE = ".lock";

    /** On POSIX, closing any channel to the file would free this process's lock, so no second one may be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;

    private FolderLock(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    /** Makes the folder if need be, and locks it. */
    public static FolderLock on(Path folder) {
        try {
            Path real = Files.createDirectories(folder).toRealPath();
            if (HELD.add(real)) {
                try {
                    FileChannel channel =
                            FileChannel.open(real.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    if (channel.tryLock() != null) {
                        return new FolderLock(real, channel);
                    }
                    channel.close();
                } catch (IOException e) {
                    HELD.remove(real);
                    throw e;
                }
                HELD.remove(real);
            }
        } catch (IOException e) {
            throw new InvalidInputException(folder + " cannot be written (" + e + "). Use another folder.", e);
        }
        throw new InvalidInputException(folder
                + " is in use by a training that is still running. Wait for it, stop it, or use another folder.");
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot unlock " + folder, e);
        } finally {
            HELD.remove(folder);
        }
    }
}
