package io.cmdp4j.core.internal;

import java.util.BitSet;

/**
 * An environment with numbered states, as value iteration needs it. A sweep covers one cycle: a week where demand has
 * weekdays, else a period. Values and masses are those at the beginning of a cycle, and state 0 is the start. Actions
 * are known for every period of the cycle: that of state s in period p is at p·states + s.
 */
public interface FiniteModel {

    /** The number of states in each period of the cycle. */
    int states();

    /** The periods in a cycle. */
    int cycle();

    /** The state at a place in an array of actions. */
    double[] state(int place);

    /** Bellman's operator over a cycle, for the cost Σ weight·measure. Writes the new values and the best actions. */
    void improve(double[] weights, double discount, double[] values, double[] result, int[] actions);

    /** Moves a distribution on by a cycle, marks the places that it passes, and returns Σ γᵖ·measures of period p. */
    double[] advance(int[] actions, double discount, double[] mass, double[] result, BitSet passed);
}
