package io.cmdp4j.trainers.internal.mixing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MixerTest {
    private static Menu menu(int[] limits, double[]... costThenUsage) {
        return new Menu(
                limits,
                Arrays.stream(costThenUsage)
                        .map(row -> new Column(row[0], Arrays.copyOfRange(row, 1, row.length)))
                        .toList());
    }

    /** Columns of which the cheaper tend to use more. */
    private static Menu randomMenu(Random random, int[] limits, double costScale, double[] usageScales) {
        List<Column> columns = new ArrayList<>();
        for (int count = 1 + random.nextInt(7); count > 0; count--) {
            double[] usage = random.doubles(limits.length).toArray();
            double cost = costScale * (limits.length - Arrays.stream(usage).sum() + 0.5 * random.nextDouble());
            Arrays.setAll(usage, place -> usage[place] * usageScales[limits[place]]);
            columns.add(new Column(cost, usage));
        }
        return new Menu(limits, columns);
    }

    private static List<Menu> randomMenus(Random random, int count, double costScale, double... usageScales) {
        return Stream.generate(() -> randomMenu(
                        random, IntStream.range(0, usageScales.length).toArray(), costScale, usageScales))
                .limit(count)
                .toList();
    }

    private static double[] ones(int count) {
        return DoubleStream.generate(() -> 1).limit(count).toArray();
    }

    /** The usage of some random mixtures, so that the limits can be met. */
    private static double[] reachable(Random random, List<Menu> menus, int limits) {
        double[] bounds = new double[limits];
        for (Menu menu : menus) {
            double[] weights = random.doubles(menu.size(), 0.01, 1).toArray();
            double sum = Arrays.stream(weights).sum();
            menu.addUsage(Arrays.stream(weights).map(weight -> weight / sum).toArray(), bounds);
        }
        return bounds;
    }

    /** Returns the cost and adds the usage. */
    private static double total(List<Menu> menus, Mix mix, double[] usage) {
        double cost = 0;
        for (int index = 0; index < menus.size(); index++) {
            assertThat(Arrays.stream(mix.weights(index)).sum()).isCloseTo(1, within(1e-9));
            assertThat(Arrays.stream(mix.weights(index)).min().orElseThrow()).isNotNegative();
            cost += menus.get(index).addUsage(mix.weights(index), usage);
        }
        return cost;
    }

    private static double dual(List<Menu> menus, double[] bounds, double costWeight, double[] prices) {
        return menus.stream()
                        .mapToDouble(menu -> IntStream.range(0, menu.size())
                                .mapToDouble(column -> menu.priced(column, costWeight, prices))
                                .min()
                                .orElseThrow())
                        .sum()
                - Vectors.dot(prices, bounds);
    }

    /** A feasible mix whose cost equals the dual value of its prices is optimal, and so are the prices. */
    private static void assertOptimal(List<Menu> menus, double[] bounds) {
        Mix mix = Mixer.solve(menus, bounds);
        double[] usage = new double[bounds.length];
        double cost = total(menus, mix, usage);

        assertThat(mix.isFeasible()).as("feasible").isTrue();
        for (int limit = 0; limit < bounds.length; limit++) {
            assertThat(usage[limit]).as("usage").isLessThanOrEqualTo(bounds[limit] * (1 + 1e-7));
            assertThat(mix.prices()[limit]).as("price").isNotNegative();
            assertThat(mix.prices()[limit] * (bounds[limit] - usage[limit]))
                    .as("price × slack")
                    .isCloseTo(0, within(1e-6 * cost));
        }
        assertThat(dual(menus, bounds, 1, mix.prices())).as("dual value").isCloseTo(cost, within(1e-6 * cost));
        assertThat(IntStream.range(0, menus.size())
                        .filter(menu -> mix.support(menu).size() > 1)
                        .count())
                .as("randomised menus")
                .isLessThanOrEqualTo(bounds.length);
    }

    @Test
    void mixesTheTwoColumnsAroundTheLimit() {
        Mix mix = Mixer.solve(
                List.of(menu(
                        new int[] {0}, new double[] {1, 10}, new double[] {4, 7}, new double[] {5, 2}, new double[] {
                            9, 3
                        })),
                new double[] {4});

        assertThat(mix.weights(0)).containsExactly(new double[] {0.25, 0, 0.75, 0}, within(1e-9));
        assertThat(mix.prices()).containsExactly(new double[] {0.5}, within(1e-9));
    }

    @Test
    void withNoLimitEachMenuTakesItsCheapest() {
        Mix mix = Mixer.solve(
                List.of(menu(new int[0], new double[] {3}, new double[] {-1}, new double[] {2})), new double[0]);

        assertThat(mix.weights(0)).containsExactly(0, 1, 0);
        assertThat(mix.isFeasible()).isTrue();
    }

    @Property(seed = "1", tries = 40)
    void oneLimitCostsWhatWalkingTheConvexHullsDoes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int count) {
        Random random = new Random(seed);
        List<Menu> menus = randomMenus(random, count, 1, 1);
        double[] bounds = reachable(random, menus, 1);

        assertThat(total(menus, Mixer.solve(menus, bounds), new double[1]))
                .isCloseTo(greedyCost(menus, bounds[0]), within(1e-7 * count));
    }

    /** From the cheapest columns, always buys the cheapest cut in usage, until the bound is reached. */
    private static double greedyCost(List<Menu> menus, double bound) {
        Column[] chosen = menus.stream()
                .map(menu -> Collections.min(menu.columns(), Comparator.comparingDouble(Column::cost)))
                .toArray(Column[]::new);
        double cost = Arrays.stream(chosen).mapToDouble(Column::cost).sum();
        double excess =
                Arrays.stream(chosen).mapToDouble(column -> column.usage(0)).sum() - bound;
        while (excess > 1e-12) {
            double bestSlope = Double.POSITIVE_INFINITY;
            int bestMenu = -1;
            Column bestColumn = null;
            for (int menu = 0; menu < chosen.length; menu++) {
                for (Column column : menus.get(menu).columns()) {
                    double cut = chosen[menu].usage(0) - column.usage(0);
                    if (cut > 0 && (column.cost() - chosen[menu].cost()) / cut < bestSlope) {
                        bestSlope = (column.cost() - chosen[menu].cost()) / cut;
                        bestMenu = menu;
                        bestColumn = column;
                    }
                }
            }
            double cut = Math.min(excess, chosen[bestMenu].usage(0) - bestColumn.usage(0));
            cost += bestSlope * cut;
            excess -= cut;
            chosen[bestMenu] = bestColumn;
        }
        return cost;
    }

    @Property(seed = "1", tries = 150)
    void aFewMenusAreSolvedOptimally(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 10) int count,
            @ForAll @IntRange(min = 1, max = 3) int limits) {
        Random random = new Random(seed);
        List<Menu> menus = randomMenus(random, count, 1, ones(limits));
        assertOptimal(menus, reachable(random, menus, limits));
    }

    @Property(seed = "1", tries = 15)
    void manyMenusAreSolvedOptimally(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int limits) {
        Random random = new Random(seed);
        List<Menu> menus = randomMenus(random, 200, 1, ones(limits));
        assertOptimal(menus, reachable(random, menus, limits));
    }

    @Property(seed = "1", tries = 40)
    void groupLimitsAreSolvedOptimally(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 30) int groups,
            @ForAll @IntRange(min = 1, max = 6) int size,
            @ForAll boolean sharedLimit) {
        Random random = new Random(seed);
        int limits = groups + (sharedLimit ? 1 : 0);
        List<Menu> menus = IntStream.range(0, groups * size)
                .mapToObj(menu -> randomMenu(
                        random,
                        sharedLimit ? new int[] {menu % groups, groups} : new int[] {menu % groups},
                        1,
                        ones(limits)))
                .toList();
        assertOptimal(menus, reachable(random, menus, limits));
    }

    @Property(seed = "1", tries = 40)
    void theUnitsOfCostAndLimitsDoNotMatter(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 60) int count,
            @ForAll @IntRange(min = -9, max = 9) int magnitude) {
        Random random = new Random(seed);
        List<Menu> menus = randomMenus(random, count, Math.pow(10, magnitude), 1e-7, 1, 1e8);
        assertOptimal(menus, reachable(random, menus, 3));
    }

    @Property(seed = "1", tries = 40)
    void smallMenusMayStandBesideHugeOnes(@ForAll long seed, @ForAll @IntRange(min = 2, max = 60) int count) {
        Random random = new Random(seed);
        List<Menu> menus =
                random.doubles(count, -3, 3).map(magnitude -> Math.pow(10, magnitude)).boxed().toList().stream()
                        .map(scale -> randomMenu(random, new int[] {0, 1}, scale, new double[] {scale, scale}))
                        .toList();
        assertOptimal(menus, reachable(random, menus, 2));
    }

    @Property(seed = "1", tries = 30)
    void aLimitOutOfReachGetsTheLeastUsage(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int count) {
        List<Menu> menus = randomMenus(new Random(seed), count, 1, 1);
        double least = dual(menus, new double[1], 0, ones(1));
        Mix mix = Mixer.solve(menus, new double[] {0.9 * least});
        double[] usage = new double[1];
        total(menus, mix, usage);

        assertThat(mix.isFeasible()).isFalse();
        assertThat(usage[0]).isCloseTo(least, within(1e-7 * count));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 200})
    void limitsInConflictGetTheLeastExcessAndPricesThatProveIt(int count) {
        List<Menu> menus = Collections.nCopies(
                count, menu(new int[] {0, 1}, new double[] {1, 0, 1}, new double[] {2, 1, 0}, new double[] {0, 1, 1}));
        double[] bounds = {0.4 * count, 0.4 * count};
        Mix mix = Mixer.solve(menus, bounds);
        double[] usage = new double[2];
        total(menus, mix, usage);

        assertThat(mix.isFeasible()).isFalse();
        assertThat(Math.max(0, usage[0] - bounds[0]) + Math.max(0, usage[1] - bounds[1]))
                .isCloseTo(0.2 * count, within(1e-6));
        assertThat(dual(menus, bounds, 0, mix.prices())).isPositive();
    }

    @Test
    void aGroupThatCannotKeepItsLimitLeavesTheOthersTheirPrices() {
        Function<Integer, Menu> using = limit -> menu(new int[] {limit}, new double[] {1, 10}, new double[] {5, 2});
        Mix mix = Mixer.solve(List.of(using.apply(0), using.apply(1)), new double[] {4, 1});

        assertThat(mix.isFeasible()).isFalse();
        assertThat(List.of(mix.quote(0).costWeight(), mix.quote(1).costWeight()))
                .containsExactly(1.0, 0.0);
        assertThat(mix.quote(0).prices()[0]).isCloseTo(0.5, within(1e-9));
    }
}
