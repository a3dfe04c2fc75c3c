package io.cmdp4j.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.RandomStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StratifiedDrawsTest {
    private static final int TEAM = StratifiedDraws.TEAM;

    @Property(seed = "1", tries = 100)
    void aTeamHasOneDrawInEachEighth(@ForAll long seed) {
        double[][] draws = new double[2 * TEAM][3];
        StratifiedDraws.fill(RandomStream.of(seed, "test", "", 0), draws, TEAM);

        for (int draw = 0; draw < 3; draw++) {
            int column = draw;
            assertThat(IntStream.range(TEAM, 2 * TEAM)
                            .map(path -> (int) Math.floor(draws[path][column] * TEAM))
                            .toArray())
                    .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7);
        }
        assertThat(draws[TEAM - 1]).containsOnly(0);
    }

    @Test
    void eachPathAloneSeesIndependentUniformDraws() {
        int side = 16;
        int periods = 100_000;
        int[][] cells = new int[TEAM][side * side];
        double[][] draws = new double[TEAM][2];
        RandomStream random = RandomStream.of(1, "test", "", 0);
        for (int period = 0; period < periods; period++) {
            StratifiedDraws.fill(random, draws, 0);
            for (int path = 0; path < TEAM; path++) {
                int row = (int) (draws[path][0] * side);
                int column = (int) (draws[path][1] * side);
                cells[path][row * side + column]++;
            }
        }

        double expected = (double) periods / (side * side);
        for (int[] counts : cells) {
            double chiSquared = Arrays.stream(counts)
                    .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
                    .sum();
            // 255 degrees of freedom: a mean of 255 and a standard deviation of 22.6.
            assertThat(chiSquared).isBetween(160.0, 370.0);
        }
    }
}
