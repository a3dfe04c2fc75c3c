package io.cmdp4j.trainers.internal;

import java.util.List;

/** The dual side of the loop: a price λ ≥ 0 for each limit. */
public interface Prices {
    /** The current prices, in a new array. */
    double[] values();

    /** Moves each price along its limit's excess, the paper's (18). */
    void step(Step step, double[] excess, List<Reading> readings);
}
