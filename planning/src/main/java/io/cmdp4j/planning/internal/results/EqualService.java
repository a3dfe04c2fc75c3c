package io.cmdp4j.planning.internal.results;

/**
 * What the policies would have cost on the real days at one and the same fill rate.
 *
 * @param fillRate that fill rate, over all series
 * @param scores the figures there; a baseline that cannot be brought to it is left out
 */
public record EqualService(double fillRate, Scores scores) {}
