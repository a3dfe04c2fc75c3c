package io.cmdp4j.trainers.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The CRC-32C of stored text. CR LF counts as LF, since git and Windows convert line endings.
 *
 * <p>A JSON document can carry its own in its last field, as {@code "checksum" : "crc32c:…"}, which covers all text
 * before that field. Either the key or the value's prefix marks such a document, so that no single flipped bit makes it
 * pass for one of an earlier release, which has none. A result has it in the last field of its provenance, so that
 * equal trainings differ in nothing else.
 */
public final class Checksums {
    private static final String KEY = "checksum";
    private static final String PREFIX = "crc32c:";
    private static final String PROVENANCE = "provenance";

    /** How a document ends after the last field of its own, and after that of its last object. */
    private static final List<String> ENDS = List.of("\n}\n", "\n  }\n}\n");

    /** The field and the document's end fit into so many bytes. */
    private static final int TAIL = 64;

    private final CRC32C sum = new CRC32C();
    private boolean afterReturn;

    private Checksums() {}

    /** That of a whole file. */
    public static String of(Path file) {
        Checksums checksum = new Checksums();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = 0; count >= 0; count = in.read(buffer)) {
                checksum.add(buffer, count);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file + " (" + e + ").", e);
        }
        return checksum.value();
    }

    /** The text of a document, with its checksum as the last field. */
    public static String textWithChecksum(JsonNode document) {
        return text(document, 0);
    }

    /** The text of a document that ends in its provenance, with its checksum as the last field of that. */
    public static String textWithChecksumInProvenance(JsonNode document) {
        return text(document, 1);
    }

    private static String text(JsonNode document, int depth) {
        String text = Json.text(document);
        String body = text.substring(0, text.length() - ENDS.get(depth).length());
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        return body + ending(bytes, bytes.length, depth);
    }

    /** Whether a document carries a checksum. */
    public static boolean hasChecksum(JsonNode document) {
        return Stream.of(document, document.path(PROVENANCE))
                .anyMatch(fields -> fields.has(KEY)
                        || fields.valueStream().anyMatch(value -> value.asText().startsWith(PREFIX)));
    }

    /** Whether the bytes of such a document are as they were written. */
    static boolean matches(byte[] bytes) {
        int from = Math.max(0, bytes.length - TAIL);
        String tail = new String(bytes, from, bytes.length - from, StandardCharsets.ISO_8859_1);
        int field = tail.lastIndexOf(',');
        if (field < 0) {
            return false;
        }
        String end = tail.substring(field).replace("\r\n", "\n");
        return end.equals(ending(bytes, from + field, end.endsWith(ENDS.get(1)) ? 1 : 0));
    }

    private static String ending(byte[] body, int length, int depth) {
        return ",\n" + "  ".repeat(depth + 1) + '"' + KEY + "\" : \"" + PREFIX
                + new Checksums().add(body, length).value() + '"' + ENDS.get(depth);
    }

    /** A CR is held back until the next byte shows whether it belongs to a line ending. */
    private Checksums add(byte[] bytes, int length) {
        int from = 0;
        for (int at = 0; at < length; at++) {
            if (afterReturn && bytes[at] != '\n') {
                sum.update('\r');
            }
            afterReturn = bytes[at] == '\r';
            if (afterReturn) {
                sum.update(bytes, from, at - from);
                from = at + 1;
            }
        }
        sum.update(bytes, from, length - from);
        return this;
    }

    private String value() {
        if (afterReturn) {
            sum.update('\r');
        }
        return Long.toHexString(sum.getValue());
    }
}
