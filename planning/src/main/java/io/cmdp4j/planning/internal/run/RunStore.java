package io.cmdp4j.planning.internal.run;

import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A run folder as a training changes it, on this machine or on a shared store. An entry is named by its path in it. */
public interface RunStore {
    /** The folder that this process writes: the run folder itself, or a copy of some of it. */
    Path folder();

    /** Brings a file, or the JSON and safetensors files of a folder, into {@link #folder}, and returns their place. */
    Path fetch(String name);

    /** Brings the run folder up to date with what this process has written. A result goes last. */
    void publish();

    /** Whether the run folder has an entry. */
    boolean has(String name);

    /** The paths within a folder of all its files, at any depth; none if it is absent. */
    List<String> files(String folder);

    /** Copies a file within the run folder, so that no reader sees part of it. */
    void copy(String from, String to);

    /** Removes a file, or a folder with all in it, if it exists. */
    void delete(String name);

    /**
     * A folder of this machine.
     *
     * @param folder the run folder
     */
    record Local(Path folder) implements RunStore {
        @Override
        public Path fetch(String name) {
            return folder.resolve(name);
        }

        @Override
        public void publish() {
            // The folder is the run folder.
        }

        @Override
        public boolean has(String name) {
            return Files.exists(folder.resolve(name));
        }

        @Override
        public List<String> files(String within) {
            return SafeFiles.filesIn(folder.resolve(within));
        }

        @Override
        public void copy(String from, String to) {
            SafeFiles.copy(folder.resolve(from), folder.resolve(to));
        }

        @Override
        public void delete(String name) {
            SafeFiles.delete(folder.resolve(name));
        }
    }
}
