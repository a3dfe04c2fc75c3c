package io.cmdp4j.trainers.internal.copies;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.Control;
import io.cmdp4j.nn.internal.Network;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgeOffsetsTest {
    /** Episodes of these lengths, in which every period costs 1. */
    private static double[] offsets(int timeLimit, int... lengths) {
        int[] ages = Arrays.stream(lengths)
                .flatMap(length -> IntStream.range(0, length))
                .toArray();
        Round round =
                Rounds.of(new Network(1, 2), Rounds.space(Control.among("any", 2)), ages.length, any -> new double[1]);
        for (int sample = 0; sample < ages.length; sample++) {
            round.ages[sample] = ages[sample];
            round.following[sample] = sample + 1 < ages.length && ages[sample + 1] > 0 ? sample + 1 : -1;
        }
        Arrays.fill(round.measures[0], 1);
        AgeOffsets offsets = new AgeOffsets(timeLimit, List.of(0));
        offsets.add(round);
        return Arrays.copyOf(offsets.of(0, round), lengths[0]);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 100})
    void episodesThatEndAlikeHaveTheirPeriodsLeft(int timeLimit) {
        assertThat(offsets(timeLimit, 3, 3)).containsExactly(3, 2, 1);
    }

    /** Two periods of four end an episode, so 1 + ½ + ¼ + … is left until the time limit. */
    @Test
    void othersEndByOneChanceAtEveryAge() {
        assertThat(offsets(4, 3, 1)).containsExactly(1.875, 1.75, 1.5);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "20, true"})
    void aPayoutAtTheEndIsNoticed(double last, boolean pays) {
        int[] ages =
                IntStream.concat(IntStream.range(0, 10), IntStream.range(0, 20)).toArray();
        Round round =
                Rounds.of(new Network(1, 2), Rounds.space(Control.among("any", 2)), ages.length, any -> new double[1]);
        for (int sample = 0; sample < ages.length; sample++) {
            boolean ends = sample == 9 || sample == 29;
            round.ages[sample] = ages[sample];
            round.following[sample] = ends ? -1 : sample + 1;
            round.measures[0][sample] = ends ? last : 1;
        }
        AgeOffsets offsets = new AgeOffsets(1000, List.of(0));

        offsets.add(round);

        assertThat(offsets.endsPayOut()).isEqualTo(pays);
    }
}
