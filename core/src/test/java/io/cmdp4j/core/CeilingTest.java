package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CeilingTest {
    @Property(seed = "1", tries = 300)
    void concealsExactlyWhatItDoesNotAllow(
            @ForAll @IntRange(min = -5, max = 40) int level,
            @ForAll @IntRange(min = 1, max = 6) int step,
            @ForAll @IntRange(max = 30) int highest,
            @ForAll @IntRange(min = 1, max = 12) int actions) {
        Ceiling ceiling = new Ceiling(Feature.sum(1, 3), step, highest);
        double[] state = {99, level - 2, 2};
        float[] scores = new float[actions + 4];
        ceiling.conceal(state, scores, 2, actions, -1);

        float[] expected = new float[scores.length];
        for (int action = 0; action < actions; action++) {
            boolean allowed = action == 0 || level + action * step <= highest;
            assertThat(ceiling.allows(state, action)).isEqualTo(allowed);
            expected[2 + action] = allowed ? 0 : -1;
        }
        assertThat(scores).containsExactly(expected);
    }
}
