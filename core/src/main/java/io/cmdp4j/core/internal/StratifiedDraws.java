package io.cmdp4j.core.internal;

import io.cmdp4j.core.RandomStream;

/**
 * Draws for a team of paths that move in step. In each period the team's values of a draw fall one into each eighth of
 * [0, 1), in a random order. Each path alone still sees independent uniform draws, so nothing is biased, while much of
 * the luck cancels within the team.
 */
public final class StratifiedDraws {
    /** The paths in a team. */
    public static final int TEAM = 8;

    private static final int ORDERS = 1024;
    /** Random orders of the eighths, as offsets on the circle of 64-bit numbers. */
    private static final long[] OFFSETS = offsets();

    private StratifiedDraws() {}

    /** Fills the rows of the team that begins at row {@code first}. */
    public static void fill(RandomStream random, double[][] draws, int first) {
        for (int draw = 0; draw < draws[first].length; draw++) {
            long bits = random.nextLong();
            int order = (int) (bits & (ORDERS - 1)) * TEAM;
            for (int path = 0; path < TEAM; path++) {
                draws[first + path][draw] = ((bits + OFFSETS[order + path]) >>> 11) * 0x1.0p-53;
            }
        }
    }

    private static long[] offsets() {
        RandomStream random = RandomStream.of(0, "strata", "", 0);
        long[] offsets = new long[ORDERS * TEAM];
        for (int first = 0; first < offsets.length; first += TEAM) {
            for (int path = 0; path < TEAM; path++) {
                int other = first + random.nextInt(path + 1);
                offsets[first + path] = offsets[other];
                offsets[other] = (long) path << 61;
            }
        }
        return offsets;
    }
}
