package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Fixed points by repeated sweeps, for both criteria. They converge as fast as the chain forgets its start, however
 * near the discount is to 1. Later sweeps are damped, so that they converge on periodic chains too.
 *
 * @param discount γ, or 1
 * @param cycle the periods that a sweep covers
 * @param tolerance the relative error at which to stop
 * @param most the sweeps after which to give up
 */
record FixedPointSweeps(double discount, int cycle, double tolerance, int most) {
    private static final int UNDAMPED = 25;
    private static final double DAMPED_SHARE = 0.75;

    /** Computes the result of one sweep from its source. */
    interface Operator {
        void apply(double[] source, double[] result);
    }

    /**
     * Iterates values, in place and relative to state 0's, until all change by about the same.
     *
     * @return a lower bound on the cost per period from state 0, within the tolerance of it; nothing if there is none
     */
    OptionalDouble values(Operator operator, double[] values) {
        double[] result = new double[values.length];
        double firstSpan = 0;
        for (int sweep = 0; sweep < most; sweep++) {
            operator.apply(values, result);
            double start = result[0];
            double shift = values[0] + share(sweep) * (start - values[0]);
            double least = Double.POSITIVE_INFINITY;
            double largest = Double.NEGATIVE_INFINITY;
            double size = 0;
            for (int state = 0; state < values.length; state++) {
                double change = result[state] - values[state];
                least = change < least ? change : least;
                largest = change > largest ? change : largest;
                values[state] += share(sweep) * change - shift;
                size = Math.abs(values[state]) > size ? Math.abs(values[state]) : size;
            }
            firstSpan = sweep == 0 ? largest - least : firstSpan;
            // The bounds of MacQueen and Odoni, which hold whatever the values were.
            double lower = (1 - discount) * start + Math.pow(discount, cycle) * least / periods();
            if ((largest - least) / periods()
                    <= tolerance * Math.max(Math.abs(lower), 1e-3 * firstSpan) + 1e-14 * size) {
                return OptionalDouble.of(lower);
            }
        }
        return OptionalDouble.empty();
    }

    /** The weight of each state at the beginning of a cycle, from state 0. It was the source of the last sweep. */
    Optional<double[]> masses(Operator operator, int states) {
        double[] mass = new double[states];
        double[] result = new double[states];
        double staying = Math.pow(discount, cycle);
        mass[0] = 1;
        for (int sweep = 0; sweep < most; sweep++) {
            operator.apply(mass, result);
            double moved = 0;
            for (int state = 0; state < states; state++) {
                result[state] = staying * result[state] + (state == 0 ? 1 - staying : 0) - mass[state];
                moved += Math.abs(result[state]);
            }
            if (moved <= tolerance) {
                return Optional.of(mass);
            }
            Vectors.addScaled(mass, share(sweep), result);
        }
        return Optional.empty();
    }

    /** Σ γᵖ over a cycle. */
    double periods() {
        return discount == 1 ? cycle : (1 - Math.pow(discount, cycle)) / (1 - discount);
    }

    static OutOfReachException unsettled(String name, double states) {
        return new OutOfReachException("the values of " + name
                + " do not settle. It has several recurrent classes (it is multichain) or mixes very slowly, and its "
                + Words.count((long) states, "state") + " are too many to solve that directly; a discount would help");
    }

    private static double share(int sweep) {
        return sweep < UNDAMPED ? 1 : DAMPED_SHARE;
    }
}
