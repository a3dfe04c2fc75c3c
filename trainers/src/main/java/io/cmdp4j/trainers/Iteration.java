package io.cmdp4j.trainers;

import java.util.List;
import java.util.OptionalDouble;

/**
 * How the policy of one round of training did. A sampling learner's figures are rough estimates.
 *
 * @param number the round, counted from 1
 * @param total the number of rounds now planned
 * @param objective the measure that is optimised; under episodes, its sum over one
 * @param values the value of each constraint's measure
 * @param prices each constraint's price in this round
 * @param episodeLength under episodes, their mean number of periods
 * @param steps the periods of each product that training has played so far; 0 where it does not count them
 */
public record Iteration(
        int number,
        int total,
        double objective,
        List<Double> values,
        List<Double> prices,
        OptionalDouble episodeLength,
        long steps) {
    /** Copies the lists. */
    public Iteration {
        values = List.copyOf(values);
        prices = List.copyOf(prices);
    }

    /** A round whose steps are not counted. */
    public Iteration(
            int number,
            int total,
            double objective,
            List<Double> values,
            List<Double> prices,
            OptionalDouble episodeLength) {
        this(number, total, objective, values, prices, episodeLength, 0);
    }

    /** A round under a criterion that has no episodes. */
    public Iteration(int number, int total, double objective, List<Double> values, List<Double> prices) {
        this(number, total, objective, values, prices, OptionalDouble.empty());
    }
}
