package io.cmdp4j.core.internal;

import java.util.Arrays;

/** Numbers states in the order in which they are added. Once no more are, any thread may read it. */
public final class StateIndex {
    private final int width;
    private double[] values;
    /** An open hash table of indices plus 1. */
    private int[] slots = new int[16];

    private int size;

    /** An empty index for states of so many numbers. */
    public StateIndex(int width) {
        this.width = width;
        values = new double[8 * width];
    }

    /** The number of states. */
    public int size() {
        return size;
    }

    /** The numbers in a state. */
    public int width() {
        return width;
    }

    /** A copy of a state. */
    public double[] state(int index) {
        return Arrays.copyOfRange(values, index * width, (index + 1) * width);
    }

    /** The state's index, or -1. */
    public int find(double[] state) {
        return slots[slotOf(state, 0)] - 1;
    }

    /** The state's index, which is {@link #size()} if it is new. */
    public int add(double[] state) {
        int slot = slotOf(state, 0);
        if (slots[slot] > 0) {
            return slots[slot] - 1;
        }
        System.arraycopy(state, 0, values, size * width, width);
        slots[slot] = ++size;
        if (2 * size == slots.length) {
            values = Arrays.copyOf(values, 2 * size * width);
            slots = new int[4 * size];
            for (int index = 0; index < size; index++) {
                slots[slotOf(values, index * width)] = index + 1;
            }
        }
        return size - 1;
    }

    /** The index of the state at the least Euclidean distance; the first of equals. */
    public int nearest(double[] state) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int index = 0; index < size; index++) {
            double distance = 0;
            for (int i = 0; i < width; i++) {
                double gap = values[index * width + i] - state[i];
                distance += gap * gap;
            }
            if (distance < least) {
                least = distance;
                best = index;
            }
        }
        return best;
    }

    private int slotOf(double[] source, int from) {
        long hash = 0;
        for (int i = from; i < from + width; i++) {
            // Adding 0 turns −0 into 0.
            hash = (Long.rotateLeft(hash, 29) ^ Long.reverseBytes(Double.doubleToRawLongBits(source[i] + 0.0)))
                    * 0x9e3779b97f4a7c15L;
        }
        int slot = (int) (hash >>> 33) & (slots.length - 1);
        while (slots[slot] > 0 && !holds(slots[slot] - 1, source, from)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private boolean holds(int index, double[] source, int from) {
        for (int i = 0; i < width; i++) {
            if (values[index * width + i] != source[from + i]) {
                return false;
            }
        }
        return true;
    }
}
