package io.cmdp4j.replenishment.internal.stock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StockModelTest {
    private static Settings terms(int shelfLife, String leadTime, boolean oldestFirst) {
        Settings terms = Settings.defaults()
                .with(Product.LEAD_TIME, Distribution.parse(leadTime))
                .with(Product.ISSUE, oldestFirst ? Product.Issue.FIFO : Product.Issue.LIFO)
                .with(Product.HOLDING_COST, 0.3)
                .with(Product.ORDER_COST, 2.0)
                .with(Product.UNIT_COST, 0.7)
                .with(Product.WASTE_COST, 1.9)
                .with(Product.SHORTAGE_COST, 5.0)
                .with(Product.SELLING_PRICE, 4.2)
                .with(Product.VOLUME, 1.5);
        return shelfLife == 0 ? terms : terms.with(Product.SHELF_LIFE, shelfLife);
    }

    @Property(tries = 60, seed = "1")
    void aDayIsThatOfTheInventoryEnvironment(
            @ForAll @IntRange(max = 5) int shelfLife,
            @ForAll @IntRange(max = 3) int lead,
            @ForAll boolean oldestFirst,
            @ForAll long seed) {
        Settings terms = terms(shelfLife, String.valueOf(lead), oldestFirst);
        Distribution demand = Distribution.parse("uniform 0..9");
        Inventory inventory = new Inventory(new Product(
                "tea", Demand.of(demand), terms.with(Product.PACK_SIZE, 1).with(Product.MAX_ORDER, 8)));
        StockModel model = new StockModel(terms);
        List<String> names = inventory.measureNames();
        double[] state = inventory.start();
        double[] units = new double[model.slots()];
        Random random = new Random(seed);

        for (int day = 0; day < 60; day++) {
            int order = random.nextInt(9);
            double draw = random.nextDouble();
            double[] next = new double[state.length];
            double[] measures = new double[names.size()];
            double[] quantities = new double[Quantities.COUNT];
            inventory.step(state, order, new double[] {draw}, next, measures);
            model.play(units, 0, true, order, demand.sample(draw), 0, quantities);

            assertThat(units).containsExactly(next);
            names.stream()
                    .filter(name -> !name.equals("fill_rate"))
                    .forEach(name -> assertThat(Vectors.dot(model.weightsIn(name), quantities))
                            .as(name)
                            .isCloseTo(measures[names.indexOf(name)], within(1e-9)));
            state = next;
        }
    }

    @Property(tries = 60, seed = "1")
    void aSuppliersDaysPacksAndMinimumAreThoseOfTheInventoryEnvironment(
            @ForAll @IntRange(min = 2, max = 5) int shelfLife,
            @ForAll @IntRange(max = 3) int lead,
            @ForAll @IntRange(min = 1, max = 3) int pack,
            @ForAll @IntRange(max = 7) int least,
            @ForAll long seed) {
        Settings terms =
                terms(shelfLife, String.valueOf(lead), true).with(Product.DELIVERY_DAYS, List.of("Mon", "Thu", "Sat"));
        Distribution demand = Distribution.parse("uniform 0..5");
        Inventory inventory = new Inventory(new Product(
                "tea",
                Demand.of(demand),
                terms.with(Product.PACK_SIZE, pack)
                        .with(Product.MIN_ORDER, least)
                        .with(Product.MAX_ORDER, 18)));
        StockModel model = new StockModel(terms.with(Packs.PACK_SIZE, (double) pack)
                .with(Packs.MIN_ORDER, (double) least)
                .with(Packs.MAX_ORDER, 18.0));
        double[] state = inventory.start();
        double[] units = new double[model.slots()];
        double[] forecasts = Vectors.of(Outlook.horizon(model), day -> 2.5);
        Random random = new Random(seed);

        for (int day = 0; day < 60; day++) {
            double wanted = model.orderFor(random.nextDouble(-2, 22));
            boolean canOrder = new Outlook(model, day % 7, forecasts, 1).canOrder();
            int packs = (int) wanted / pack;
            double draw = random.nextDouble();
            double[] next = new double[state.length];
            assertThat(inventory.mask().allows(state, packs)).isEqualTo(canOrder || packs == 0);
            inventory.step(
                    state,
                    packs,
                    new double[] {draw},
                    next,
                    new double[inventory.measureNames().size()]);
            model.play(
                    units, day % 7, true, canOrder ? wanted : 0, demand.sample(draw), 0, new double[Quantities.COUNT]);

            assertThat(units).containsExactly(Arrays.copyOf(next, units.length));
            state = next;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 0.04, 0",
        "0.1, 0.06, 0.1",
        "0.1, 0.34, 0.3",
        "0.3, 0.9, 0.9",
        "0.25, 0.51, 0.75",
        "2.5, 5.1, 7.5",
        "2, 4.4, 4"
    })
    void anOrderIsADecimalThatCoversTheNeedToHalfAPacksLastPlace(double pack, double need, double order) {
        assertThat(new StockModel(Settings.defaults().with(Packs.PACK_SIZE, pack)).orderFor(need))
                .isEqualTo(order);
    }

    @Property(tries = 60, seed = "1")
    void whatWillBeLeftIsWhatADemandEqualToTheForecastLeaves(
            @ForAll @IntRange(max = 5) int shelfLife,
            @ForAll @IntRange(max = 4) int lead,
            @ForAll boolean oldestFirst,
            @ForAll long seed) {
        StockModel model = new StockModel(terms(shelfLife, String.valueOf(lead), oldestFirst));
        Random random = new Random(seed);
        double[] units = random.doubles(model.slots(), 0, 9).toArray();
        double[] forecasts = random.doubles(Outlook.horizon(model), 0, 9).toArray();
        OrderState state = OrderState.of(model, units, new Outlook(model, 0, forecasts, 1));

        double[] arrivalDay = new double[Quantities.COUNT];
        for (int day = 0; day <= lead; day++) {
            Arrays.fill(arrivalDay, 0);
            model.play(units, 0, true, 0, forecasts[day], 0, arrivalDay);
        }

        assertThat(state.leftTotal()).isCloseTo(arrivalDay[Quantities.STORED], within(1e-9));
    }

    @Test
    void ordersArriveAfterTheirLeadTimesDistribution() {
        StockModel model = new StockModel(terms(1, "1=0.5 2=0.2 4=0.3", true));
        Random random = new Random(1);
        double[] shares = new double[5];
        int orders = 20_000;
        for (int order = 0; order < orders; order++) {
            double[] units = new double[model.slots()];
            for (int day = 0; day < shares.length; day++) {
                double[] quantities = new double[Quantities.COUNT];
                model.play(units, 0, true, day == 0 ? 1 : 0, 0, random.nextLong(), quantities);
                shares[day] += quantities[Quantities.STORED] / orders;
            }
        }
        assertThat(shares).containsExactly(new double[] {0, 0.5, 0.2, 0, 0.3}, within(0.012));
    }
}
