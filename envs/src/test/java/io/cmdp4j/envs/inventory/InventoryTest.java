package io.cmdp4j.envs.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InventoryTest {
    /** One period's outcome. */
    private static final class Day {
        final Inventory inventory;
        final double[] next;
        final double[] measures;

        Day(Inventory inventory, double[] state, int action, double... draws) {
            this.inventory = inventory;
            next = new double[state.length];
            measures = new double[inventory.measureNames().size()];
            Arrays.fill(next, Double.NaN);
            Arrays.fill(measures, Double.NaN);
            double[] given = state.clone();
            inventory.step(
                    given, action, draws.length == 0 ? new double[inventory.drawCount()] : draws, next, measures);
            assertThat(given).isEqualTo(state);
        }

        double get(String measure) {
            return measures[inventory.measureNames().indexOf(measure)];
        }
    }

    private static Inventory priced(String demand, String issue) {
        return Products.inventory(
                demand,
                "shelf_life 3",
                "issue " + issue,
                "max_order 9",
                "holding_cost 0.5",
                "order_cost 7",
                "unit_cost 2",
                "waste_cost 10",
                "shortage_cost 100",
                "volume 3",
                "lost_weight 4");
    }

    @Test
    void fifoSellsTheOldestAndWhatIsLeftOfThemExpires() {
        Day day = new Day(priced("4", "fifo"), new double[] {5, 2}, 3);

        assertThat(day.inventory.stateNames()).containsExactly("stock_1", "stock_2");
        assertThat(day.next).containsExactly(2, 3);
        assertThat(day.inventory.measureNames())
                .containsExactly(
                        "cost",
                        "lost_units",
                        "lost_penalty",
                        "waste_units",
                        "orders",
                        "storage",
                        "fill_rate",
                        "holding_cost",
                        "ordering_cost",
                        "waste_cost",
                        "shortage_cost");
        assertThat(day.measures).containsExactly(26.5, 0, 0, 1, 1, 30, 1, 3.5, 13, 10, 0);
    }

    @Test
    void lifoSellsTodaysDeliveryFirst() {
        Day day = new Day(priced("4", "lifo"), new double[] {5, 2}, 3);

        assertThat(day.next).containsExactly(1, 0);
        assertThat(day.measures).containsExactly(66.5, 0, 0, 5, 1, 30, 1, 3.5, 13, 50, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fifo", "lifo"})
    void demandBeyondTheStockIsLost(String issue) {
        Day day = new Day(priced("0=0.5 8=0.5", issue), new double[] {1, 4}, 0, 0.75);

        assertThat(day.next).containsExactly(0, 0);
        // The fill rate sets the 3 lost units against the expected demand of 4, not against today's 8.
        assertThat(day.measures).containsExactly(302.5, 3, 12, 0, 0, 15, 0.25, 2.5, 0, 0, 300);
    }

    @Test
    void anOrderWaitsForItsLeadTime() {
        Inventory inventory = Products.inventory("1", "lead_time 2", "max_order 9");
        Day first = new Day(inventory, inventory.start(), 5);
        Day second = new Day(inventory, first.next, 2);
        Day third = new Day(inventory, second.next, 0);

        assertThat(inventory.stateNames()).containsExactly("stock", "ordered_1", "ordered_2");
        assertThat(first.next).containsExactly(0, 5, 0);
        assertThat(second.next).containsExactly(0, 2, 5);
        assertThat(third.next).containsExactly(4, 0, 2);
        assertThat(List.of(first, second, third))
                .extracting(day -> day.get("lost_units"))
                .containsExactly(1.0, 1.0, 0.0);
    }

    @Test
    void aLaterOrderMayOvertakeAnEarlierOne() {
        // A new order arrives with chance 0.2, and one of yesterday with 0.4 / 0.8. The draws go from old to new.
        Inventory inventory = Products.inventory("0", "lead_time 0=0.2 1=0.4 2=0.4", "max_order 9");
        double[] state = {0, 5, 1};

        assertThat(new Day(inventory, state, 3, 0, 0.51, 0.19).next).containsExactly(4, 0, 5);
        assertThat(new Day(inventory, state, 3, 0, 0.49, 0.21).next).containsExactly(6, 3, 0);
    }

    @Test
    void anActionOrdersWholePacks() {
        Day day = new Day(Products.inventory("5", "pack_size 6", "max_order 20", "unit_cost 1"), new double[] {1}, 2);

        assertThat(day.inventory.actionNames()).containsExactly("0", "6", "12", "18");
        assertThat(day.next).containsExactly(8);
        assertThat(day.get("cost")).isEqualTo(12);
    }

    @Test
    void demandFollowsTheWeekdayAndStockWithNoShelfLifeKeeps() {
        Inventory inventory = Products.inventory("1;2;3;4;5;6;7");
        double[] state = {100, 0};
        List<Double> stocks = new ArrayList<>();
        for (int period = 0; period < 8; period++) {
            Day day = new Day(inventory, state, 0);
            state = day.next;
            stocks.add(state[0]);
            assertThat(day.get("waste_units")).isZero();
        }

        assertThat(inventory.stateNames()).containsExactly("stock", "weekday");
        assertThat(stocks).containsExactly(99.0, 97.0, 94.0, 90.0, 85.0, 79.0, 72.0, 71.0);
        assertThat(state[1]).isEqualTo(1);
    }

    @Test
    void aShelfLifeOfOneCarriesNothingOver() {
        Inventory inventory = Products.inventory("3", "shelf_life 1", "max_order 9");

        assertThat(inventory.start()).isEmpty();
        assertThat(new Day(inventory, inventory.start(), 5).get("waste_units")).isEqualTo(2);
        assertThat(new Day(inventory, inventory.start(), 2).get("lost_units")).isEqualTo(1);
    }

    @Property(seed = "1", tries = 100)
    void everyUnitOrderedIsSoldOrExpiresOrIsStillThere(@ForAll long seed, @ForAll boolean perishes) {
        Random random = new Random(seed);
        Inventory inventory = Products.random(random, perishes);
        Demand demand = inventory.product().demand();
        double[] state = inventory.start();
        int slots = state.length - (demand.hasWeekdays() ? 1 : 0);
        double balance = 0;
        for (int period = 0; period < 40; period++) {
            int action = random.nextInt(inventory.actionNames().size());
            action = inventory.mask().allows(state, action) ? action : 0;
            double[] draws = random.doubles(inventory.drawCount()).toArray();
            Day day = new Day(inventory, state, action, draws);
            double sold = demand.on(period).sample(draws[0]) - day.get("lost_units");
            balance += Integer.parseInt(inventory.actionNames().get(action)) - sold - day.get("waste_units");
            state = day.next;

            assertThat(Arrays.stream(state, 0, slots).sum()).isEqualTo(balance);
            assertThat(Arrays.stream(state).allMatch(units -> units >= 0)).isTrue();
            assertThat(sold)
                    .isEqualTo(Math.min(day.get("storage"), demand.on(period).sample(draws[0])));
        }
    }

    /** The values were computed by an independent simulation of 400,000 episodes, and are good to about 0.1%. */
    @Test
    void aPerishableProductMatchesAnIndependentSimulation() {
        Inventory inventory = Products.inventory(
                "uniform 1..10",
                "shelf_life 5",
                "lead_time 0=0.2 1=0.32 2=0.288 3=0.1536 4=0.0384",
                "max_order 9",
                "waste_cost 10",
                "holding_cost 1",
                "order_cost 3");
        Evaluation evaluation = new Evaluator(Problem.of(inventory).under(Criterion.discounted(0.95)), 1, 3_000_000)
                .evaluate(inventory.rule(11, 15));

        assertThat(evaluation.measure("cost").mean()).isCloseTo(5.019, withinPercentage(0.4));
        assertThat(evaluation.measure("lost_units").mean()).isCloseTo(1.514, withinPercentage(0.5));
    }

    /** Zipkin (2008), lost sales with Poisson demand, published to two decimals. */
    @ParameterizedTest
    @CsvSource({
        "4, 1, 4.16",
        "4, 2, 4.64",
        "4, 3, 4.98",
        "4, 4, 5.20",
        "9, 1, 5.55",
        "9, 2, 6.32",
        "9, 3, 6.86",
        "9, 4, 7.27"
    })
    void theBestBaseStockCostsWhatZipkinFound(int shortageCost, int leadTime, double published) {
        Inventory inventory = Products.inventory(
                "poisson 5",
                "holding_cost 1",
                "shortage_cost " + shortageCost,
                "lead_time " + leadTime,
                "max_order 40");
        Evaluator evaluator = new Evaluator(Problem.of(inventory), 1, 400_000);
        Estimate best = IntStream.rangeClosed(5 * leadTime + 4, 5 * leadTime + 10)
                .mapToObj(level ->
                        evaluator.evaluate(inventory.rule(level, level)).objective())
                .min(Comparator.comparingDouble(Estimate::mean))
                .orElseThrow();

        assertThat(best.ci95()).isLessThan(0.03);
        assertThat(best.mean()).isCloseTo(published, within(0.005 + 2 * best.ci95()));
    }
}
