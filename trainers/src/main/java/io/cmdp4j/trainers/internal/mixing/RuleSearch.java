package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.RuleFamily;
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

/** One party's search through a family of rules, all simulated on the same random numbers, each only once. */
public final class RuleSearch {
    /** Measures rules. */
    @FunctionalInterface
    public interface Gauge {
        /** The column for each of these parameters. */
        List<Column> measure(List<List<Integer>> rules);
    }

    private final RuleFamily family;
    private final int[] limits;
    private final Gauge gauge;
    private final boolean batches;
    private final Map<List<Integer>, Column> tried = new LinkedHashMap<>();
    private List<List<Integer>> offered = List.of();

    /** A search that {@code batches} measures all neighbours of a rule at once, for a gauge that is costly to call. */
    RuleSearch(RuleFamily family, int[] limits, Gauge gauge, boolean batches) {
        this.family = family;
        this.limits = limits;
        this.gauge = gauge;
        this.batches = batches;
    }

    void tryAll(Collection<List<Integer>> candidates) {
        List<List<Integer>> fresh = candidates.stream()
                .distinct()
                .filter(rule -> !tried.containsKey(rule))
                .toList();
        List<Column> columns = fresh.isEmpty() ? List.of() : gauge.measure(fresh);
        for (int i = 0; i < fresh.size(); i++) {
            tried.put(fresh.get(i), columns.get(i));
        }
    }

    /** Descends from a rule at the prices, with ever shorter strides, until no neighbour is better, and returns where it ends. */
    List<Integer> descend(List<Integer> start, int widestStride, int shortestStride, Quote quote) {
        tryAll(List.of(start));
        List<Integer> current = start;
        for (int stride = widestStride; stride >= shortestStride; stride /= 2) {
            // Going round the moves, and staying with one that helps, takes far fewer trials than steepest descent.
            List<List<Integer>> moves = family.neighbours(current, stride);
            for (int move = 0, failures = 0; failures < moves.size(); ) {
                List<Integer> trial = moves.get(move % moves.size());
                tryAll(batches && failures > 0 ? moves : List.of(trial));
                if (priced(trial, quote.costWeight(), quote.prices())
                        < priced(current, quote.costWeight(), quote.prices())) {
                    current = trial;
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
    List<List<Integer>> chosen(Quote quote) {
        return quote.support().stream().map(offered::get).toList();
    }

    /** The rules in use, so many of the best, and some that are more sparing or more generous. */
    List<List<Integer>> shortlist(Quote quote, int best) {
        Set<List<Integer>> shortlist = new LinkedHashSet<>(chosen(quote));
        shortlist.addAll(bestOf(tried.keySet(), best, quote.costWeight(), quote.prices()));
        shortlist.addAll(range(front(), quote.prices()));
        return List.copyOf(shortlist);
    }

    /** Offers the mixing programme every rule that no other beats in all respects. */
    Offer offer() {
        return offer(front());
    }

    /** Offers, of those rules, the ones in use, so many of the best at the prices, and a thin range of others. */
    Offer offer(Quote quote, int best) {
        List<List<Integer>> front = front();
        Set<List<Integer>> rules = new LinkedHashSet<>(chosen(quote));
        rules.addAll(bestOf(front, best, quote.costWeight(), quote.prices()));
        rules.addAll(range(front, quote.prices()));
        return offer(List.copyOf(rules));
    }

    private Offer offer(List<List<Integer>> rules) {
        offered = rules;
        return new Offer(new Menu(limits, rules.stream().map(this::column).toList()), tried.size());
    }

    /**
     * What a search puts to the mixing programme.
     *
     * @param menu the rules to choose from
     * @param tried how many it has tried in all
     */
    record Offer(Menu menu, int tried) implements Serializable {}

    private List<List<Integer>> front() {
        return new Menu(limits, List.copyOf(tried.values()))
                .front().stream().map(List.copyOf(tried.keySet())::get).toList();
    }

    /** The best rules as the prices are scaled from 0 to where cost no longer counts, and the least user of each limit. */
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
