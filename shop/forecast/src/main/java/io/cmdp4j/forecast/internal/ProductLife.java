package io.cmdp4j.forecast.internal;

import java.io.Serializable;
import java.util.List;

/**
 * When a series is on sale, as far as the planner has said.
 *
 * @param firstDay the day from which it is expected to sell, until it has
 * @param expected what it is expected to sell then, on each weekday; nothing if that is not known
 * @param lastDay the last day on which it sells
 */
public record ProductLife(int firstDay, List<Double> expected, int lastDay) implements Serializable {
    /** That of a series of which nothing is said. */
    public static final ProductLife UNKNOWN = new ProductLife(0, List.of(), Integer.MAX_VALUE);
}
