package io.cmdp4j.trainers.internal.lp;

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

class MixingSolverTest {
    private static ColumnSet set(int[] limits, double[]... costThenUsage) {
        return new ColumnSet(
                limits,
                Arrays.stream(costThenUsage)
                        .map(row -> new Column(row[0], Arrays.copyOfRange(row, 1, row.length)))
                        .toList());
    }

    /** Columns of which the cheaper tend to use more. */
    private static ColumnSet randomSet(Random random, int[] limits, double costScale, double[] usageScales) {
        List<Column> columns = new ArrayList<>();
        for (int count = 1 + random.nextInt(7); count > 0; count--) {
            double[] usage = random.doubles(limits.length).toArray();
            double cost = costScale * (limits.length - Arrays.stream(usage).sum() + 0.5 * random.nextDouble());
            Arrays.setAll(usage, place -> usage[place] * usageScales[limits[place]]);
            columns.add(new Column(cost, usage));
        }
        return new ColumnSet(limits, columns);
    }

    private static List<ColumnSet> randomSets(Random random, int count, double costScale, double... usageScales) {
        return Stream.generate(() ->
                        randomSet(random, IntStream.range(0, usageScales.length).toArray(), costScale, usageScales))
                .limit(count)
                .toList();
    }

    private static double[] ones(int count) {
        return DoubleStream.generate(() -> 1).limit(count).toArray();
    }

    /** The usage of some random mixtures, so that the limits can be met. */
    private static double[] reachable(Random random, List<ColumnSet> sets, int limits) {
        double[] bounds = new double[limits];
        for (ColumnSet set : sets) {
            double[] weights = random.doubles(set.size(), 0.01, 1).toArray();
            double sum = Arrays.stream(weights).sum();
            set.addUsage(Arrays.stream(weights).map(weight -> weight / sum).toArray(), bounds);
        }
        return bounds;
    }

    /** Returns the cost and adds the usage. */
    private static double total(List<ColumnSet> sets, MixingSolution mix, double[] usage) {
        double cost = 0;
        for (int index = 0; index < sets.size(); index++) {
            assertThat(Arrays.stream(mix.weights(index)).sum()).isCloseTo(1, within(1e-9));
            assertThat(Arrays.stream(mix.weights(index)).min().orElseThrow()).isNotNegative();
            cost += sets.get(index).addUsage(mix.weights(index), usage);
        }
        return cost;
    }

    private static double duals(List<ColumnSet> sets, double[] bounds, double costWeight, double[] prices) {
        return sets.stream()
                        .mapToDouble(set -> IntStream.range(0, set.size())
                                .mapToDouble(column -> set.priced(column, costWeight, prices))
                                .min()
                                .orElseThrow())
                        .sum()
                - Vectors.dot(prices, bounds);
    }

    /** A feasible mix whose cost equals the dual value of its prices is optimal, and so are the prices. */
    private static void assertOptimal(List<ColumnSet> sets, double[] bounds) {
        MixingSolution mix = MixingSolver.solve(sets, bounds);
        double[] usage = new double[bounds.length];
        double cost = total(sets, mix, usage);

        assertThat(mix.isFeasible()).as("feasible").isTrue();
        for (int limit = 0; limit < bounds.length; limit++) {
            assertThat(usage[limit]).as("usage").isLessThanOrEqualTo(bounds[limit] * (1 + 1e-7));
            assertThat(mix.prices()[limit]).as("price").isNotNegative();
            assertThat(mix.prices()[limit] * (bounds[limit] - usage[limit]))
                    .as("price × slack")
                    .isCloseTo(0, within(1e-6 * cost));
        }
        assertThat(duals(sets, bounds, 1, mix.prices())).as("duals value").isCloseTo(cost, within(1e-6 * cost));
        assertThat(IntStream.range(0, sets.size())
                        .filter(set -> mix.support(set).size() > 1)
                        .count())
                .as("randomised menus")
                .isLessThanOrEqualTo(bounds.length);
    }

    @Test
    void mixesTheTwoColumnsAroundTheLimit() {
        MixingSolution mix = MixingSolver.solve(
                List.of(set(
                        new int[] {0}, new double[] {1, 10}, new double[] {4, 7}, new double[] {5, 2}, new double[] {
                            9, 3
                        })),
                new double[] {4});

        assertThat(mix.weights(0)).containsExactly(new double[] {0.25, 0, 0.75, 0}, within(1e-9));
        assertThat(mix.prices()).containsExactly(new double[] {0.5}, within(1e-9));
    }

    @Test
    void withNoLimitEachSetTakesItsCheapest() {
        MixingSolution mix = MixingSolver.solve(
                List.of(set(new int[0], new double[] {3}, new double[] {-1}, new double[] {2})), new double[0]);

        assertThat(mix.weights(0)).containsExactly(0, 1, 0);
        assertThat(mix.isFeasible()).isTrue();
    }

    @Property(seed = "1", tries = 40)
    void oneLimitCostsWhatWalkingTheConvexHullsDoes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int count) {
        Random random = new Random(seed);
        List<ColumnSet> sets = randomSets(random, count, 1, 1);
        double[] bounds = reachable(random, sets, 1);

        assertThat(total(sets, MixingSolver.solve(sets, bounds), new double[1]))
                .isCloseTo(greedyCost(sets, bounds[0]), within(1e-7 * count));
    }

    /** From the cheapest columns, always buys the cheapest cut in usage, until the bound is reached. */
    private static double greedyCost(List<ColumnSet> sets, double bound) {
        Column[] chosen = sets.stream()
                .map(set -> Collections.min(set.columns(), Comparator.comparingDouble(Column::cost)))
                .toArray(Column[]::new);
        double cost = Arrays.stream(chosen).mapToDouble(Column::cost).sum();
        double excess =
                Arrays.stream(chosen).mapToDouble(column -> column.usage(0)).sum() - bound;
        while (excess > 1e-12) {
            double bestSlope = Double.POSITIVE_INFINITY;
            int bestSet = -1;
            Column bestColumn = null;
            for (int set = 0; set < chosen.length; set++) {
                for (Column column : sets.get(set).columns()) {
                    double cut = chosen[set].usage(0) - column.usage(0);
                    if (cut > 0 && (column.cost() - chosen[set].cost()) / cut < bestSlope) {
                        bestSlope = (column.cost() - chosen[set].cost()) / cut;
                        bestSet = set;
                        bestColumn = column;
                    }
                }
            }
            double cut = Math.min(excess, chosen[bestSet].usage(0) - bestColumn.usage(0));
            cost += bestSlope * cut;
            excess -= cut;
            chosen[bestSet] = bestColumn;
        }
        return cost;
    }

    @Property(seed = "1", tries = 150)
    void aFewSetsAreSolvedOptimally(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 10) int count,
            @ForAll @IntRange(min = 1, max = 3) int limits) {
        Random random = new Random(seed);
        List<ColumnSet> sets = randomSets(random, count, 1, ones(limits));
        assertOptimal(sets, reachable(random, sets, limits));
    }

    @Property(seed = "1", tries = 15)
    void manySetsAreSolvedOptimally(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int limits) {
        Random random = new Random(seed);
        List<ColumnSet> sets = randomSets(random, 200, 1, ones(limits));
        assertOptimal(sets, reachable(random, sets, limits));
    }

    @Property(seed = "1", tries = 40)
    void groupLimitsAreSolvedOptimally(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 30) int groups,
            @ForAll @IntRange(min = 1, max = 6) int size,
            @ForAll boolean sharedLimit) {
        Random random = new Random(seed);
        int limits = groups + (sharedLimit ? 1 : 0);
        List<ColumnSet> sets = IntStream.range(0, groups * size)
                .mapToObj(set -> randomSet(
                        random,
                        sharedLimit ? new int[] {set % groups, groups} : new int[] {set % groups},
                        1,
                        ones(limits)))
                .toList();
        assertOptimal(sets, reachable(random, sets, limits));
    }

    @Property(seed = "1", tries = 40)
    void theUnitsOfCostAndLimitsDoNotMatter(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 60) int count,
            @ForAll @IntRange(min = -9, max = 9) int magnitude) {
        Random random = new Random(seed);
        List<ColumnSet> sets = randomSets(random, count, Math.pow(10, magnitude), 1e-7, 1, 1e8);
        assertOptimal(sets, reachable(random, sets, 3));
    }

    @Property(seed = "1", tries = 40)
    void smallSetsMayStandBesideHugeOnes(@ForAll long seed, @ForAll @IntRange(min = 2, max = 60) int count) {
        Random random = new Random(seed);
        List<ColumnSet> sets =
                random.doubles(count, -3, 3).map(magnitude -> Math.pow(10, magnitude)).boxed().toList().stream()
                        .map(scale -> randomSet(random, new int[] {0, 1}, scale, new double[] {scale, scale}))
                        .toList();
        assertOptimal(sets, reachable(random, sets, 2));
    }

    @Property(seed = "1", tries = 30)
    void aLimitOutOfReachGetsTheLeastUsage(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int count) {
        List<ColumnSet> sets = randomSets(new Random(seed), count, 1, 1);
        double least = duals(sets, new double[1], 0, ones(1));
        MixingSolution mix = MixingSolver.solve(sets, new double[] {0.9 * least});
        double[] usage = new double[1];
        total(sets, mix, usage);

        assertThat(mix.isFeasible()).isFalse();
        assertThat(usage[0]).isCloseTo(least, within(1e-7 * count));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 200})
    void limitsInConflictGetTheLeastExcessAndPricesThatProveIt(int count) {
        List<ColumnSet> sets = Collections.nCopies(
                count, set(new int[] {0, 1}, new double[] {1, 0, 1}, new double[] {2, 1, 0}, new double[] {0, 1, 1}));
        double[] bounds = {0.4 * count, 0.4 * count};
        MixingSolution mix = MixingSolver.solve(sets, bounds);
        double[] usage = new double[2];
        total(sets, mix, usage);

        assertThat(mix.isFeasible()).isFalse();
        assertThat(Math.max(0, usage[0] - bounds[0]) + Math.max(0, usage[1] - bounds[1]))
                .isCloseTo(0.2 * count, within(1e-6));
        assertThat(duals(sets, bounds, 0, mix.prices())).isPositive();
    }

    @Test
    void aGroupThatCannotKeepItsLimitLeavesTheOthersTheirPrices() {
        Function<Integer, ColumnSet> using = limit -> set(new int[] {limit}, new double[] {1, 10}, new double[] {5, 2});
        MixingSolution mix = MixingSolver.solve(List.of(using.apply(0), using.apply(1)), new double[] {4, 1});

        assertThat(mix.isFeasible()).isFalse();
        assertThat(List.of(mix.duals(0).costWeight(), mix.duals(1).costWeight()))
                .containsExactly(1.0, 0.0);
        assertThat(mix.duals(0).prices()[0]).isCloseTo(0.5, within(1e-9));
    }
}
