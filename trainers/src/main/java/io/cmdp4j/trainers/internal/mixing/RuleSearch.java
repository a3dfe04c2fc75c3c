package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.internal.Parallel;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** One party's search through a family of rules, all simulated on the same random numbers, each only once. */
final class RuleSearch {
    private final Party party;
    private final List<RuleFamily> families;
    private final Gauge gauge;
    private final Map<List<Integer>, Column> tried = new LinkedHashMap<>();

    RuleSearch(Party party, List<RuleFamily> families, Gauge gauge) {
        this.party = party;
        this.families = families;
        this.gauge = gauge;
    }

    /** The family that proposes the moves. Those of a shared baseline all have the same parameters. */
    RuleFamily family() {
        return families.get(0);
    }

    /** The rule of each member. */
    private List<Policy> rules(List<Integer> parameters) {
        return families.stream().map(family -> family.rule(parameters)).toList();
    }

    void tryAll(Collection<List<Integer>> candidates) {
        List<List<Integer>> fresh = candidates.stream()
                .distinct()
                .filter(rule -> !tried.containsKey(rule))
                .toList();
        List<Column> columns = Parallel.map(fresh.size(), i -> party.column(party.measure(gauge, rules(fresh.get(i)))));
        for (int i = 0; i < fresh.size(); i++) {
            tried.put(fresh.get(i), columns.get(i));
        }
    }

    /** Descends from a rule at the prices, with ever shorter strides, until no neighbour is better, and returns where it ends. */
    List<Integer> descend(
            List<Integer> start, int widestStride, int shortestStride, double costWeight, double[] prices) {
        tryAll(List.of(start));
        List<Integer> current = start;
        for (int stride = widestStride; stride >= shortestStride; stride /= 2) {
            // Going round the moves, and staying with one that helps, takes far fewer trials than steepest descent.
            List<List<Integer>> moves = family().neighbours(current, stride);
            for (int move = 0, failures = 0; failures < moves.size(); ) {
                List<Integer> trial = moves.get(move % moves.size());
                tryAll(List.of(trial));
                if (priced(trial, costWeight, prices) < priced(current, costWeight, prices)) {
                    current = trial;
                    moves = family().neighbours(current, stride);
                    failures = 0;
                } else {
                    move++;
                    failures++;
                }
            }
        }
        return current;
    }

    /** The best of the rules tried so far, at the prices. */
    List<List<Integer>> best(int count, double costWeight, double[] prices) {
        return bestOf(tried.keySet(), count, costWeight, prices);
    }

    /** The best of some rules that have been tried, at the prices. */
    List<List<Integer>> bestOf(Collection<List<Integer>> rules, int count, double costWeight, double[] prices) {
        return rules.stream()
                .map(rule -> Map.entry(rule, priced(rule, costWeight, prices)))
                .sorted(Map.Entry.comparingByValue())
                .limit(count)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The rules that a mix of this search's menu uses. */
    List<List<Integer>> chosen(List<Integer> support) {
        List<List<Integer>> rules = List.copyOf(tried.keySet());
        return support.stream().map(rules::get).toList();
    }

    /** The best rules as each price in turn is scaled, from 0 to where cost no longer counts: a thin Pareto front. */
    Set<List<Integer>> range(double[] prices) {
        Set<List<Integer>> range = new LinkedHashSet<>(best(1, 1, new double[prices.length]));
        for (double factor : new double[] {0.5, 0.8, 1.25, 2, 5}) {
            range.addAll(best(1, 1 / factor, prices));
        }
        Menu menu = menu();
        List<Integer> front = menu.front();
        for (int place = 0; place < party.limits().length; place++) {
            int limit = place;
            range.addAll(chosen(
                    front.stream()
                            .min(Comparator.comparingDouble(
                                    column -> menu.columns().get(column).usage(limit)))
                            .stream()
                            .toList()));
        }
        return range;
    }

    Menu menu() {
        return party.menu(tried.values());
    }

    private double priced(List<Integer> rule, double costWeight, double[] prices) {
        Column column = Objects.requireNonNull(tried.get(rule));
        return costWeight * column.cost() + column.charge(party.limits(), prices);
    }
}
