package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.policy.RuleKind;
import io.cmdp4j.planning.internal.policy.RuleSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The search for one series' {@link RuleSet}. Every rule is played on the same scenario, and only once. */
final class RuleSetSearch {
    private static final List<Double> STRIDES = List.of(0.5, 0.25, 0.125);

    /** A move must save this share, or the search would chase the scenario's luck. */
    private static final double LEAST_GAIN = 0.001;

    private static final int MOST_MOVES = 200;
    private static final int RESTARTS = 4;

    /** Rules that are a little more or less generous than a tuned one fill the gap to the next. */
    private static final List<Double> SHIFTS = List.of(1 / 32.0, 1 / 16.0, 3 / 32.0, 0.125, 0.1875, 0.25, 0.5, 1.0);

    private final RuleKind kind;
    private final RuleMoves moves;
    private final Scenario scenario;
    private final boolean batches;
    private final Map<List<Double>, double[]> tried = new LinkedHashMap<>();

    /** A search that has tried its starts. If it {@code batches}, it may pay to order on fewer days. */
    RuleSetSearch(RuleKind kind, TrainingDays days, boolean batches, Scenario scenario) {
        this.kind = kind;
        this.scenario = scenario;
        this.batches = batches;
        moves = kind == RuleKind.STANDING_ORDER
                ? new StandingOrderMoves(days)
                : new ForecastRuleMoves(days.model, batches);
        moves.starts().forEach(this::quantities);
    }

    /** Searches from many starts. Small moves do not lead between patterns of ordering days, so all are tried. */
    void explore(double[] costs) {
        for (int weekdays = 1; batches && weekdays < 1 << 7; weekdays++) {
            quantities(moves.orderingOn(weekdays, 0.5));
            quantities(moves.orderingOn(weekdays, 1.5));
        }
        best(costs, batches ? RESTARTS : 1).forEach(start -> descend(start, costs, STRIDES.subList(0, 1)));
        refine(costs);
    }

    /** Searches from the best rule so far. */
    void refine(double[] costs) {
        double[] tuned = descend(best(costs, 1).get(0), costs, STRIDES);
        for (double shift : SHIFTS) {
            quantities(moves.shifted(tuned, shift));
            quantities(moves.shifted(tuned, -shift));
        }
    }

    /** All rules that have been tried. */
    RuleSet all() {
        return new RuleSet(kind, tried.keySet().stream().map(Vectors::unboxed).toList(), List.copyOf(tried.values()));
    }

    /** Those that are the best at any of these costs. */
    RuleSet bestAt(Stream<double[]> costs) {
        RuleSet all = all();
        List<Integer> kept = costs.map(all::cheapest).distinct().toList();
        return new RuleSet(
                kind,
                kept.stream().map(all.rules()::get).toList(),
                kept.stream().map(all.quantities()::get).toList());
    }

    private List<double[]> best(double[] costs, int count) {
        return tried.entrySet().stream()
                .sorted(Comparator.comparingDouble(rule -> Vectors.dot(costs, rule.getValue())))
                .limit(count)
                .map(rule -> Vectors.unboxed(rule.getKey()))
                .toList();
    }

    private double[] descend(double[] start, double[] costs, List<Double> strides) {
        double[] current = start;
        double least = Vectors.dot(costs, quantities(current));
        for (double stride : strides) {
            List<double[]> near = moves.neighbours(current, stride);
            for (int move = 0, failures = 0, made = 0; failures < near.size() && made < MOST_MOVES; ) {
                double[] trial = near.get(move % near.size());
                double cost = Vectors.dot(costs, quantities(trial));
                if (cost < least - LEAST_GAIN * Math.abs(least)) {
                    current = trial;
                    least = cost;
                    near = moves.neighbours(current, stride);
                    failures = 0;
                    made++;
                } else {
                    move++;
                    failures++;
                }
            }
        }
        return current;
    }

    private double[] quantities(double[] rule) {
        return tried.computeIfAbsent(Vectors.boxed(rule), key -> scenario.play(state -> kind.order(rule, state)));
    }
}
