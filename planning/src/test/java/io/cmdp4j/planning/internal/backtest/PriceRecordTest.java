package io.cmdp4j.planning.internal.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.replenishment.internal.steering.SteeredPrice.Standing;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceRecordTest {
    @ParameterizedTest
    @CsvSource({"0, 0, false", "20, 30, false", "20, 50, true", "90, 98, true", "98, 100, false"})
    void aPriceIsStrainedIfItStaysAtTheTopOrEndsThere(int from, int to, boolean strained) {
        PriceRecord price = new PriceRecord();
        for (int day = 0; day < 100; day++) {
            price.add(day >= from && day < to ? Standing.HIGHEST : Standing.FREE, 1);
        }

        assertThat(price.wasStrained()).isEqualTo(strained);
    }
}
