package io.cmdp4j.trainers.internal.learner;

/** Where the figures come from by which policies are chosen. */
public enum Source {
    /** They are computed. */
    EXACT,
    /** Fresh random numbers are to be had at will. */
    SIMULATION,
    /** Steps are so dear that options are measured only once, and a choice only until it will do. */
    COSTLY_SIMULATION,
    /** A log's rows, of which some are for training and choosing, and the others are held out for tests and figures. */
    LOG
}
