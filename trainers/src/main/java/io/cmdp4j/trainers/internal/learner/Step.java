package io.cmdp4j.trainers.internal.learner;

import java.io.Serializable;

/**
 * One round of the loop.
 *
 * @param index m, counted from 0; it passes {@code planned} when training goes on to reach the limits
 * @param planned T, the number of rounds that were planned
 * @param size η for this round
 */
public record Step(int index, int planned, double size) implements Serializable {
    /** Snapshots are taken in the last so many stretches, each a twentieth of the rounds. */
    static final int STRETCHES = 7;
    /**
     * Where schedules stand beyond the planned rounds: early enough for a settled policy to follow its prices again.
     */
    private static final double OVERTIME_PROGRESS = 0.3;

    /** From 0 in the first round toward 1 in the last. */
    public double progress() {
        return index < planned ? (double) index / planned : OVERTIME_PROGRESS;
    }

    /** The planned rounds after this one; negative beyond them. */
    public int roundsLeft() {
        return planned - 1 - index;
    }

    /** The rounds of a stretch. */
    public int snapshotSpacing() {
        return Math.max(1, planned / 20);
    }
}
