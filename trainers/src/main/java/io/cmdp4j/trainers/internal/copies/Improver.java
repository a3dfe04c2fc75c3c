package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.nn.internal.ControlPolicy;

/** A way to improve a policy from the periods that it plays in a simulator's copies. */
interface Improver {
    /** A copy of the policy as it is now. */
    ControlPolicy current();

    /** Whether it began from a rule or an earlier policy, which is then worth keeping. */
    boolean isGuided();

    /** Prepares the first round of a training that is not resumed. */
    void begin();

    /**
     * Plays so many periods in each copy, and improves the policy under the cost with these weights.
     *
     * @param pace the share of a full step that is taken, which falls toward the end
     * @param least the least deviation of a continuous control
     */
    void round(Collector collector, int index, int periods, double[] weights, double pace, double least);

    /** What it runs on. */
    String description();

    void persist(CheckpointStore store);
}
