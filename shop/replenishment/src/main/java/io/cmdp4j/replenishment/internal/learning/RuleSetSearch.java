package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The search for one series' {@link RuleSet}. Every rule is played on the same scenario, and only once. */
final class RuleSetSearch {
    private static final List<Double> STRIDES = List.of(0.5, 0.25, 0.125);

    /** A move must save this share, or the search would chase the scenario's luck. */
    private static final double LEAST_GAIN = 0.001;

    private static final int MOST_MOVES = 200;

    /**
     * With fewer weeks than these, a weekday's own safety stock would be fitted to the rounding of its few forecasts.
     */
    private static final int FEWEST_WEEKS = 4;

    /** So many rules get a full look after a brief one, and from so many of those a search starts. */
    private static final int SHORTLIST = 16;

    private static final int RESTARTS = 4;

    /** Rules that are a little more or less generous than a tuned one fill the gap to the next. */
    private static final List<Double> SHIFTS = List.of(1 / 32.0, 1 / 16.0, 3 / 32.0, 0.125, 0.1875, 0.25, 0.5, 1.0);

    private static final List<Double> FEW_SHIFTS = List.of(0.125, 0.25);

    private final RuleKind kind;
    private final RuleMoves moves;
    private final Scenario scenario;
    private final boolean batches;
    private final boolean thorough;
    private final boolean hurried;
    private final boolean tunesWeekdays;

    /** A bit for each weekday that a pattern of ordering days may have. */
    private final int orderDays;

    private final Map<Rule, double[]> tried = new LinkedHashMap<>();
    private final Map<Rule, double[]> glanced = new HashMap<>();

    /** A rule's parameters as a key. */
    @SuppressWarnings("ArrayRecordComponent") // It compares the contents.
    private record Rule(double[] parameters) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Rule rule && Arrays.equals(parameters, rule.parameters);
        }

        /** Round numbers differ in few bits, which the usual hash of an array lets cancel. */
        @Override
        public int hashCode() {
            long hash = 0;
            for (double parameter : parameters) {
                hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(parameter), 29) * 0x9E3779B97F4A7C15L;
            }
            return Long.hashCode(hash);
        }
    }

    /** If the series {@code batches}, it may pay to order on fewer days. */
    RuleSetSearch(RuleKind kind, TrainingDays days, boolean batches, Scenario scenario, TuningEffort effort) {
        this.kind = kind;
        this.scenario = scenario;
        this.batches = batches;
        thorough = effort.thorough();
        hurried = effort.hurried();
        tunesWeekdays = days.hasWeekdays && (days.size() >= 7 * FEWEST_WEEKS || kind == RuleKind.STANDING_ORDER);
        orderDays = days.hasWeekdays
                ? days.model.schedule().orderDays().map(day -> 1 << day).sum()
                : 0;
        moves = kind == RuleKind.STANDING_ORDER
                ? new StandingOrderMoves(days)
                : new ForecastRuleMoves(days.model, batches);
    }

    /** The starts, after a brief look. */
    RuleSet screenStarts() {
        return screen(moves.starts());
    }

    /** Goes on from some rules, which are played now if they were only {@code screened}. */
    void resume(RuleSet known, boolean screened) {
        for (int rule = 0; rule < known.rules().size(); rule++) {
            double[] parameters = known.rules().get(rule);
            tried.put(
                    new Rule(parameters),
                    screened
                            ? scenario.play(kind, parameters)
                            : known.quantities().get(rule));
        }
    }

    /** Searches from many starts. Small moves do not lead between patterns of ordering days, so all are looked at. */
    void explore(double[] costs) {
        if (batches) {
            List<double[]> starts = new ArrayList<>(moves.starts());
            for (int weekdays = orderDays; weekdays > 0; weekdays = (weekdays - 1) & orderDays) {
                starts.add(moves.orderingOn(weekdays, 0.5));
                starts.add(moves.orderingOn(weekdays, 1.5));
            }
            best(screen(starts), costs, thorough ? 3 * SHORTLIST : SHORTLIST).forEach(this::quantities);
        }
        best(all(), costs, batches ? (hurried ? RESTARTS / 2 : RESTARTS) : 1)
                .forEach(start -> descend(start, costs, STRIDES.subList(0, 1), thorough));
        if (thorough) {
            refine(costs, 0);
        }
    }

    /**
     * Searches from the best rule so far, at prices so many factors of 2 from the usual ones. Those far off are seldom
     * used.
     */
    void refine(double[] costs, int rung) {
        boolean far = !thorough && rung > 1;
        double[] tuned = descend(
                best(all(), costs, 1).get(0), costs, far ? STRIDES.subList(0, 1) : STRIDES, thorough || rung == 0);
        for (double shift : thorough ? SHIFTS : far ? FEW_SHIFTS.subList(1, 2) : FEW_SHIFTS) {
            quantities(moves.shifted(tuned, shift));
            quantities(moves.shifted(tuned, -shift));
        }
    }

    /** All rules that have been played in full. */
    RuleSet all() {
        return new RuleSet(kind, tried.keySet().stream().map(Rule::parameters).toList(), List.copyOf(tried.values()));
    }

    private RuleSet screen(List<double[]> rules) {
        return new RuleSet(
                kind,
                rules,
                rules.stream().map(rule -> scenario.playBriefly(kind, rule)).toList());
    }

    private static List<double[]> best(RuleSet among, double[] costs, int count) {
        double[] totals = Vectors.of(
                among.rules().size(),
                rule -> Vectors.dot(costs, among.quantities().get(rule)));
        return IntStream.range(0, totals.length)
                .boxed()
                .sorted(Comparator.comparingDouble(rule -> totals[rule]))
                .limit(count)
                .map(among.rules()::get)
                .toList();
    }

    private double[] descend(double[] start, double[] costs, List<Double> strides, boolean byWeekday) {

        double[] current = start;
        double least = Vectors.dot(costs, quantities(current));
        for (double stride : strides) {
            boolean singly = byWeekday && tunesWeekdays && (!hurried || stride == STRIDES.get(1));
            List<double[]> near = moves.neighbours(current, stride, singly);
            for (int move = 0, failures = 0, made = 0; failures < near.size() && made < MOST_MOVES; ) {
                double[] trial = near.get(move % near.size());
                double cost =
                        hurried && !looksBetter(trial, current, costs) ? least : Vectors.dot(costs, quantities(trial));
                if (cost < least - LEAST_GAIN * Math.abs(least)) {
                    current = trial;
                    least = cost;
                    near = moves.neighbours(current, stride, singly);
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

    private boolean looksBetter(double[] trial, double[] current, double[] costs) {
        ToDoubleFunction<double[]> briefly = rule ->
                Vectors.dot(costs, glanced.computeIfAbsent(new Rule(rule), key -> scenario.playBriefly(kind, rule)));
        double before = briefly.applyAsDouble(current);
        return tried.containsKey(new Rule(trial))
                || briefly.applyAsDouble(trial) < before - LEAST_GAIN * Math.abs(before);
    }

    private double[] quantities(double[] rule) {
        return tried.computeIfAbsent(new Rule(rule), key -> scenario.play(kind, rule));
    }
}
