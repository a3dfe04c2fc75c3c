package io.cmdp4j.planning.internal.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.internal.Vectors;
import org.junit.jupiter.api.Test;

class ServiceSweepTest {
    @Test
    void aStraightLineIsReadOffExactlyHoweverItsPointsLie() {
        double[] places = {-0.31, -0.02, 0.05, 0.07, 0.2, 0.9};
        double[] values = Vectors.of(places.length, place -> 14 - 6 * places[place]);

        assertThat(Vectors.dot(ServiceSweep.lineWeights(places), values)).isCloseTo(14, within(1e-9));
    }
}
