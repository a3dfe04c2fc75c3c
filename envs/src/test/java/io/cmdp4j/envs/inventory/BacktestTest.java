package io.cmdp4j.envs.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BacktestTest {
    private static final LocalDate WEDNESDAY = LocalDate.of(2025, 3, 5);

    /** A product that keeps for a day, and costs 1 for each unit that is left. */
    private static Product loaf(String name, Demand demand) {
        return new Product(
                name,
                demand,
                Settings.defaults()
                        .with(Product.SHELF_LIFE, 1)
                        .with(Product.WASTE_COST, 1.0)
                        .with(Product.MAX_ORDER, 20));
    }

    private static Mixture upTo(Problem problem, int product, int units) {
        return Mixture.of(((Inventory) problem.environments().get(product)).rule(units, units));
    }

    @Test
    void theFillRateIsAShareOfTheRealDemand() {
        Demand fitted = Demand.of(Distribution.parse("5"));
        Problem problem = Inventory.problem(List.of(loaf("a", fitted), loaf("b", fitted)));
        List<double[]> sales = List.of(Vectors.of(28, day -> day % 2 == 0 ? 2 : 10), Vectors.of(28, day -> 18));

        Evaluation replayed =
                new Backtest(problem, WEDNESDAY, sales).evaluate(List.of(upTo(problem, 0, 5), upTo(problem, 1, 5)), 1);

        assertThat(replayed.objective().mean()).isCloseTo(1.5, within(1e-9));
        assertThat(replayed.measure("fill_rate").mean()).isCloseTo((3.5 + 5) / 24, within(1e-9));
    }

    @Test
    void theReplayBeginsOnTheRightWeekday() {
        Problem problem =
                Inventory.problem(List.of(loaf("a", new Demand(Collections.nCopies(7, Distribution.parse("5"))))));
        List<Integer> targets = List.of(1, 2, 3, 4, 5, 6, 7);
        Policy rule = ReorderRules.rule((Inventory) problem.environments().get(0), targets, targets);

        Evaluation replayed = new Backtest(problem, WEDNESDAY, List.of(Vectors.of(14, day -> 1 + (day + 2) % 7)))
                .evaluate(List.of(Mixture.of(rule)), 1);

        assertThat(replayed.objective().mean()).isZero();
        assertThat(replayed.measure("lost_units").mean()).isZero();
    }

    /** Intervals that took such days for independent would cover the mean about half of the time. */
    @Test
    void intervalsCoverTheMeanOfDaysThatDependOnEachOther() {
        Problem problem = Inventory.problem(List.of(loaf("a", Demand.of(Distribution.parse("5")))));
        Random random = new Random(1);
        int covered = 0;
        for (int trial = 0; trial < 200; trial++) {
            double[] sales = new double[224];
            for (int day = 0; day < sales.length; day++) {
                sales[day] = day > 0 && random.nextDouble() < 0.8 ? sales[day - 1] : 10 * random.nextInt(2);
            }
            Estimate waste = new Backtest(problem, WEDNESDAY, List.of(sales))
                    .evaluate(List.of(upTo(problem, 0, 10)), 1)
                    .objective();
            covered += Math.abs(waste.mean() - 5) <= waste.ci95() ? 1 : 0;
        }
        assertThat(covered).isBetween(178, 199);
    }
}
