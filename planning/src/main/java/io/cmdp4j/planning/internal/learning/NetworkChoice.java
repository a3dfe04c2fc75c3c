package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.policy.LevelRange;
import io.cmdp4j.planning.internal.policy.OrderNetwork;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.policy.RuleSet;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.trainers.Training;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Decides where the network takes over from the tuned rule, on days that neither was fitted on. */
final class NetworkChoice {
    private static final int SCENARIOS = 6;

    /** The network must win by so many of the simulation's errors, and by this share for the luck of the days. */
    private static final double STANDARD_ERRORS = 1;

    private static final double LEAST_SAVING = 0.002;

    /** The network is trusted at levels this factor beyond those that it was trained on. */
    private static final double LEVEL_SLACK = 1.3;

    private NetworkChoice() {}

    /** Whether the network costs a series clearly less than its rule, at the usual prices and at half and double. */
    static boolean beatsRule(
            Assortment assortment,
            OrderingPolicy rules,
            OrderNetwork network,
            HistorySplit history,
            int series,
            Settings settings) {
        Optional<TrainingDays> days = history.choosing(series);
        if (days.isEmpty()) {
            return false;
        }
        List<double[]> ladder =
                RuleSetTuner.ladder(assortment, rules.prices(), series, 1, 1).toList();
        RuleSet ruleSet = rules.ruleSets().get(series);
        OrderingPolicy.Orderer learned = network.orderers().apply(ruleSet);
        double[] savings = Vectors.of(SCENARIOS, index -> {
            double[] costs = ladder.get(index % ladder.size());
            RandomStream random =
                    RandomStream.of(settings.get(Training.SEED), "choosing", assortment.name(series), index);
            Scenario scenario = new Scenario(days.get(), RuleSetTuner.scenarioDays(assortment, settings), random);
            double[] rule = ruleSet.rules().get(ruleSet.cheapest(costs));
            double ofRule =
                    Vectors.dot(costs, scenario.play(state -> ruleSet.kind().order(rule, state)));
            double ofNetwork = Vectors.dot(costs, scenario.play(state -> learned.order(state, costs)));
            return (ofRule - ofNetwork) / (Math.abs(ofRule) + Double.MIN_NORMAL);
        });

        return Vectors.mean(savings) > LEAST_SAVING + STANDARD_ERRORS * Sample.standardError(savings);
    }

    /** The levels at which the network may order for a series that it was trained for on these days. */
    static LevelRange levels(TrainingDays days) {
        DoubleSummaryStatistics levels = IntStream.range(0, days.size())
                .mapToDouble(place -> days.outlook(place).level())
                .summaryStatistics();
        return new LevelRange(levels.getMin() / LEVEL_SLACK, levels.getMax() * LEVEL_SLACK);
    }
}
