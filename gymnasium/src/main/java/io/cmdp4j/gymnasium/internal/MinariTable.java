package io.cmdp4j.gymnasium.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Resources;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/** A data set of Minari that is on this machine, as a table. */
public final class MinariTable {
    private static final int KEPT_OUTPUT = 2000;

    private MinariTable() {}

    /** Has Python write it to a temporary CSV file, and reads that. */
    public static <T> T read(Path python, String id, Function<Path, T> reading) {
        try {
            Path file = Files.createTempFile("cmdp-minari", ".csv");
            try {
                write(python, id, file);
                return reading.apply(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new InvalidInputException(
                    "minari:" + id + " cannot be read with " + python + " (" + e.getMessage()
                            + "). Give --python an interpreter that has minari.",
                    e);
        }
    }

    private static void write(Path python, String id, Path file) throws IOException {
        Process process = new ProcessBuilder(python.toString(), "-", id, file.toString())
                .redirectErrorStream(true)
                .start();
        try (OutputStream script = process.getOutputStream()) {
            script.write(Resources.text(MinariTable.class, "minari_table.py").getBytes(StandardCharsets.UTF_8));
        }
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new InvalidInputException(
                    "minari:" + id + ": " + printed.substring(Math.max(0, printed.length() - KEPT_OUTPUT)));
        }
    }
}
