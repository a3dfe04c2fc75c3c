package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.internal.Vectors;
import java.util.stream.IntStream;

/**
 * A Markov chain, factorised by eliminating one state after another as Grassmann, Taksar and Heyman do. Nothing is ever
 * subtracted, so the tiniest probabilities stay accurate, and periods do not matter. Under the long-run average one
 * state of each recurrent class is left over, its root, so several classes are no special case either.
 */
final class StateElimination {
    /** The most states whose matrix is worth holding. */
    static final int MOST_STATES =
            (int) Math.min(4000, Math.sqrt(Runtime.getRuntime().maxMemory() / 64.0));

    private static final double SLOWEST_RATE = 1e-280;

    private final double[][] moves;
    /** The eliminated states in their order, then the roots. */
    private final int[] order;
    /** By state, when it was eliminated: its chance to stop, or to move to a later state. */
    private final double[] leaving;
    /** By state: the expected periods until the chain is next in it or in a later state. */
    private final double[] periods;

    private int eliminated;

    /** Takes over the matrix of γ·P. */
    StateElimination(double[][] moves, double discount) {
        this.moves = moves;
        order = IntStream.range(0, moves.length)
                .map(state -> moves.length - 1 - state)
                .toArray();
        leaving = new double[moves.length];
        periods = Vectors.of(moves.length, state -> 1);
        double[] stopping = Vectors.of(moves.length, state -> 1 - discount);
        int[] reached = new int[moves.length];
        // States that are left slowly go last. A root is then a likely state, and values relative to it stay small.
        for (double rate = 1e-3;
                rate > SLOWEST_RATE && eliminated < order.length;
                rate *= rate < 1e-20 ? 1e-20 : 1e-3) {
            for (int place = eliminated; place < order.length; place++) {
                tryToEliminate(place, rate, stopping, reached);
            }
        }
    }

    private void tryToEliminate(int place, double rate, double[] stopping, int[] reached) {
        int state = order[place];
        double[] row = moves[state];
        int count = 0;
        leaving[state] = stopping[state];
        for (int later = eliminated; later < order.length; later++) {
            if (later != place && row[order[later]] > 0) {
                reached[count++] = order[later];
                leaving[state] += row[order[later]];
            }
        }
        if (leaving[state] < rate * periods[state]) {
            return;
        }
        order[place] = order[eliminated];
        order[eliminated++] = state;
        for (int later = eliminated; later < order.length; later++) {
            double[] other = moves[order[later]];
            double share = other[state] / leaving[state];
            if (share > 0) {
                stopping[order[later]] += share * stopping[state];
                periods[order[later]] += share * periods[state];
                for (int i = 0; i < count; i++) {
                    other[reached[i]] += share * row[reached[i]];
                }
            }
        }
    }

    /** Each state's long-run average cost; 0 under a discount. */
    double[] gains(double[] costs) {
        double[] perCycle = folded(costs);
        double[] gains = new double[order.length];
        for (int place = eliminated; place < order.length; place++) {
            gains[order[place]] = perCycle[order[place]] / periods[order[place]];
        }
        return unfolded(new double[order.length], gains);
    }

    /** The solution of x = costs + γP·x that is 0 at the roots. Under the average, the costs' gains must be 0. */
    double[] values(double[] costs) {
        return unfolded(folded(costs), new double[order.length]);
    }

    /** The weight of each state from state 0: (1 − γ)·Σ γᵗ·P(state at t), or its limit as γ goes to 1. */
    double[] occupation(double discount) {
        double[] entering = new double[order.length];
        entering[0] = 1;
        for (int place = 0; place < eliminated; place++) {
            int state = order[place];
            for (int later = place + 1; later < order.length && entering[state] > 0; later++) {
                entering[order[later]] += entering[state] * moves[state][order[later]] / leaving[state];
            }
        }
        double[] mass = new double[order.length];
        for (int place = order.length - 1; place >= 0; place--) {
            int state = order[place];
            double inflow = (1 - discount) * entering[state];
            for (int later = place + 1; later < order.length; later++) {
                inflow += mass[order[later]] * moves[order[later]][state];
            }
            mass[state] = place < eliminated ? inflow / leaving[state] : entering[state] / periods[state];
        }
        return mass;
    }

    private double[] folded(double[] costs) {
        double[] folded = costs.clone();
        for (int place = 1; place < order.length; place++) {
            double[] row = moves[order[place]];
            for (int earlier = 0; earlier < Math.min(place, eliminated); earlier++) {
                int state = order[earlier];
                folded[order[place]] += row[state] > 0 ? row[state] * folded[state] / leaving[state] : 0;
            }
        }
        return folded;
    }

    private double[] unfolded(double[] folded, double[] values) {
        for (int place = eliminated - 1; place >= 0; place--) {
            int state = order[place];
            double sum = folded[state];
            for (int later = place + 1; later < order.length; later++) {
                sum += moves[state][order[later]] * values[order[later]];
            }
            values[state] = sum / leaving[state];
        }
        return values;
    }
}
