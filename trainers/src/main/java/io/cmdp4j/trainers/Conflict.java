package io.cmdp4j.trainers;

import io.cmdp4j.core.Constraint;
import java.util.OptionalDouble;

/**
 * One of the limits that no policy can keep together.
 *
 * @param limit the limit
 * @param bestAlone the best value that its measure can reach if no other limit counts
 * @param bestWithOthers the best while all other limits are kept; empty if those cannot be
 */
public record Conflict(Constraint limit, double bestAlone, OptionalDouble bestWithOthers) {}
