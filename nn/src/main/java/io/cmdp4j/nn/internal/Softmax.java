package io.cmdp4j.nn.internal;

import java.util.Arrays;

/** Logits to probabilities, a row for each sample. */
public final class Softmax {
    /** The logit of an action that is not allowed. Finite, so that multiplying it by a probability of 0 gives 0. */
    public static final float MASKED = -1e30f;

    private Softmax() {}

    /** Turns the first {@code width} logits of each row into probabilities, in place. */
    public static void apply(float[] rows, int count, int width, int stride) {
        apply(Kernels.FASTEST, rows, count, width, stride);
    }

    static void apply(Kernels kernels, float[] rows, int count, int width, int stride) {
        for (int from = 0; from < count * stride; from += stride) {
            float largest = rows[largest(rows, from, width)];
            for (int i = from; i < from + width; i++) {
                rows[i] -= largest;
            }
        }
        kernels.exp(rows, count * stride);
        for (int from = 0; from < count * stride; from += stride) {
            float sum = 0;
            for (int i = from; i < from + width; i++) {
                sum += rows[i];
            }
            float factor = 1 / sum;
            for (int i = from; i < from + width; i++) {
                rows[i] *= factor;
            }
            Arrays.fill(rows, from + width, from + stride, 0);
        }
    }

    /** The index in the array of a row's largest value; the first of equals. */
    public static int largest(float[] rows, int from, int width) {
        // Bits that order like the floats, with the index below them: a maximum of longs needs no branch.
        long best = Long.MIN_VALUE;
        for (int i = from; i < from + width; i++) {
            int bits = Float.floatToRawIntBits(rows[i] + 0f);
            best = Math.max(best, (long) (bits ^ (bits >> 31 >>> 1)) << 32 | (Integer.MAX_VALUE - i));
        }
        return Integer.MAX_VALUE - (int) best;
    }

    /** The column that a uniform draw selects from a row of probabilities. Never one of probability 0. */
    public static int sample(float[] rows, int from, int width, double draw) {
        float rest = (float) draw;
        int passed = 0;
        for (int i = from; i < from + width; i++) {
            rest -= rows[i];
            passed += ~Float.floatToRawIntBits(rest) >>> 31;
        }
        return passed < width ? passed : largest(rows, from, width) - from;
    }
}
