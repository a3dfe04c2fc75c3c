package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.trainers.internal.workers.Trial;

/**
 * How well the final choice and the final figures are measured.
 *
 * @param periods about how long each product is simulated
 * @param exact whether policies are evaluated exactly instead
 */
public record Precision(int periods, boolean exact) {

    /** A trial with errors, for a part of the periods. */
    Trial trial(String purpose, int parts) {
        return new Trial(purpose, periods / parts, exact ? Trial.Kind.EXACT : Trial.Kind.ERRORS);
    }
}
