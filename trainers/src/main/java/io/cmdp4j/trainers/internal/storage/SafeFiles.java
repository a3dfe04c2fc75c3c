package io.cmdp4j.trainers.internal.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Writes files so that a crash leaves the old content or the new, and never part of either. */
public final class SafeFiles {
    /** What the name of a file ends in while it is being written. */
    public static final String PARTIAL = ".partial";

    private static final int MOST_LINKS = 40;

    private SafeFiles() {}

    /** What to write. */
    @FunctionalInterface
    public interface Content {
        /** Writes it all, and leaves the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /**
     * Writes beside the file, syncs, and renames into place. A symbolic link stays, and its target is written. A pipe
     * or a device is written directly.
     */
    public static void write(Path file, Content content) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
                try (OutputStream out =
                        new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.WRITE))) {
                    content.writeTo(out);
                }
            } else {
                replace(targetOf(file), content);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot write " + file + " (" + e.getMessage()
                            + "). Check the disk's space and the folder's permissions.",
                    e);
        }
    }

    /** Where a chain of links ends, even if nothing is there yet. */
    private static Path targetOf(Path file) throws IOException {
        Path target = file;
        for (int links = 0; Files.isSymbolicLink(target); links++) {
            if (links == MOST_LINKS) {
                throw new IOException("its symbolic links form a circle");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        return target;
    }

    private static void replace(Path file, Content content) throws IOException {
        Path partial = file.resolveSibling(file.getFileName() + PARTIAL);
        try {
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
            try (FileChannel channel = FileChannel.open(
                    partial,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.TRUNCATE_EXISTING)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                content.writeTo(out);
                out.flush();
                channel.force(true);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            partial.toFile().delete();
            throw e;
        }
        syncFolderOf(file);
    }

    /** Writes text as UTF-8. */
    public static void write(Path file, String text) {
        write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /**
     * Copies a file that is never changed in place. Where the file system allows, the copy is a hard link, which takes
     * no time and no space.
     */
    public static void copy(Path from, Path to) {
        Path partial = to.resolveSibling(to.getFileName() + PARTIAL);
        try {
            Files.createDirectories(Objects.requireNonNull(to.toAbsolutePath().getParent()));
            Files.deleteIfExists(partial);
            Files.move(Files.createLink(partial, from.toRealPath()), to, StandardCopyOption.ATOMIC_MOVE);
            syncFolderOf(to);
        } catch (IOException | UnsupportedOperationException noLink) {
            delete(partial);
            write(to, out -> Files.copy(from, out));
        }
        // A rename does nothing if both names are links to one file already.
        delete(partial);
    }

    /** The paths within a folder of all its files, at any depth, with / between names. None if it is absent. */
    public static List<String> filesIn(Path folder) {
        try (Stream<Path> tree =
                Files.exists(folder) ? Files.walk(folder, FileVisitOption.FOLLOW_LINKS) : Stream.of()) {
            return tree.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + folder + " (" + e + ").", e);
        }
    }

    /** Removes a file, or a folder with all in it, if it exists. */
    public static void delete(Path path) {
        if (Files.exists(path)) {
            try (Stream<Path> tree = Files.walk(path)) {
                for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(entry);
                }
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot remove " + path + " (" + e + ").", e);
            }
            syncFolderOf(path);
        }
    }

    /** Makes a rename or a removal survive a power cut. */
    private static void syncFolderOf(Path file) {
        try (FileChannel folder =
                FileChannel.open(Objects.requireNonNull(file.toAbsolutePath().getParent()))) {
            folder.force(true);
        } catch (IOException expected) {
            // Windows cannot open a folder, and some network file systems cannot sync one. The file is in place.
        }
    }
}
