package io.cmdp4j.core;

import io.cmdp4j.core.internal.Words;

/**
 * How a measure's values over time become one figure: the long-run average per period, (1 − γ)·Σ γᵗ·value from the
 * start state, or the expected sum over an episode.
 */
public final class Criterion {
    /** Job key {@code time_limit}. */
    public static final Key<Integer> TIME_LIMIT = Key.integer(
            "time_limit", "Figures and limits are sums over an episode of at most so many periods.", 1, 1_000_000);

    private static final Criterion AVERAGE = new Criterion(1, 0);

    private final double discount;
    private final int timeLimit;

    private Criterion(double discount, int timeLimit) {
        this.discount = discount;
        this.timeLimit = timeLimit;
    }

    /** The long-run average per period. */
    public static Criterion average() {
        return AVERAGE;
    }

    /** The discounted mean from the start state, for a discount γ strictly between 0 and 1. */
    public static Criterion discounted(double discount) {
        if (!(discount > 0 && discount < 1)) {
            throw new InvalidInputException("discount is " + Words.number(discount)
                    + ", but must be above 0 and below 1. Leave it out for the long-run average.");
        }
        return new Criterion(discount, 0);
    }

    /**
     * The expected sum over an episode, which ends in a final state or after so many periods. A measure that is 1 on a
     * failure then gives the chance of failing. The problem gains the measure {@code episode_length}. Its states gain a
     * last number, {@code episode_period}, which only the tables of the exact methods need.
     */
    public static Criterion episodes(int timeLimit) {
        return new Criterion(1, TIME_LIMIT.read(timeLimit));
    }

    /** Whether this is the long-run average. */
    public boolean isAverage() {
        return discount == 1 && !isEpisodic();
    }

    /** Whether this is the sum over an episode. */
    public boolean isEpisodic() {
        return timeLimit > 0;
    }

    /** The most periods of an episode; 0 under the other criteria. */
    public int timeLimit() {
        return timeLimit;
    }

    /** The discount γ; 1 for the long-run average and for episodes. */
    public double discount() {
        return discount;
    }

    @Override
    public String toString() {
        return isEpisodic()
                ? "at most " + Words.count(timeLimit, "period")
                : isAverage() ? "long-run average" : "discount " + discount;
    }
}
