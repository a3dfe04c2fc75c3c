package io.cmdp4j.trainers.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * Named arrays, stored as a safetensors file: the header's length in eight bytes, a JSON header, then the data, all
 * little-endian. The header's metadata holds any texts, and a CRC-32C of those and of each tensor's name and data.
 */
public final class Tensors {
    private static final String METADATA = "__metadata__";
    private static final String CHECKSUM = "crc32c";

    private final Map<String, Tensor> tensors = new LinkedHashMap<>();

    private final Map<String, String> texts = new TreeMap<>();

    private record Tensor(String type, List<Integer> shape, ByteBuffer data) {}

    /** Adds a copy of an array of floats. */
    public void put(String name, float[] values, Integer... shape) {
        allocate(name, "F32", values.length, Float.BYTES, shape).asFloatBuffer().put(values);
    }

    /** Adds a copy of an array of doubles. */
    public void put(String name, double[] values, Integer... shape) {
        allocate(name, "F64", values.length, Double.BYTES, shape)
                .asDoubleBuffer()
                .put(values);
    }

    /** Adds a copy of an array of ints. */
    public void put(String name, int[] values, Integer... shape) {
        allocate(name, "I32", values.length, Integer.BYTES, shape).asIntBuffer().put(values);
    }

    /** Adds a text to the metadata. */
    public void putText(String name, String text) {
        texts.put(name, text);
    }

    /** A text of the metadata. */
    public String text(String name) {
        return Objects.requireNonNull(texts.get(name), name);
    }

    /** Whether there is an array of this name. */
    public boolean has(String name) {
        return tensors.containsKey(name);
    }

    /** Adds the arrays of others, without copying them. */
    public void putAll(Tensors others) {
        tensors.putAll(others.tensors);
    }

    /** Puts a prefix before the names of the arrays that begin with a text. */
    public void prefix(String prefix, String begin) {
        List.copyOf(tensors.keySet()).stream()
                .filter(name -> name.startsWith(begin))
                .forEach(name -> tensors.put(prefix + name, Objects.requireNonNull(tensors.remove(name))));
    }

    /** Whether there is no array. */
    public boolean isEmpty() {
        return tensors.isEmpty();
    }

    /** A copy of an array of floats. */
    public float[] floats(String name) {
        ByteBuffer data = data(name, "F32");
        float[] values = new float[data.capacity() / Float.BYTES];
        data.asFloatBuffer().get(values);
        return values;
    }

    /** A copy of an array of doubles. */
    public double[] doubles(String name) {
        ByteBuffer data = data(name, "F64");
        double[] values = new double[data.capacity() / Double.BYTES];
        data.asDoubleBuffer().get(values);
        return values;
    }

    /** A copy of an array of ints. */
    public int[] ints(String name) {
        ByteBuffer data = data(name, "I32");
        int[] values = new int[data.capacity() / Integer.BYTES];
        data.asIntBuffer().get(values);
        return values;
    }

    /** The checksum of the data, by which a description can tell that this is the file it belongs to. */
    public String checksum() {
        CRC32C checksum = new CRC32C();
        texts.forEach((name, text) -> checksum.update((name + text).getBytes(StandardCharsets.UTF_8)));
        tensors.forEach((name, tensor) -> {
            checksum.update((name + tensor.type()).getBytes(StandardCharsets.UTF_8));
            checksum.update(tensor.data().duplicate());
        });
        return Long.toHexString(checksum.getValue());
    }

    /** Writes the file, atomically. */
    public void write(Path file) {
        ObjectNode header = Json.object();
        texts.forEach(header.putObject(METADATA).put(CHECKSUM, checksum())::put);
        long offset = 0;
        for (Map.Entry<String, Tensor> entry : tensors.entrySet()) {
            Tensor tensor = entry.getValue();
            ObjectNode description = header.putObject(entry.getKey()).put("dtype", tensor.type());
            tensor.shape().forEach(description.putArray("shape")::add);
            description
                    .putArray("data_offsets")
                    .add(offset)
                    .add(offset + tensor.data().capacity());
            offset += tensor.data().capacity();
        }
        byte[] text = header.toString().getBytes(StandardCharsets.UTF_8);
        int padding = -text.length & 7;
        SafeFiles.write(file, out -> {
            WritableByteChannel channel = Channels.newChannel(out);
            channel.write(littleEndian(new byte[Long.BYTES]).putLong(0, text.length + padding));
            out.write(text);
            out.write(" ".repeat(padding).getBytes(StandardCharsets.UTF_8));
            for (Tensor tensor : tensors.values()) {
                channel.write(tensor.data().duplicate());
            }
        });
    }

    /** Reads a file and checks it against its checksum. */
    public static Tensors read(Path file) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            long size = Files.size(file);
            JsonNode header = Json.MAPPER.readTree(
                    take(in, littleEndian(take(in, Long.BYTES, size)).getLong(), size));
            Tensors result = new Tensors();
            for (Map.Entry<String, JsonNode> entry : header.properties()) {
                if (!entry.getKey().equals(METADATA)) {
                    JsonNode description = entry.getValue();
                    JsonNode offsets = description.required("data_offsets");
                    String type = description.required("dtype").asText();
                    List<Integer> shape = Json.list(description.required("shape"), JsonNode::asInt);
                    long bytes =
                            offsets.required(1).asLong() - offsets.required(0).asLong();
                    result.tensors.put(entry.getKey(), new Tensor(type, shape, littleEndian(take(in, bytes, size))));
                }
            }
            header.path(METADATA)
                    .properties()
                    .forEach(entry ->
                            result.putText(entry.getKey(), entry.getValue().asText()));
            result.texts.remove(CHECKSUM);
            if (!result.checksum().equals(header.path(METADATA).path(CHECKSUM).asText())) {
                throw new IOException("its checksum does not match");
            }
            return result;
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(file + " does not exist. Keep it beside the file that describes it.", e);
        } catch (IOException | IllegalArgumentException e) {
            throw Json.damaged(
                    file, String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private static byte[] take(InputStream in, long length, long fileSize) throws IOException {
        if (length >= 0 && length <= Math.min(fileSize, Integer.MAX_VALUE)) {
            byte[] bytes = new byte[(int) length];
            if (in.readNBytes(bytes, 0, bytes.length) == length) {
                return bytes;
            }
        }
        throw new IOException("it ends too early");
    }

    private ByteBuffer allocate(String name, String type, int count, int width, Integer... shape) {
        ByteBuffer data = littleEndian(new byte[count * width]);
        tensors.put(name, new Tensor(type, shape.length == 0 ? List.of(count) : List.of(shape), data));
        return data;
    }

    private ByteBuffer data(String name, String type) {
        Tensor tensor = tensors.get(name);
        if (tensor == null || !tensor.type().equals(type)) {
            throw new IllegalArgumentException("there is no " + type + " tensor " + name);
        }
        return tensor.data();
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
