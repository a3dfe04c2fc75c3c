package io.cmdp4j.spark.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.util.SerializableConfiguration;

/** A folder of any Hadoop file system, whose entries are known by their paths within it. */
final class SharedFolder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String address;
    private final SerializableConfiguration configuration;

    private interface Operation<T> {
        T on(FileSystem files) throws IOException;
    }

    /** The folder at an address, which may lack its scheme or be relative. */
    SharedFolder(String written, Configuration hadoop) {
        configuration = new SerializableConfiguration(hadoop);
        try {
            org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(written);
            address = path.getFileSystem(hadoop).makeQualified(path).toString();
        } catch (IOException | IllegalArgumentException e) {
            throw new InvalidInputException(
                    "--out is " + written + ", which cannot be opened (" + e.getMessage()
                            + "). Give a path, or a URI such as hdfs:///runs/chain.",
                    e);
        }
    }

    /** The same folder, if it is one of this machine's own. */
    Optional<Path> local() {
        URI uri = entry("").toUri();
        return uri.getScheme().equals("file") ? Optional.of(Path.of(uri.getPath())) : Optional.empty();
    }

    boolean has(String name) {
        return doing("read", name, files -> files.exists(entry(name)));
    }

    /** The names in a folder; none if it is absent. */
    List<String> list(String folder) {
        return has(folder)
                ? doing(
                        "read",
                        folder,
                        files -> Arrays.stream(files.listStatus(entry(folder)))
                                .map(status -> status.getPath().getName())
                                .sorted()
                                .toList())
                : List.of();
    }

    /** The paths within a folder of all its files, at any depth; none if it is absent. */
    List<String> files(String folder) {
        return has(folder)
                ? doing("read", folder, files -> Stream.of(files.listStatus(entry(folder))))
                        .flatMap(status -> {
                            String name = status.getPath().getName();
                            return status.isDirectory()
                                    ? files(folder + "/" + name).stream().map(inner -> name + "/" + inner)
                                    : Stream.of(name);
                        })
                        .toList()
                : List.of();
    }

    void mark(String name) {
        doing("write", name, files -> files.createNewFile(entry(name)));
    }

    void delete(String name) {
        doing("remove", name, files -> files.delete(entry(name), true));
    }

    /** Copies a file in. */
    void put(Path file, String name) {
        write(name, files -> Files.newInputStream(file));
    }

    /** Copies one of its files, through this machine. */
    void copy(String from, String to) {
        write(to, files -> files.open(entry(from)));
    }

    /** Writes beside the place and then renames, so that no reader sees part of the file. */
    private void write(String name, Operation<InputStream> source) {
        doing("write", name, files -> {
            org.apache.hadoop.fs.Path partial = entry(name + "." + UUID.randomUUID() + SafeFiles.PARTIAL);
            try (InputStream in = source.on(files);
                    OutputStream out = files.create(partial)) {
                in.transferTo(out);
            } catch (IOException e) {
                files.delete(partial, false);
                throw e;
            }
            if (!renames(files, partial, entry(name))
                    && !(files.delete(entry(name), false) && renames(files, partial, entry(name)))) {
                throw new IOException("it cannot be renamed into place");
            }
            return name;
        });
    }

    /** Onto a file that exists, a local disk renames, HDFS answers false, and S3A throws. */
    private static boolean renames(FileSystem files, org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
            throws IOException {
        try {
            return files.rename(from, to);
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }

    /** Copies a file out, and returns the copy. */
    Path get(String name, Path file) {
        return doing("read", name, files -> {
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            try (InputStream in = files.open(entry(name))) {
                Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
            }
            return file;
        });
    }

    @Override
    public String toString() {
        return address;
    }

    private org.apache.hadoop.fs.Path entry(String name) {
        return new org.apache.hadoop.fs.Path(address + "/" + name);
    }

    private <T> T doing(String verb, String name, Operation<T> operation) {
        try {
            FileSystem files = entry("").getFileSystem(configuration.value());
            // Our files carry checksums of their own, and Hadoop's would litter the folder.
            return operation.on(files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot " + verb + " " + entry(name) + " (" + e.getMessage() + ").", e);
        }
    }
}
