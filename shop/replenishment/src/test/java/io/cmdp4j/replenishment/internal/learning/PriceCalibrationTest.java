package io.cmdp4j.replenishment.internal.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.envs.inventory.internal.SteadyProduct;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceCalibrationTest {
    /** Of 100 units wanted, the rules lose 20, 8 and 2, and waste 0, 6 and 24: they tie at the prices 0.5 and 3. */
    private static final RuleSet RULES = new RuleSet(
            RuleKind.FORECAST_RULE, Collections.nCopies(3, new double[0]), List.of(day(20, 0), day(8, 6), day(2, 24)));

    private static double[] day(double lost, double wasted) {
        double[] quantities = Quantities.only(Quantities.DEMAND, 100);
        quantities[Quantities.LOST] = lost;
        quantities[Quantities.WASTED] = wasted;
        return quantities;
    }

    @ParameterizedTest
    @CsvSource({"0.7, 0, 0", "0.9, 0, 0.5", "0.95, 0, 3", "0.95, 1, 2", "0.999, 0, 3"})
    void thePriceIsWhereARuleThatKeepsTheLimitOrComesClosestTakesOver(
            double fillRate, double shortageCost, double price) {
        Settings terms = Settings.defaults()
                .with(Product.SHELF_LIFE, 2)
                .with(Product.WASTE_COST, 1.0)
                .with(Product.SHORTAGE_COST, shortageCost);
        Problem problem =
                Problem.of(SteadyProduct.of("tea", terms, 100)).subjectTo(Constraint.atLeast("fill_rate", fillRate));

        List<PriceRange> ranges = PriceCalibration.ofRuleSets(new Assortment(problem, List.of(terms)), List.of(RULES));

        assertThat(ranges.get(0).centre()).isCloseTo(price, within(1e-6));
    }
}
