package io.cmdp4j.forecast.internal;

/**
 * What an event was found to do to demand, over all series.
 *
 * @param event its name
 * @param days on how many open days it was seen
 * @param before the factor on the day before it
 * @param during that on its own days
 * @param after that on the day after
 */
public record EventEffect(String event, int days, double before, double during, double after) {}
