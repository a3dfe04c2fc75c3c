package io.cmdp4j.cli.internal.table;

import io.cmdp4j.core.InvalidInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Opens a user's text file in the encoding that it was saved in. */
public final class TextFile {
    static final Charset WINDOWS_WESTERN = Charset.forName("windows-1252");

    private TextFile() {}

    /** Opens the file in its {@link #encoding}. */
    public static BufferedReader open(Path file) {
        return open(file, encoding(file));
    }

    static BufferedReader open(Path file, Charset encoding) {
        try {
            BufferedReader reader =
                    new BufferedReader(new InputStreamReader(Files.newInputStream(file), encoding), 1 << 16);
            reader.mark(1);
            if (reader.read() != '\uFEFF') {
                reader.reset();
            }
            return reader;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** A byte-order mark decides; else UTF-16 if the first character has a zero byte, UTF-8 if valid, or Windows-1252. */
    static Charset encoding(Path file) {
        try {
            return detect(file);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** The error for a file that could not be read. */
    public static InvalidInputException unreadable(Path file, IOException cause) {
        String reason = cause instanceof NoSuchFileException
                ? "does not exist. Check the path."
                : Files.isDirectory(file) ? "is a folder. Name a file." : "cannot be read (" + cause + ").";
        return new InvalidInputException(file + " " + reason, cause);
    }

    private static Charset detect(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            int first = in.read();
            int second = in.read();
            if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
                return StandardCharsets.UTF_16LE;
            }
            if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
                return StandardCharsets.UTF_16BE;
            }
        }
        try (Reader strict = Files.newBufferedReader(file)) {
            strict.transferTo(Writer.nullWriter());
            return StandardCharsets.UTF_8;
        } catch (CharacterCodingException e) {
            return WINDOWS_WESTERN;
        }
    }
}
