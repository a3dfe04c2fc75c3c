package io.cmdp4j.trainers.internal.mixing;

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
 * Solves the mixing programme for any number of menus. Menus that share no limit are solved apart. Where many are tied
 * together, the limits that tie the most are replaced by prices, which a small master programme sets (Dantzig–Wolfe).
 * The solution is basic: no more menus are randomised than there are limits.
 */
public final class Mixer {
    private static final int MOST_MENUS_AT_ONCE = 24;
    private static final int MOST_PRICE_ROUNDS = 500;

    private Mixer() {}

    /** The mixtures of least cost whose total usage keeps the bounds. */
    public static Mix solve(List<Menu> menus, double[] bounds) {
        List<List<Integer>> fronts = menus.stream().map(Menu::front).toList();
        Mix mix = solveApart(
                IntStream.range(0, menus.size())
                        .mapToObj(menu -> menus.get(menu).only(fronts.get(menu)))
                        .toList(),
                bounds);
        List<double[]> weights = IntStream.range(0, menus.size())
                .mapToObj(menu -> spread(
                        mix.weights(menu), fronts.get(menu), menus.get(menu).size()))
                .toList();
        return mix.withWeights(weights);
    }

    private static Mix solveApart(List<Menu> menus, double[] bounds) {
        double[][] weights = new double[menus.size()][];
        double[] prices = new double[bounds.length];
        double[] conflicts = new double[bounds.length];
        BitSet stuck = new BitSet();
        for (List<Integer> members : tiedTogether(menus, bounds.length)) {
            List<Menu> tied = members.stream().map(menus::get).toList();
            if (tied.get(0).limits().length == 0) {
                weights[members.get(0)] = cheapest(tied.get(0));
                continue;
            }
            // Numbered apart, so that the work on a group does not grow with the limits of the others.
            int[] limits = tied.stream()
                    .flatMapToInt(menu -> Arrays.stream(menu.limits()))
                    .distinct()
                    .sorted()
                    .toArray();
            List<Menu> own = tied.stream()
                    .map(menu -> new Menu(
                            Arrays.stream(menu.limits())
                                    .map(limit -> Arrays.binarySearch(limits, limit))
                                    .toArray(),
                            menu.columns()))
                    .toList();
            double[] ownBounds = Vectors.of(limits.length, place -> bounds[limits[place]]);
            Mix mix = own.size() <= MOST_MENUS_AT_ONCE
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
        return new Mix(List.of(weights), stuck.isEmpty() ? prices : conflicts, prices, stuck.isEmpty(), stuck);
    }

    private static double[] cheapest(Menu menu) {
        int best = 0;
        for (int column = 1; column < menu.size(); column++) {
            best = menu.columns().get(column).cost() < menu.columns().get(best).cost() ? column : best;
        }
        return spread(new double[] {1}, List.of(best), menu.size());
    }

    /** The groups of menus that limits connect, by union-find. */
    private static Collection<List<Integer>> tiedTogether(List<Menu> menus, int limits) {
        int[] parents = IntStream.range(0, menus.size() + limits).toArray();
        IntUnaryOperator root = node -> {
            int at = node;
            while (parents[at] != at) {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            return at;
        };
        for (int menu = 0; menu < menus.size(); menu++) {
            for (int limit : menus.get(menu).limits()) {
                parents[root.applyAsInt(menu)] = root.applyAsInt(menus.size() + limit);
            }
        }
        return IntStream.range(0, menus.size())
                .boxed()
                .collect(Collectors.groupingBy(root::applyAsInt, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private static Mix solveByPrices(List<Menu> menus, double[] bounds) {
        int[] reach = new int[bounds.length];
        menus.forEach(menu -> Arrays.stream(menu.limits()).forEach(limit -> reach[limit]++));
        int widest = Arrays.stream(reach).max().orElseThrow();
        IntPredicate priced = limit -> 2 * reach[limit] > widest;
        int[] masterLimits = IntStream.range(0, bounds.length).filter(priced).toArray();

        List<Mix> proposals = new ArrayList<>();
        List<Column> columns = new ArrayList<>();
        Menu master = new Menu(masterLimits, columns);
        Mix mix = new Mix(List.of(), new double[bounds.length], true);
        Mix proposal = mix;
        for (int round = 0; round < MOST_PRICE_ROUNDS; round++) {
            double costWeight = mix.costWeight();
            double[] prices = mix.prices();
            proposal = solveApart(
                    menus.stream()
                            .map(menu -> withPrices(menu, priced, costWeight, prices))
                            .toList(),
                    bounds);
            double[] usage = new double[bounds.length];
            double cost = 0;
            for (int menu = 0; menu < menus.size(); menu++) {
                cost += menus.get(menu).addUsage(proposal.weights(menu), usage);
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
                menus.stream().map(menu -> new double[menu.size()]).toList();
        for (int chosen : mix.support(0)) {
            for (int menu = 0; menu < menus.size(); menu++) {
                Vectors.addScaled(
                        weights.get(menu),
                        mix.weights(0)[chosen],
                        proposals.get(chosen).weights(menu));
            }
        }
        double[] prices = proposal.prices();
        Vectors.addScaled(prices, proposal.costWeight(), mix.prices());
        return new Mix(basic(menus, weights, bounds.length), prices, mix.isFeasible() && proposal.isFeasible());
    }

    /** The menu without the priced limits, whose charges are in its costs instead. */
    private static Menu withPrices(Menu menu, IntPredicate priced, double costWeight, double[] prices) {
        int[] places = IntStream.range(0, menu.limits().length)
                .filter(place -> !priced.test(menu.limits()[place]))
                .toArray();
        List<Column> columns = new ArrayList<>();
        for (int index = 0; index < menu.size(); index++) {
            Column column = menu.columns().get(index);
            double[] usage = Vectors.of(places.length, place -> column.usage(places[place]));
            columns.add(new Column(menu.priced(index, costWeight, prices), usage));
        }
        return new Menu(Arrays.stream(places).map(place -> menu.limits()[place]).toArray(), columns);
    }

    /** Solves the randomised menus again, a few at a time and within the usage that they have, which settles most. */
    private static List<double[]> basic(List<Menu> menus, List<double[]> weights, int limits) {
        List<double[]> settled = new ArrayList<>(weights);
        Mix view = new Mix(settled, new double[0], true);
        List<Integer> open = new ArrayList<>();
        for (int menu = 0; menu < menus.size(); menu++) {
            if (view.support(menu).size() > 1) {
                open.add(menu);
            }
            if (!open.isEmpty() && (open.size() >= MOST_MENUS_AT_ONCE || menu == menus.size() - 1)) {
                double[] usage = new double[limits];
                open.forEach(member -> menus.get(member).addUsage(settled.get(member), usage));
                Mix mix = new MixingProgram(open.stream().map(menus::get).toList(), limits).solve(usage);
                for (int member = 0; member < open.size(); member++) {
                    settled.set(open.get(member), mix.weights(member));
                }
                open.removeIf(member -> view.support(member).size() == 1);
                // Those that stay randomised for limits of their own are done.
                open.subList(0, Math.max(0, open.size() - MOST_MENUS_AT_ONCE / 2))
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
