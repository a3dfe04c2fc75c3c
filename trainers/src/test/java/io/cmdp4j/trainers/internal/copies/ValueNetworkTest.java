package io.cmdp4j.trainers.internal.copies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.JvmEngine;
import io.cmdp4j.nn.internal.Network;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An episode of three periods, in which one measure is 1, 2, 8 and the other 1000, 0, 0. Discount and trace are ½. */
class ValueNetworkTest {
    private static final double[] FIRST = {1, 0};
    private static final double[] SECOND = {0, 1};

    private final ValueNetwork values =
            new ValueNetwork(new Network(4, 2), List.of(0, 1), Criterion.discounted(0.5), 0.5, 0);
    private final RandomStream random = RandomStream.of(1, "test", "", 0);

    private static double[] state(int period) {
        return Vectors.of(3, place -> place == period ? 1 : 0);
    }

    private static Round idle() {
        return Rounds.of(new Network(3, 2), Rounds.space(Control.among("any", 2)), 3, ValueNetworkTest::state);
    }

    private static Round episode(double scale) {
        Round round = idle();
        round.measures[0] = new double[] {scale, 2 * scale, 8 * scale};
        round.measures[1] = new double[] {1000 * scale, 0, 0};
        round.following[0] = 1;
        round.following[1] = 2;
        return round;
    }

    private void learn() {
        for (double rate : new double[] {0.03, 0.003, 0.0003}) {
            values.fit(episode(1), new Fitting(new JvmEngine(), 3, rate), 400, random);
        }
    }

    /** Where nothing costs anything and nothing follows, an advantage is minus the value. */
    private double[] valuesOf(double[] weights) {
        return values.advantages(idle(), new double[] {-weights[0], -weights[1]});
    }

    /** While all values are 0, a return is the measure and a quarter of the next return. */
    @Test
    void atFirstAnAdvantageIsTheWeightedReturn() {
        assertThat(values.advantages(episode(1), FIRST)).containsExactly(2, 4, 8);
        assertThat(values.advantages(episode(1), new double[] {-1, 0.5})).containsExactly(498, -4, -8);
    }

    @Test
    void eachMeasureLearnsItsDiscountedSumInItsOwnUnit() {
        learn();

        assertThat(valuesOf(FIRST)).containsExactly(new double[] {4, 6, 8}, within(0.02));
        assertThat(valuesOf(SECOND)).containsExactly(new double[] {1000, 0, 0}, within(3.0));
        assertThat(values.advantages(episode(1), FIRST)).containsExactly(new double[3], within(0.02));
    }

    @Test
    void anEpisodeThatIsCutOffTakesOverTheValueOfWhereItWas() {
        learn();
        Round cut = idle();
        cut.following[0] = cut.addState(state(1), 0);

        assertThat(values.advantages(cut, FIRST)[0]).isCloseTo(0.5 * 6 - 4, within(0.02));
    }

    @Test
    void aChangeOfUnitLeavesTheValuesAsTheyWere() {
        learn();
        double[] before = valuesOf(FIRST);

        values.fit(episode(100), new Fitting(new JvmEngine(), 3, 0), 1, random);

        assertThat(valuesOf(FIRST)).containsExactly(before, within(1e-3));
    }
}
