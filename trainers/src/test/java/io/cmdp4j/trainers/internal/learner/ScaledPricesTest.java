package io.cmdp4j.trainers.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.lagrangian.ProductTerms;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cost has a spread of 8 and the usage one of 3, so at an excess of 1 a price's unit is 8 / (3 + 1) = 2. */
class ScaledPricesTest {
    /** The gain 0.1, times the excess 1 over 0.12 · 3 + 1. */
    private static final double SHARE = 0.1 / 1.36;

    private static Step round(int index) {
        return new Step(index, Integer.MAX_VALUE, 1);
    }

    private static RoundTotals spreads(double cost, double usage) {
        return RoundTotals.of(
                List.of(new ProductTerms(new Lagrangian.Term(-1, 0, 1), List.of(new Lagrangian.Term(0, 1, 1)), 2)),
                List.of(new MeasureEstimate(new double[2], new double[] {cost, usage})));
    }

    private static ScaledPrices from(double start) {
        return new ScaledPrices(1, Optional.of(new double[] {start}), false);
    }

    private static double after(ScaledPrices prices, int rounds, double excess) {
        IntStream.range(0, rounds).forEach(index -> prices.step(round(index), new double[] {excess}, spreads(8, 3)));
        return prices.values(round(rounds))[0];
    }

    @Test
    void aPriceMovesByAShareOfItselfAndATenthOfItsUnitAndIsShownFiveRoundsAhead() {
        assertThat(after(from(1), 1, 1))
                .isCloseTo(1 + 1.2 * (Math.expm1(SHARE) + Math.expm1(5 * SHARE)), within(1e-12));
        assertThat(after(from(1), 1, -1))
                .isCloseTo(1 + 1.2 * (Math.expm1(-SHARE) + Math.expm1(-5 * SHARE)), within(1e-12));
        assertThat(after(from(1), 1, 0)).isEqualTo(1);
    }

    @Test
    void withoutAStartAPriceTakesItsUnitAndALateOneOnlyIfItsLimitIsBroken() {
        assertThat(after(new ScaledPrices(1, Optional.empty(), false), 1, -1))
                .isCloseTo(2 + 0.2 * Math.expm1(-5 * SHARE), within(1e-12));
        assertThat(after(new ScaledPrices(1, Optional.empty(), true), 1, 1))
                .isCloseTo(2 + 0.2 * Math.expm1(5 * SHARE), within(1e-12));
        assertThat(after(new ScaledPrices(1, Optional.empty(), true), 1, -1)).isZero();
    }

    @Test
    void aPriceStaysBetweenZeroAndTenThousandUnits() {
        assertThat(after(from(1), 400, -1)).isZero();
        assertThat(after(from(1), 400, 1)).isCloseTo(20_000 + 20_000.2 * Math.expm1(5 * SHARE), within(0.01));
    }

    /**
     * A policy that uses 2 − λ too much keeps its limit at λ = 2. It answers at once, so the lookahead overshoots by
     * turns.
     */
    @ParameterizedTest
    @CsvSource({"1, 1", "1000, 0.01", "0.001, 50"})
    void thePriceCentresOnTheOptimumInAnyUnits(double costUnit, double usageUnit) {
        ScaledPrices prices = from(0);
        double unit = costUnit / usageUnit;

        double[] shown = new double[2000];

        for (int index = 0; index < shown.length; index++) {
            shown[index] = prices.values(round(index))[0] / unit;
            prices.step(
                    round(index), new double[] {usageUnit * (2 - shown[index])}, spreads(8 * costUnit, 3 * usageUnit));
        }

        assertThat(shown[1999]).isCloseTo(2, within(0.1));
        assertThat((shown[1998] + shown[1999]) / 2).isCloseTo(2, within(1e-3));
    }
}
