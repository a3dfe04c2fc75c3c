package io.cmdp4j.core;

import io.cmdp4j.core.internal.Words;

/**
 * How a measure's values over time become one figure per period: the long-run average, or (1 − γ)·Σ γᵗ·value from the
 * start state.
 */
public final class Criterion {
    private static final Criterion AVERAGE = new Criterion(1);

    private final double discount;

    private Criterion(double discount) {
        this.discount = discount;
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
        return new Criterion(discount);
    }

    /** Whether this is the long-run average. */
    public boolean isAverage() {
        return discount == 1;
    }

    /** The discount γ; 1 for the long-run average. */
    public double discount() {
        return discount;
    }

    @Override
    public String toString() {
        return isAverage() ? "long-run average" : "discount " + discount;
    }
}
