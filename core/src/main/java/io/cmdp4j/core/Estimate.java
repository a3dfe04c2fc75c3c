package io.cmdp4j.core;

import io.cmdp4j.core.internal.Words;

/**
 * A figure and its uncertainty.
 *
 * @param mean the estimate
 * @param ci95 the half-width of its 95% confidence interval; 0 where the figure is exact
 */
public record Estimate(double mean, double ci95) {
    @Override
    public String toString() {
        return ci95 == 0 ? Words.rounded(mean, 7) : Words.withError(mean, ci95);
    }
}
