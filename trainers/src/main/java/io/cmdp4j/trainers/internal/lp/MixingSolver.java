package io.cmdp4j.trainers.internal.lp;

import io.cmdp4j.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Solves the mixing programme for any number of column sets. Column sets that share no limit are solved apart. Where
 * many are tied together, the limits that tie the most are replaced by prices, which a small master programme sets
 * (Dantzig–Wolfe). The solution is basic: no more column sets are randomised than there are limits.
 */
public final class MixingSolver {
    private static final int MOST_SETS_AT_ONCE = 24;
    private static final int MOST_PRICE_ROUNDS = 500;

    private MixingSolver() {}

    /** The mixtures of least cost whose total usage keeps the bounds. */
    public static MixingSolution solve(List<ColumnSet> sets, double[] bounds) {
        List<List<Integer>> fronts = sets.stream().map(ColumnSet::front).toList();
        MixingSolution mix = solveApart(
                IntStream.range(0, sets.size())
                        .mapToObj(set -> sets.get(set).only(fronts.get(set)))
                        .toList(),
                bounds);
        List<double[]> weights = IntStream.range(0, sets.size())
                .mapToObj(set ->
                        spread(mix.weights(set), fronts.get(set), sets.get(set).size()))
                .toList();
        return mix.withWeights(weights);
    }

    private static MixingSolution solveApart(List<ColumnSet> sets, double[] bounds) {
        double[][] weights = new double[sets.size()][];
        double[] prices = new double[bounds.length];
        double[] conflicts = new double[bounds.length];
        BitSet stuck = new BitSet();
        for (List<Integer> members : tiedTogether(sets, bounds.length)) {
            List<ColumnSet> tied = members.stream().map(sets::get).toList();
            if (tied.get(0).limits().length == 0) {
                weights[members.get(0)] = cheapest(tied.get(0));
                continue;
            }
            // Numbered apart, so that the work on a group does not grow with the limits of the others.
            int[] limits = tied.stream()
                    .flatMapToInt(set -> Arrays.stream(set.limits()))
                    .distinct()
                    .sorted()
                    .toArray();
            List<ColumnSet> own = tied.stream()
                    .map(set -> new ColumnSet(
                            Arrays.stream(set.limits())
                                    .map(limit -> Arrays.binarySearch(limits, limit))
                                    .toArray(),
                            set.columns()))
                    .toList();
            double[] ownBounds = Vectors.of(limits.length, place -> bounds[limits[place]]);
            MixingSolution mix = own.size() <= MOST_SETS_AT_ONCE
                    ? new MixingProgram(own, limits.length).solve(ownBounds)
                    : solveByPrices(own, ownBounds);
            for (int member = 0; member < members.size(); member++) {
                weights[members.get(member)] = mix.weights(member);
            }
            double[] ownPrices = mix.prices();
            for (int place = 0; place < limits.length; place++) {
                (mix.isFeasible() ? prices : conflicts)[limits[place]] = ownPrices[place];
            }
            members.forEach(member -> stuck.set(member, !mix.isFeasible()));
        }
        Vectors.addScaled(prices, 1, conflicts);
        return new MixingSolution(
                List.of(weights), stuck.isEmpty() ? prices : conflicts, prices, stuck.isEmpty(), stuck);
    }

    private static double[] cheapest(ColumnSet set) {
        int best = 0;
        for (int column = 1; column < set.size(); column++) {
            best = set.columns().get(column).cost() < set.columns().get(best).cost() ? column : best;
        }
        return spread(new double[] {1}, List.of(best), set.size());
    }

    /** The groups of column sets that limits connect, by union-find. */
    private static Collection<List<Integer>> tiedTogether(List<ColumnSet> sets, int limits) {
        int[] parents = IntStream.range(0, sets.size() + limits).toArray();
        IntUnaryOperator root = node -> {
            int at = node;
            while (parents[at] != at) {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            return at;
        };
        for (int set = 0; set < sets.size(); set++) {
            for (int limit : sets.get(set).limits()) {
                parents[root.applyAsInt(set)] = root.applyAsInt(sets.size() + limit);
            }
        }
        return IntStream.range(0, sets.size())
                .boxed()
                .collect(Collectors.groupingBy(root::applyAsInt, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private static MixingSolution solveByPrices(List<ColumnSet> sets, double[] bounds) {
        int[] reach = new int[bounds.length];
        sets.forEach(set -> Arrays.stream(set.limits()).forEach(limit -> reach[limit]++));
        int widest = Arrays.stream(reach).max().orElseThrow();
        IntPredicate priced = limit -> 2 * reach[limit] > widest;
        int[] masterLimits = IntStream.range(0, bounds.length).filter(priced).toArray();

        List<MixingSolution> proposals = new ArrayList<>();
        List<Column> columns = new ArrayList<>();
        ColumnSet master = new ColumnSet(masterLimits, columns);
        MixingSolution mix = new MixingSolution(List.of(), new double[bounds.length], true);
        MixingSolution proposal = mix;
        for (int round = 0; round < MOST_PRICE_ROUNDS; round++) {
            double costWeight = mix.costWeight();
            double[] prices = mix.prices();
            proposal = solveApart(
                    sets.stream()
                            .map(set -> withPrices(set, priced, costWeight, prices))
                            .toList(),
                    bounds);
            double[] usage = new double[bounds.length];
            double cost = 0;
            for (int set = 0; set < sets.size(); set++) {
                cost += sets.get(set).addUsage(proposal.weights(set), usage);
            }
            double best = IntStream.range(0, columns.size())
                    .mapToDouble(column -> master.priced(column, costWeight, prices))
                    .min()
                    .orElse(Double.MAX_VALUE);
            columns.add(new Column(
                    cost,
                    Arrays.stream(masterLimits)
                            .mapToDouble(limit -> usage[limit])
                            .toArray()));
            if (master.priced(round, costWeight, prices) >= best - 1e-10 * Math.abs(best)) {
                break;
            }
            proposals.add(proposal);
            mix = new MixingProgram(List.of(master), bounds.length).solve(bounds);
        }

        List<double[]> weights =
                sets.stream().map(set -> new double[set.size()]).toList();
        for (int chosen : mix.support(0)) {
            for (int set = 0; set < sets.size(); set++) {
                Vectors.addScaled(
                        weights.get(set),
                        mix.weights(0)[chosen],
                        proposals.get(chosen).weights(set));
            }
        }
        double[] prices = proposal.prices();
        Vectors.addScaled(prices, proposal.costWeight(), mix.prices());
        return new MixingSolution(
                basic(sets, weights, bounds.length), prices, mix.isFeasible() && proposal.isFeasible());
    }

    /** The column set without the priced limits, whose charges are in its costs instead. */
    private static ColumnSet withPrices(ColumnSet set, IntPredicate priced, double costWeight, double[] prices) {
        int[] places = IntStream.range(0, set.limits().length)
                .filter(place -> !priced.test(set.limits()[place]))
                .toArray();
        List<Column> columns = new ArrayList<>();
        for (int index = 0; index < set.size(); index++) {
            Column column = set.columns().get(index);
            double[] usage = Vectors.of(places.length, place -> column.usage(places[place]));
            columns.add(new Column(set.priced(index, costWeight, prices), usage));
        }
        return new ColumnSet(
                Arrays.stream(places).map(place -> set.limits()[place]).toArray(), columns);
    }

    /** Solves the randomised column sets again, a few at a time and within their present usage, which settles most. */
    private static List<double[]> basic(List<ColumnSet> sets, List<double[]> weights, int limits) {
        List<double[]> settled = new ArrayList<>(weights);
        MixingSolution view = new MixingSolution(settled, new double[0], true);
        List<Integer> open = new ArrayList<>();
        for (int set = 0; set < sets.size(); set++) {
            if (view.support(set).size() > 1) {
                open.add(set);
            }
            if (!open.isEmpty() && (open.size() >= MOST_SETS_AT_ONCE || set == sets.size() - 1)) {
                double[] usage = new double[limits];
                open.forEach(member -> sets.get(member).addUsage(settled.get(member), usage));
                MixingSolution mix =
                        new MixingProgram(open.stream().map(sets::get).toList(), limits).solve(usage);
                for (int member = 0; member < open.size(); member++) {
                    settled.set(open.get(member), mix.weights(member));
                }
                open.removeIf(member -> view.support(member).size() == 1);
                // Those that stay randomised for limits of their own are done.
                open.subList(0, Math.max(0, open.size() - MOST_SETS_AT_ONCE / 2))
                        .clear();
            }
        }
        return settled;
    }

    private static double[] spread(double[] values, List<Integer> places, int length) {
        double[] spread = new double[length];
        for (int i = 0; i < values.length; i++) {
            spread[places.get(i)] = values[i];
        }
        return spread;
    }
}
