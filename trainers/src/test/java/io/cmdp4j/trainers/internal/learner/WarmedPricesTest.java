package io.cmdp4j.trainers.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.trainers.Chores;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A hundred rounds under a limit of 4. The usage has a spread of 3, and the cost at first one of 8. */
class WarmedPricesTest {
    private final Lagrangian form = new Lagrangian(new Chores(0).problem(4));
    private final WarmedPrices prices =
            new WarmedPrices(new ScaledPrices(1, Optional.of(new double[1]), true), form, true);
    private int round;

    /** The price after so many more rounds, in a training that has gained 100. */
    private double after(int rounds, double usage, double costSpread) {
        for (int end = round + rounds; round < end; round++) {
            RoundTotals totals = RoundTotals.of(
                    form.productTerms(),
                    List.of(new MeasureEstimate(
                            new double[] {round == 0 ? 100 : 0, usage}, new double[] {costSpread, 3})));
            prices.step(new Step(round, 100, 1), form.excess(totals), totals);
        }
        return prices.values(new Step(round, 100, 1))[0];
    }

    @Test
    void aLimitThatIsBrokenAtFirstHasNoPriceFor35Rounds() {
        assertThat(after(35, 5, 8)).isZero();
        assertThat(after(1, 5, 8)).isPositive();
    }

    /** The aim is 4 + ((80 − round) / 45)², which passes 4.5 after round 48. */
    @Test
    void theAimComesDownFromTheUsageWithoutAPrice() {
        after(35, 5, 8);

        assertThat(after(14, 4.5, 8)).isZero();
        assertThat(after(1, 4.5, 8)).isPositive();
    }

    /** The excess jumps from −1 to 1, so the share is 0.0994 / (0.36 + 1 + 1), of a tenth of the unit 2. */
    @Test
    void aLimitThatIsKeptAtFirstIsPricedAsSoonAsItIsBroken() {
        double share = 0.0994 / 2.36;

        assertThat(after(1, 3, 8)).isZero();
        assertThat(after(1, 5, 8)).isCloseTo(0.2 * (Math.expm1(share) + Math.expm1(5 * share)), within(1e-12));
    }

    /** The excess jumps from −1 to 8, and its mean square is 32.5. The lookahead is not doubled. */
    @Test
    void atMoreThanTwiceTheLimitThePriceIsDoubled() {
        double size = Math.sqrt(32.5);
        double share = 0.0994 * 8 / (0.36 + size + 4.5);
        after(1, 3, 8);

        assertThat(after(1, 12, 8))
                .isCloseTo(0.8 / (3 + size) * (2 * Math.expm1(share) + Math.expm1(5 * share)), within(1e-12));
    }

    /** An excess of 1 is to be worth 7% of the gain. */
    @ParameterizedTest
    @CsvSource({"2, 6.5, 8", "2.1, 0, 0.1"})
    void aPriceBeginsFromTheGainOnlyIfTheCostsSpreadHasFallenToAQuarter(double costSpread, double least, double most) {
        after(35, 5, 8);

        assertThat(after(3, 5, costSpread)).isBetween(least, most);
    }
}
