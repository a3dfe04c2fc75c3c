package io.cmdp4j.planning.internal.run;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.CRC32C;

/** Records of a TensorBoard event file. The field numbers are those of TensorFlow's event.proto and summary.proto. */
final class TensorBoardEvents {
    private static final int WALL_TIME = 1;
    private static final int STEP = 2;
    private static final int FILE_VERSION = 3;
    private static final int SUMMARY = 5;
    private static final int SUMMARY_VALUE = 1;
    private static final int TAG = 1;
    private static final int SIMPLE_VALUE = 2;
    private static final int CHECKSUM_MASK = 0xa282ead8;

    private TensorBoardEvents() {}

    static byte[] header() {
        return framed(event().addField(FILE_VERSION, bytes(ByteString.copyFromUtf8("brain.Event:2"))));
    }

    static byte[] scalars(int step, List<String> tags, List<Double> values) {
        Field.Builder entries = Field.newBuilder();
        for (int i = 0; i < tags.size(); i++) {
            entries.addLengthDelimited(UnknownFieldSet.newBuilder()
                    .addField(TAG, bytes(ByteString.copyFromUtf8(tags.get(i))))
                    .addField(
                            SIMPLE_VALUE,
                            Field.newBuilder()
                                    .addFixed32(
                                            Float.floatToIntBits(values.get(i).floatValue()))
                                    .build())
                    .build()
                    .toByteString());
        }
        ByteString summary = UnknownFieldSet.newBuilder()
                .addField(SUMMARY_VALUE, entries.build())
                .build()
                .toByteString();
        return framed(event().addField(STEP, Field.newBuilder().addVarint(step).build())
                .addField(SUMMARY, bytes(summary)));
    }

    private static UnknownFieldSet.Builder event() {
        return UnknownFieldSet.newBuilder()
                .addField(
                        WALL_TIME,
                        Field.newBuilder()
                                .addFixed64(Double.doubleToLongBits(System.currentTimeMillis() / 1000.0))
                                .build());
    }

    private static Field bytes(ByteString value) {
        return Field.newBuilder().addLengthDelimited(value).build();
    }

    /** The length, its checksum, the event and its checksum. */
    private static byte[] framed(UnknownFieldSet.Builder event) {
        byte[] data = event.build().toByteArray();
        byte[] framed = new byte[data.length + 16];
        ByteBuffer buffer =
                ByteBuffer.wrap(framed).order(ByteOrder.LITTLE_ENDIAN).putLong(data.length);
        buffer.putInt(checksum(framed, Long.BYTES)).put(data).putInt(checksum(data, data.length));
        return framed;
    }

    private static int checksum(byte[] data, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(data, 0, length);
        return Integer.rotateRight((int) checksum.getValue(), 15) + CHECKSUM_MASK;
    }
}
