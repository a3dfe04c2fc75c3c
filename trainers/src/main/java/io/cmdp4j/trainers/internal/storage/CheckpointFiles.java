package io.cmdp4j.trainers.internal.storage;

import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder of numbered checkpoints, of which the last two are kept. Each is one safetensors file. */
public final class CheckpointFiles {
    private static final int FORMAT = 1;
    private static final Pattern NAME = Pattern.compile("(\\d{8})\\.safetensors");

    private final Path folder;
    private final Consumer<String> warnings;
    private Optional<Path> lastGood = Optional.empty();

    /** The checkpoints in a folder, which need not exist yet. */
    public CheckpointFiles(Path folder, Consumer<String> warnings) {
        this.folder = folder;
        this.warnings = warnings;
    }

    /** The newest that is whole. Damaged ones are passed over with a warning; one of a newer format is an error. */
    public Optional<Tensors> newest() {
        for (Path file : files()) {
            Tensors tensors;
            try {
                tensors = Tensors.read(file);
            } catch (InvalidInputException e) {
                warnings.accept(
                        file
                                + " is damaged. Training goes on from the checkpoint before it, or from the start if there is none, and the result will be the same.");
                continue;
            }
            Json.checkFormat(file, Integer.parseInt(tensors.text("format")), FORMAT);
            lastGood = Optional.of(file);
            return Optional.of(tensors);
        }
        return Optional.empty();
    }

    /** Writes the next one. If that fails, the earlier ones stay and there is a warning. */
    public void write(Tensors tensors) {
        try {
            List<Path> earlier = files();
            int number = earlier.isEmpty()
                    ? 1
                    : 1
                            + Integer.parseInt(
                                    String.valueOf(earlier.get(0).getFileName()).substring(0, 8));
            Path file = folder.resolve(String.format(Locale.ROOT, "%08d.safetensors", number));
            tensors.putText("format", String.valueOf(FORMAT));
            tensors.write(file);
            Optional<Path> previous = lastGood;
            lastGood = Optional.of(file);
            earlier.stream()
                    .filter(old -> !previous.equals(Optional.of(old)))
                    .forEach(old -> old.toFile().delete());
        } catch (UncheckedIOException e) {
            warnings.accept(e.getMessage() + " Training goes on"
                    + lastGood.map(file -> ", and " + file + " is kept").orElse("") + ".");
        }
    }

    /** Removes them all. */
    public void clear() {
        files().forEach(SafeFiles::delete);
    }

    /** The newest first. */
    private List<Path> files() {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(file ->
                            NAME.matcher(String.valueOf(file.getFileName())).matches())
                    .sorted(Comparator.reverseOrder())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + folder + " (" + e + ").", e);
        }
    }
}
