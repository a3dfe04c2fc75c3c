package io.cmdp4j.envs.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.FiniteModel;
import io.cmdp4j.core.internal.StateIndex;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CappedInventoryTest {

    /** The staged sweep against the plain sum over the listed outcomes, on models of every shape. */
    @Property(tries = 60, seed = "1")
    void aSweepIsBellmansOperatorOnTheListedOutcomes(@ForAll long seed) {
        RandomStream random = RandomStream.of(seed, "test", "", 0);
        int pack = 1 + random.nextInt(2);
        Settings terms = Settings.defaults()
                .with(Product.PACK_SIZE, pack)
                .with(Product.MAX_ORDER, pack * (1 + random.nextInt(3)))
                .with(Product.ISSUE, random.nextInt(2) == 0 ? Product.Issue.FIFO : Product.Issue.LIFO)
                .with(
                        Product.LEAD_TIME,
                        Distribution.parse(List.of("0", "2", "0=0.4 1=0.6", "0=0.2 1=0.3 3=0.5")
                                .get(random.nextInt(4))))
                .with(Product.HOLDING_COST, 0.3)
                .with(Product.ORDER_COST, 0.5)
                .with(Product.UNIT_COST, 0.1);
        int life = random.nextInt(4);
        List<Distribution> days = Stream.generate(
                        () -> Distribution.ofWeights(random.nextDouble(), 0, random.nextDouble(), 0.2))
                .limit(random.nextInt(3) == 0 ? 7 : 1)
                .toList();
        Inventory inventory = new Inventory(
                new Product("item", new Demand(days), life == 0 ? terms : terms.with(Product.SHELF_LIFE, life)));
        int cap = 2 + random.nextInt(5);
        FiniteModel model = inventory.caps().model(cap);
        double[] weights = Vectors.of(inventory.measureNames().size(), measure -> random.nextDouble());
        double[] values = Vectors.of(model.states(), state -> 10 * random.nextDouble());
        double[] result = new double[values.length];
        int[] actions = new int[values.length * model.cycle()];

        model.improve(weights, 0.9, values, result, actions);

        assertThat(inventory.caps().size(cap).states()).isEqualTo(actions.length);
        StateIndex places = new StateIndex(inventory.stateNames().size());
        IntStream.range(0, actions.length).forEach(place -> places.add(model.state(place)));
        double[] expected = values;
        for (int day = model.cycle() - 1; day >= 0; day--) {
            double[] later = expected;
            expected = new double[values.length];
            for (int index = 0; index < values.length; index++) {
                double[] state = model.state(day * values.length + index);
                double position = Arrays.stream(state).sum() - (model.cycle() > 1 ? day : 0);
                expected[index] = Double.POSITIVE_INFINITY;
                for (int action = 0;
                        action < inventory.actionNames().size() && position + action * pack <= cap;
                        action++) {
                    double[] sum = {0};
                    inventory.outcomes(
                            state,
                            action,
                            (chance, next, measures) -> sum[0] += chance
                                    * (Vectors.dot(weights, measures)
                                            + 0.9 * later[places.find(next) % values.length]));
                    expected[index] = Math.min(expected[index], sum[0]);
                }
            }
        }
        assertThat(result).containsExactly(expected, within(1e-9));

        // Moving a distribution forward must price the same actions as moving the values back did.
        double[] mass = Vectors.of(values.length, state -> random.nextDouble());
        double[] moved = new double[values.length];
        double[] measures = model.advance(actions, 0.9, mass, moved, new BitSet());
        assertThat(Vectors.dot(weights, measures) + Math.pow(0.9, model.cycle()) * Vectors.dot(moved, values))
                .isCloseTo(Vectors.dot(mass, result), withinPercentage(1e-8));
    }
}
