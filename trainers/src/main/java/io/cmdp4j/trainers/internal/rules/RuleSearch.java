package io.cmdp4j.trainers.internal.rules;

import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.trainers.internal.lp.Column;
import io.cmdp4j.trainers.internal.lp.ColumnSet;
import io.cmdp4j.trainers.internal.lp.DualPrices;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** One group's search through a family of rules, all simulated on the same random numbers, each only once. */
public final class RuleSearch {
    /** Measures rules. */
    @FunctionalInterface
    public interface Estimator {
        /** The column for each of these parameters. */
        List<Column> measure(List<List<Integer>> rules);
    }

    private final RuleFamily family;
    private final int[] limits;
    private final Estimator estimator;
    private final boolean batches;
    private final Map<List<Integer>, Column> tried = new LinkedHashMap<>();
    private List<List<Integer>> offered = List.of();

    /** A search that {@code batches} measures all neighbours of a rule at once, for a costly estimator. */
    RuleSearch(RuleFamily family, int[] limits, Estimator estimator, boolean batches) {
        this.family = family;
        this.limits = limits;
        this.estimator = estimator;
        this.batches = batches;
    }

    void tryAll(Collection<List<Integer>> candidates) {
        List<List<Integer>> fresh = candidates.stream()
                .distinct()
                .filter(rule -> !tried.containsKey(rule))
                .toList();
        List<Column> columns = fresh.isEmpty() ? List.of() : estimator.measure(fresh);
        for (int i = 0; i < fresh.size(); i++) {
            tried.put(fresh.get(i), columns.get(i));
        }
    }

    /** Descends from a rule at the prices, with ever shorter strides, until no neighbour is better, and returns it. */
    List<Integer> descend(List<Integer> start, int widestStride, int shortestStride, DualPrices duals) {
        tryAll(List.of(start));
        List<Integer> current = start;
        for (int stride = widestStride; stride >= shortestStride; stride /= 2) {
            // Going round the moves, and staying with one that helps, takes far fewer trials than steepest descent.
            List<List<Integer>> moves = family.neighbours(current, stride);
            for (int move = 0, failures = 0; failures < moves.size(); ) {
                List<Integer> neighbour = moves.get(move % moves.size());
                tryAll(batches && failures > 0 ? moves : List.of(neighbour));
                if (priced(neighbour, duals.costWeight(), duals.prices())
                        < priced(current, duals.costWeight(), duals.prices())) {
                    current = neighbour;
                    moves = family.neighbours(current, stride);
                    failures = 0;
                } else {
                    move++;
                    failures++;
                }
            }
        }
        return current;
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

    /** The rules of the last offer that are in use. */
    List<List<Integer>> chosen(DualPrices duals) {
        return duals.support().stream().map(offered::get).toList();
    }

    /** The rules in use, so many of the best, and some that are more sparing or more generous. */
    List<List<Integer>> shortlist(DualPrices duals, int best) {
        Set<List<Integer>> shortlist = new LinkedHashSet<>(chosen(duals));
        shortlist.addAll(bestOf(tried.keySet(), best, duals.costWeight(), duals.prices()));
        shortlist.addAll(range(front(), duals.prices()));
        return List.copyOf(shortlist);
    }

    /** Offers the mixing programme every rule that no other beats in all respects. */
    Offer offer() {
        return offer(front());
    }

    /** Offers, of those rules, the ones in use, so many of the best at the prices, and a thin range of others. */
    Offer offer(DualPrices duals, int best) {
        List<List<Integer>> front = front();
        Set<List<Integer>> rules = new LinkedHashSet<>(chosen(duals));
        rules.addAll(bestOf(front, best, duals.costWeight(), duals.prices()));
        rules.addAll(range(front, duals.prices()));
        return offer(List.copyOf(rules));
    }

    private Offer offer(List<List<Integer>> rules) {
        offered = rules;
        return new Offer(new ColumnSet(limits, rules.stream().map(this::column).toList()), tried.size());
    }

    /**
     * What a search puts to the mixing programme.
     *
     * @param set the rules to choose from
     * @param tried how many it has tried in all
     */
    public record Offer(ColumnSet set, int tried) implements Serializable {}

    private List<List<Integer>> front() {
        return new ColumnSet(limits, List.copyOf(tried.values()))
                .front().stream().map(List.copyOf(tried.keySet())::get).toList();
    }

    /** The best rules as prices go from 0 to where cost no longer counts, and the least user of each limit. */
    private Set<List<Integer>> range(List<List<Integer>> front, double[] prices) {
        Set<List<Integer>> range = new LinkedHashSet<>();
        range.add(Collections.min(
                front, Comparator.comparingDouble(rule -> column(rule).cost())));
        for (double factor : new double[] {0.5, 0.8, 1.25, 2, 5}) {
            range.addAll(bestOf(front, 1, 1 / factor, prices));
        }
        IntStream.range(0, limits.length)
                .forEach(place -> range.add(Collections.min(
                        front, Comparator.comparingDouble(rule -> column(rule).usage(place)))));
        return range;
    }

    private double priced(List<Integer> rule, double costWeight, double[] prices) {
        return costWeight * column(rule).cost() + column(rule).charge(limits, prices);
    }

    private Column column(List<Integer> rule) {
        return Objects.requireNonNull(tried.get(rule));
    }
}
