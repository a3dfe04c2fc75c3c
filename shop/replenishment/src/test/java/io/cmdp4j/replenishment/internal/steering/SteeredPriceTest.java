package io.cmdp4j.replenishment.internal.steering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.PriceSteps;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.sales.internal.Period;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SteeredPriceTest {
    private static final PricedLimit NINETY = new PricedLimit(
            Constraint.atLeast("fill_rate", 0.9), List.of(0), List.of(Quantities.only(Quantities.LOST, 1)), 0, 0.1);

    private static SteeredPrice price(boolean steered) {
        return new SteeredPrice(NINETY, new PriceRange(2, 0, 0), PriceSteps.FIRST, 1, steered, Period.DAY);
    }

    @Test
    void losingTwiceTheAllowanceRaisesThePriceByThreePerCent() {
        SteeredPrice price = price(true);

        price.step(20, 100, 100, 0);

        // The aim is 9.8 of the 10 units allowed, and 0.8% of the step is settled at once.
        assertThat(price.value()).isCloseTo(2 * Math.exp(0.03 * 10.2 / 10 * 1.008), within(1e-12));
    }

    @Test
    void itFindsThePriceThatKeepsTheLimitAndMakesUpWhatWasLost() {
        SteeredPrice price = price(true);
        double lost = 0;

        for (int day = 0; day < 2000; day++) {
            double today = 49 / price.value();
            lost += today;
            price.step(today, 100, 100, 0);
        }

        assertThat(price.value()).isCloseTo(5, within(0.01));
        assertThat(lost / 2000).isCloseTo(9.8, within(0.01));
    }

    @Test
    void aLimitOutOfReachTakesThePriceToTheTopOfItsRange() {
        SteeredPrice price = price(true);

        IntStream.range(0, 100).forEach(day -> price.step(50, 100, 100, 0));

        assertThat(price.value()).isCloseTo(16, within(1e-9));
        assertThat(price.standing()).isEqualTo(SteeredPrice.Standing.HIGHEST);
    }

    @Test
    void aStandingOrdersPriceStays() {
        SteeredPrice price = price(false);

        price.step(50, 100, 100, 0);

        assertThat(price.value()).isEqualTo(2);
    }
}
