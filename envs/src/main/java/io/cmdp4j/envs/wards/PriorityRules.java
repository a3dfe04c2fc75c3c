package io.cmdp4j.envs.wards;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The {@link PriorityRule}s over all thresholds that matter. The parameters are 1 for max-pressure, and the threshold's
 * index.
 */
final class PriorityRules implements RuleFamily {
    private static final int MOST_THRESHOLDS = 24;

    private final List<Integer> kinds;
    private final List<List<Policy>> rules;

    private PriorityRules(List<Integer> kinds, List<List<Policy>> rules) {
        this.kinds = kinds;
        this.rules = rules;
    }

    static List<Baseline> baselines(Wards wards) {
        List<Double> thresholds = thresholds(wards.parameters());
        List<List<Policy>> rules = List.of(
                thresholds.stream().map(wards::cMuRule).toList(),
                thresholds.stream().map(wards::maxPressureRule).toList());
        return List.of(
                new Baseline("c-mu", false, List.of(new PriorityRules(List.of(0), rules))),
                new Baseline("max-pressure", false, List.of(new PriorityRules(List.of(1), rules))),
                new Baseline("rule-mixture", false, List.of(new PriorityRules(List.of(0, 1), rules))));
    }

    /** The smallest sums of overflow costs, and then ever longer steps up to one that forbids nothing. */
    private static List<Double> thresholds(Settings parameters) {
        List<Double> costs = parameters.get(Wards.OVERFLOW_COSTS).stream()
                .flatMap(List::stream)
                .filter(cost -> cost > 0)
                .distinct()
                .toList();
        double most = costs.stream().reduce(0.0, Math::max)
                * parameters.get(Wards.BEDS).stream()
                        .mapToInt(Integer::intValue)
                        .sum();
        TreeSet<Double> open = new TreeSet<>(List.of(0.0));
        List<Double> thresholds = new ArrayList<>();
        while (!open.isEmpty() && open.first() < most && thresholds.size() < MOST_THRESHOLDS / 2) {
            double next = open.first();
            thresholds.add(next);
            costs.forEach(cost -> open.add(next + cost));
            open.headSet(next * (1 + 1e-9), true).clear();
        }
        for (double next = open.isEmpty() ? most : open.first();
                next < most && thresholds.size() < 2 * MOST_THRESHOLDS;
                next *= 1.3) {
            thresholds.add(next);
        }
        thresholds.add(most);
        return thresholds;
    }

    @Override
    public Policy rule(List<Integer> parameters) {
        return rules.get(parameters.get(0)).get(parameters.get(1));
    }

    @Override
    public List<List<Integer>> starts() {
        return kinds.stream()
                .flatMap(kind ->
                        IntStream.range(0, rules.get(kind).size()).mapToObj(threshold -> List.of(kind, threshold)))
                .toList();
    }
}
