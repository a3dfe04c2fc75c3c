package io.cmdp4j.replenishment.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.forecast.internal.RecentSales;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.Packs;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ResolutionTest {
    @Property(tries = 100, seed = "1")
    void aStateInKgLooksAndIsOrderedAsOneInTenths(
            @ForAll NetworkInputs seen, @ForAll @IntRange(min = 1, max = 9) int pack, @ForAll long seed) {
        assertThat(inputsAndOrders(seen, pack, 10, seed))
                .containsExactly(inputsAndOrders(seen, pack, 1, seed), within(1e-5));
    }

    /** For a state that is stated in units of so many tenths. The orders are in tenths. */
    private static double[] inputsAndOrders(NetworkInputs seen, int pack, double tenths, long seed) {
        Random random = new Random(seed);
        StockModel model = new StockModel(Settings.defaults()
                .with(Product.SHELF_LIFE, 3)
                .with(Product.LEAD_TIME, Distribution.parse("1"))
                .with(Packs.PACK_SIZE, pack / tenths)
                .with(Packs.MIN_ORDER, 2 / tenths)
                .with(Packs.MAX_ORDER, 27 / tenths));
        Outlook outlook = new Outlook(
                model, 0, Vectors.of(Outlook.horizon(model), day -> random.nextDouble(2, 6) / tenths), 2 / tenths);
        float[] recent = new float[RecentSales.NAMES.size()];
        Arrays.fill(recent, 0, RecentSales.IN_UNITS, (float) (3 / tenths));
        outlook.setRecent(recent);
        OrderState state = OrderState.of(model, Vectors.of(model.slots(), slot -> random.nextInt(5) / tenths), outlook);
        double[] costs = Quantities.only(Quantities.LOST, 3 * tenths);
        costs[Quantities.WASTED] = tenths;

        double[] rule = UntunedRule.of(state, costs);
        RuleOrder advice = RuleOrder.of(rule, state);
        double[] inputs = new double[seen.count(outlook)];
        seen.write(state, costs, rule, advice, inputs);
        double need =
                OrderNetwork.meanNeed(OrderGrid.of(seen, state, advice), model, false, new float[OrderGrid.ACTIONS], 0);
        state.skipTo(new Outlook(model, 0, Vectors.of(Outlook.horizon(model), day -> 7 / tenths), 0));
        return DoubleStream.concat(
                        Arrays.stream(inputs),
                        DoubleStream.of(need, model.orderFor(need), model.orderFor(advice.need()), state.units()[0])
                                .map(units -> units * tenths))
                .toArray();
    }
}
