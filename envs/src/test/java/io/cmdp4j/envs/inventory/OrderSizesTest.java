package io.cmdp4j.envs.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderSizesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "poisson 0.05",
                "poisson 5",
                "geometric 40",
                "poisson 4000",
                "negative_binomial 9000 5000",
                "0=0.99 500=0.01"
            })
    void aFewDozenSizesReachALargeDay(String demand) {
        for (String orderCost : List.of("0", "500")) {
            Inventory inventory = Products.inventory(demand, "holding_cost 0.1", "order_cost " + orderCost);

            assertThat(inventory.actionNames()).hasSizeBetween(2, 48);
            assertThat(inventory.product().get(Product.MAX_ORDER))
                    .isGreaterThanOrEqualTo(Distribution.parse(demand).sample(0.999));
        }
    }

    @Test
    void theLargestOrderReachesTheEconomicQuantity() {
        // √(2·64·10 / 1) = 35.8.
        assertThat(Products.product("milk", "poisson 10", "holding_cost 1", "order_cost 64")
                        .get(Product.MAX_ORDER))
                .isGreaterThan(36);
    }

    @Test
    void aSmallStatedCapKeepsEverySize() {
        assertThat(Products.inventory("poisson 5", "max_order 60").actionNames())
                .hasSize(61);
    }

    @ParameterizedTest
    @ValueSource(strings = {"order_cost 0", "order_cost 5", "shelf_life 3", "pack_size 6"})
    void aProductThatNeverSoldOrdersNothingAndLosesNothing(String term) {
        Inventory inventory = Products.inventory("0", term);
        Evaluation evaluation = new Evaluator(Problem.of(inventory), 1, 1000).evaluate(inventory.rule(5, 5));

        assertThat(inventory.actionNames()).containsExactly("0");
        assertThat(evaluation.measure("cost").mean()).isZero();
        assertThat(evaluation.measure("fill_rate").mean()).isCloseTo(1, within(1e-10));
    }

    @Test
    void impossibleSizesAreExplained() {
        assertThatThrownBy(() -> Products.product("milk", "3", "pack_size 6", "max_order 5"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("max_order of milk is 5, but its pack_size is 6");
        assertThatThrownBy(() -> Products.product("milk", "poisson 4000", "pack_size 1"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("Raise pack_size");
    }
}
