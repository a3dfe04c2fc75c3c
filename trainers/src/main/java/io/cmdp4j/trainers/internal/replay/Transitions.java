package io.cmdp4j.trainers.internal.replay;

import io.cmdp4j.core.internal.CheckpointStore;
import java.util.ArrayList;
import java.util.List;

/**
 * Stored periods. A row is a state with its age in the episode and, once it has been played, an action, the measures
 * and the row that followed. Numbers are kept as floats, in chunks, so that growing copies nothing.
 */
public final class Transitions {
    /** In place of a following row: the episode ended, or the row is only a state that another led to. */
    public static final int ENDED = -1;

    public static final int UNPLAYED = -2;
    private static final int CHUNK = 4096;
    private final int width;
    private final int controls;
    private final int measures;
    private final int stride;
    private final List<float[]> chunks = new ArrayList<>();
    private int size;

    /** None yet, of states, actions and measures with so many numbers each. */
    public Transitions(int width, int controls, int measures) {
        this.width = width;
        this.controls = controls;
        this.measures = measures;
        stride = width + controls + measures + 2;
    }

    /** The number of rows. */
    public int size() {
        return size;
    }

    /** Adds a state that is yet to be played, and returns its row. */
    public int add(double[] state, int age) {
        if (size == chunks.size() * CHUNK) {
            chunks.add(new float[CHUNK * stride]);
        }
        put(size, 0, state, width);
        chunk(size)[at(size) + stride - 2] = age;
        link(size, UNPLAYED);
        return size++;
    }

    /** Says what was done in a row, and what that gave. Any further measures are left out. */
    public void play(int row, double[] action, double[] given) {
        put(row, width, action, controls);
        put(row, width + controls, given, measures);
    }

    /** Changes a row's action. */
    public void setAction(int row, double[] action) {
        put(row, width, action, controls);
    }

    /** Adds a row that has been played. Unless its age is 0, it follows the last one. */
    public void append(double[] state, int age, double[] action, double[] given) {
        int row = add(state, age);
        play(row, action, given);
        if (age > 0 && row > 0) {
            link(row - 1, row);
        }
    }

    /** Says which row followed another, a little further on. */
    public void link(int row, int next) {
        chunk(row)[at(row) + stride - 1] = next < 0 ? next : next - row;
    }

    private void put(int row, int from, double[] values, int count) {
        float[] chunk = chunk(row);
        for (int index = 0; index < count; index++) {
            chunk[at(row) + from + index] = (float) values[index];
        }
    }

    /** A row's state, in a new array. */
    public double[] state(int row) {
        return numbers(row, 0, width);
    }

    /** Its action, in a new array. */
    public double[] action(int row) {
        return numbers(row, width, controls);
    }

    private double[] numbers(int row, int from, int count) {
        double[] numbers = new double[count];
        float[] chunk = chunk(row);
        for (int index = 0; index < count; index++) {
            numbers[index] = chunk[at(row) + from + index];
        }
        return numbers;
    }

    /** One of its measures; the one after the last is the period itself. */
    public double measure(int row, int measure) {
        return measure < measures ? chunk(row)[at(row) + width + controls + measure] : 1;
    }

    /** The periods that its episode had before it. */
    public int age(int row) {
        return (int) chunk(row)[at(row) + stride - 2];
    }

    /** The row that followed it, or {@link #ENDED} or {@link #UNPLAYED}. */
    public int next(int row) {
        int distance = (int) chunk(row)[at(row) + stride - 1];
        return distance < 0 ? distance : row + distance;
    }

    private float[] chunk(int row) {
        return chunks.get(row / CHUNK);
    }

    private int at(int row) {
        return row % CHUNK * stride;
    }

    /** Keeps all rows in a checkpoint. */
    public void persist(CheckpointStore store) {
        size = (int) store.keep("size", size);
        for (int chunk = 0; chunk * CHUNK < size; chunk++) {
            if (chunk == chunks.size()) {
                chunks.add(new float[CHUNK * stride]);
            }
            store.keep(String.valueOf(chunk), chunks.get(chunk));
        }
    }
}
