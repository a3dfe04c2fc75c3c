package io.cmdp4j.trainers.internal.storage;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stored JSON documents, each of which carries its format's version. */
public final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build());

    private Json() {}

    /** An empty object. */
    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** A document that holds only its version so far. */
    public static ObjectNode document(int format) {
        return object().put("format", format);
    }

    /** The tree for a number, text, array, list or map. */
    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** Indented text with a final line break. */
    public static String text(JsonNode node) {
        try {
            return MAPPER.writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
                            .writeValueAsString(node)
                    + "\n";
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("A JSON tree could not be written.", e);
        }
    }

    /** Reads a document of a version up to {@code newest} and converts it, with a clear error if anything is amiss. */
    public static <T> T read(Path file, int newest, Function<JsonNode, T> conversion) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            JsonNode document = MAPPER.readTree(bytes);
            if (Checksums.hasChecksum(document) && !Checksums.matches(bytes)) {
                throw new IOException("its checksum does not match");
            }
            checkFormat(file, document.required("format").asInt(), newest);
            return conversion.apply(document);
        } catch (InvalidInputException e) {
            throw e;
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(file + " does not exist.", e);
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw damaged(
                    file, String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    /** Refuses a file that a later version wrote. */
    public static void checkFormat(Path file, int format, int newest) {
        if (format > newest) {
            throw new InvalidInputException(file + " has format " + format + ", but this cmdp4j reads formats up to "
                    + newest + ". Use the cmdp4j that wrote it, or a later one.");
        }
    }

    /** The error for a file that is not as it was written. */
    public static InvalidInputException damaged(Path file, String symptom) {
        return new InvalidInputException(
                file + " is damaged (" + symptom + "). Restore it from a copy, or train again.");
    }

    /** Converts each element of an array. */
    public static <T> List<T> list(JsonNode array, Function<JsonNode, T> conversion) {
        return array.valueStream().map(conversion).toList();
    }

    /** The numbers of an array. */
    public static double[] numbers(JsonNode array) {
        return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    /** The tree of a text that this library wrote. */
    public static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e.getOriginalMessage(), e);
        }
    }

    /** The reverse of {@link #tree}. */
    public static <T> T value(JsonNode tree, Class<T> type) {
        return MAPPER.convertValue(tree, type);
    }

    /** Each place where two trees differ, as "key.path was … and is …". */
    public static List<String> differences(JsonNode before, JsonNode now) {
        return differences("", before, now).toList();
    }

    private static Stream<String> differences(String path, JsonNode before, JsonNode now) {
        if (before.isObject() && now.isObject()) {
            return Stream.concat(before.propertyStream(), now.propertyStream())
                    .map(Map.Entry::getKey)
                    .distinct()
                    .flatMap(key ->
                            differences(path.isEmpty() ? key : path + "." + key, before.path(key), now.path(key)));
        }
        if (before.isArray() && now.isArray() && before.size() == now.size()) {
            return IntStream.range(0, now.size())
                    .boxed()
                    .flatMap(index -> differences(path + "." + index, before.get(index), now.get(index)));
        }
        Function<JsonNode, String> quoted = node ->
                node.isMissingNode() ? "not set" : Words.shortened(node.isTextual() ? node.asText() : node.toString());
        return before.toString().equals(now.toString())
                ? Stream.of()
                : Stream.of(path + " was " + quoted.apply(before) + " and is " + quoted.apply(now));
    }
}
