package io.cmdp4j.core;

/**
 * An environment that can list what may happen, and so can be solved exactly. The solvers explore the states that are
 * reachable from the start, of which there must be finitely many.
 */
public interface FiniteEnvironment extends Environment {

    /** Lists every outcome of an allowed action, with probabilities that sum to 1. A next state may appear twice. */
    void outcomes(double[] state, int action, Outcomes outcomes);

    /** Takes the outcomes of one action in one state. */
    @FunctionalInterface
    interface Outcomes {
        /** Takes one outcome. It keeps neither array, so the caller may use them again. */
        void add(double probability, double[] next, double[] measures);
    }
}
