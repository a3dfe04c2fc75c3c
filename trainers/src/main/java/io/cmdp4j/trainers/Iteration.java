package io.cmdp4j.trainers;

import java.util.List;

/**
 * How the policy of one round of training did. A sampling learner's figures are rough estimates.
 *
 * @param number the round, counted from 1
 * @param total the number of rounds now planned
 * @param objective the measure that is optimised
 * @param values the value of each constraint's measure
 * @param prices each constraint's price in this round
 */
public record Iteration(int number, int total, double objective, List<Double> values, List<Double> prices) {
    /** Copies the lists. */
    public Iteration {
        values = List.copyOf(values);
        prices = List.copyOf(prices);
    }
}
