package io.cmdp4j.envs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.envs.emergency.Emergency;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.envs.newsvendor.Newsvendor;
import io.cmdp4j.envs.table.TransitionTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FiniteEnvironmentContractTest {
    static Stream<FiniteEnvironment> environments() {
        Settings perishable = Settings.defaults()
                .with(Product.SHELF_LIFE, 3)
                .with(Product.LEAD_TIME, Distribution.parse("0=0.2 1=0.5 3=0.3"))
                .with(Product.WASTE_COST, 2.0)
                .with(Product.MAX_ORDER, 4);
        return Stream.of(
                new Inventory(new Product("milk", Demand.of(Distribution.parse("poisson 2")), perishable)),
                new Emergency(Settings.defaults()
                        .with(Emergency.ARRIVAL_RATES, List.of(1.0, 0.7, 0.2))
                        .with(Emergency.SERVICE_RATES, List.of(2.0, 1.5, 3.0))
                        .with(Emergency.CAPACITY, 2)),
                new Newsvendor(
                        "paper",
                        Settings.defaults()
                                .with(Newsvendor.DEMAND, Distribution.parse("uniform 0..9"))
                                .with(Newsvendor.MIN_LEVEL, -4)
                                .with(Newsvendor.BACKLOG_COST, 2.0)),
                new TransitionTable(
                        List.of("cost"),
                        List.of(
                                new TransitionTable.Row("", "up", "run", "up", 0.7, List.of(1.0)),
                                new TransitionTable.Row("", "up", "run", "down", 0.3, List.of(5.0)),
                                new TransitionTable.Row("", "down", "mend", "up", 1, List.of(3.0)))));
    }

    @ParameterizedTest
    @MethodSource("environments")
    void theListedOutcomesAreWhatTheSimulatorDraws(FiniteEnvironment environment) {
        RandomStream random = RandomStream.of(1, "test", "", 0);
        double[] state = environment.start();
        double[] draws = new double[environment.drawCount()];
        double[] measures = new double[environment.measureNames().size()];
        for (int period = 0; period < 25; period++) {
            double[] current = state;
            int[] allowed = IntStream.range(0, environment.actionNames().size())
                    .filter(action -> environment.mask().allows(current, action))
                    .toArray();
            int action = allowed[random.nextInt(allowed.length)];
            Map<String, Double> surplus = new HashMap<>();
            environment.outcomes(
                    state,
                    action,
                    (chance, next, listed) ->
                            surplus.merge(Arrays.toString(next) + Arrays.toString(listed), chance, Double::sum));
            assertThat(surplus.values().stream().mapToDouble(chance -> chance).sum())
                    .isCloseTo(1, within(1e-12));

            state = environment.start();
            for (int trial = 0; trial < 5000; trial++) {
                random.fill(draws);
                environment.step(current, action, draws, state, measures);
                String outcome = Arrays.toString(state) + Arrays.toString(measures);
                assertThat(surplus.computeIfPresent(outcome, (key, chance) -> chance - 1.0 / 5000))
                        .isNotNull();
            }
            assertThat(surplus.values()).allSatisfy(gap -> assertThat(gap).isCloseTo(0, within(0.03)));
        }
    }
}
