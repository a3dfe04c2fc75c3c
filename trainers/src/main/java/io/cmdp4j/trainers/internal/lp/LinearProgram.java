package io.cmdp4j.trainers.internal.lp;

import io.cmdp4j.core.internal.Vectors;
import java.util.Optional;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/** Minimises c·x subject to A·x = b and x ≥ 0, with ojAlgo's simplex. Callers scale their rows to about 1. */
public final class LinearProgram {
    static {
        System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
    }

    private static final double TOLERANCE = 1e-8;

    private final double[] costs;
    private final double[][] rows;
    private final double[] rightSides;

    /** A basic optimal solution. */
    public static final class Solution {
        private final double[] values;
        private final double[] dualsByGroup;

        private Solution(double[] values, double[] dualsByGroup) {
            this.values = values;
            this.dualsByGroup = dualsByGroup;
        }

        /** The value of a variable. */
        public double value(int variable) {
            return Math.max(0, values[variable]);
        }

        /** How fast the optimum falls as a row's right side rises. */
        public double price(int row) {
            return dualsByGroup[row];
        }
    }

    /** A programme of zeros. */
    public LinearProgram(int rowCount, int variables) {
        costs = new double[variables];
        rows = new double[rowCount][variables];
        rightSides = new double[rowCount];
    }

    /** Sets an entry of c. */
    public void setCost(int variable, double cost) {
        costs[variable] = cost;
    }

    /** Adds to an entry of A. */
    public void add(int row, int variable, double coefficient) {
        rows[row][variable] += coefficient;
    }

    /** Sets an entry of b. */
    public void setRightSide(int row, double value) {
        rightSides[row] = value;
    }

    /** The solution, or nothing if there is no feasible point. The programme must be bounded. */
    public Optional<Solution> solve() {
        LinearSolver.Builder builder = LinearSolver.newBuilder(costs);
        R064Store left = R064Store.FACTORY.make(rows.length, costs.length);
        R064Store right = R064Store.FACTORY.make(rows.length, 1);
        for (int row = 0; row < rows.length; row++) {
            right.set(row, 0, sign(row) * rightSides[row]);
            for (int variable = 0; variable < costs.length; variable++) {
                left.set(row, variable, sign(row) * rows[row][variable]);
            }
        }
        // The simplex method can cycle on a degenerate programme.
        Optimisation.Options options = new Optimisation.Options();
        options.iterations_abort = 1000 + 20 * (rows.length + costs.length);
        Optimisation.Result result =
                builder.equalities(left, right).build(options).solve();
        if (!result.getState().isOptimal()) {
            return Optional.empty();
        }
        double[] values = Vectors.of(costs.length, result::doubleValue);
        double[] dualsByGroup = result.getMultipliers().orElseThrow().toRawCopy1D();
        for (int row = 0; row < rows.length; row++) {
            if (Math.abs(Vectors.dot(rows[row], values) - rightSides[row]) > TOLERANCE) {
                return Optional.empty();
            }
            dualsByGroup[row] *= sign(row);
        }
        return Optional.of(new Solution(values, dualsByGroup));
    }

    /** The solver wants no negative right side. */
    private int sign(int row) {
        return rightSides[row] < 0 ? -1 : 1;
    }
}
