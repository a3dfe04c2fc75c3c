package io.cmdp4j.trainers.internal.storage;

import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The complete run that a folder held at one moment, for readers, who take no lock and write nothing.
 *
 * <p>Writers keep two rules. At least one of the folder and its {@link #RETRAINING} has a {@link #RESULT} at all times
 * after the first training. And the files beside a result are changed only once it has been removed. So whatever was
 * read while the same result stayed in place is of one run.
 *
 * @param folder the run folder
 * @param files where the run's files are: the folder itself, unless they are on their way there
 * @param stamp the size and time of its result; empty if the folder has no complete run
 */
public record CompleteRun(Path folder, Path files, Optional<String> stamp) {
    /** The file that is written last. */
    public static final String RESULT = "result.json";

    /** The folder, within a run folder, of a training that is to replace its run. */
    public static final String RETRAINING = "retraining.partial";

    /** The run that a folder holds now. */
    private static CompleteRun in(Path folder) {
        Path newer = folder.resolve(RETRAINING);
        // Each is tried twice, since a result may move from one to the other between two looks.
        for (Path files : List.of(newer, folder, newer, folder)) {
            try {
                BasicFileAttributes result = Files.readAttributes(files.resolve(RESULT), BasicFileAttributes.class);
                return new CompleteRun(folder, files, Optional.of(result.size() + " " + result.lastModifiedTime()));
            } catch (IOException expected) {
                // This one has no result.
            }
        }
        return new CompleteRun(folder, folder, Optional.empty());
    }

    /** Does some work with a folder's run, and again with the new one if it fails because the run was replaced. */
    public static <T> T withLatest(Path folder, Function<CompleteRun, T> work) {
        while (true) {
            CompleteRun run = in(folder);
            try {
                return work.apply(run);
            } catch (RuntimeException e) {
                if (!run.isReplaced()) {
                    throw e;
                }
            }
        }
    }

    /** Reads from the folder of its files. Throws if what was read may be another run's. */
    public <T> T read(Function<Path, T> reading) {
        T value = reading.apply(files);
        if (isReplaced()) {
            throw new InvalidInputException(folder + " was trained anew while it was being read. Open it again.");
        }
        return value;
    }

    private boolean isReplaced() {
        return !equals(in(folder));
    }
}
