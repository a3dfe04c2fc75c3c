package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.internal.Vectors;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** LSTD's normal equations (Algorithm 3), on ND4J. No other class touches it, so it loads only when they are solved. */
final class NormalEquations {
    /**
     * Added to the diagonal, relative to each term's mean square. A term that is constant or repeats others then gets
     * no weight.
     */
    private static final double RIDGE = 1e-6;

    static {
        // Sums in a fixed order, so that the result does not depend on the number of cores.
        Nd4j.getEnvironment().setMaxThreads(1);
        Nd4j.factory().blas().setMaxThreads(1);
    }

    private NormalEquations() {}

    /**
     * Solves (Φᵀ·D + ridge)·θ = Φᵀ·C. Each array has a row for each sample.
     *
     * @param terms Φ: 1, and then the basis of the state
     * @param differences D: 1, and then that basis less γ times the next state's. The 1 stands for the cost per period
     * @param costs C: each measure
     * @return θ, with a row for each column of Φ and a column for each measure
     */
    static synchronized double[][] solve(double[] terms, double[] differences, double[] costs, int samples) {
        int size = terms.length / samples;
        double[] ridge = Vectors.of(size, term -> 1e-3 * RIDGE * samples);
        for (int i = 0; i < terms.length; i++) {
            ridge[i % size] += RIDGE * terms[i] * terms[i];
        }
        try (INDArray basis = matrix(terms, samples);
                INDArray steps = matrix(differences, samples);
                INDArray measures = matrix(costs, samples);
                INDArray left = Nd4j.gemm(basis, steps, false, true);
                INDArray right = Nd4j.gemm(basis, measures, false, true)) {
            for (int term = 1; term < size; term++) {
                left.putScalar(term, term, left.getDouble(term, term) + ridge[term]);
            }
            try (INDArray square = left.dup('c');
                    INDArray sides = right.dup('c');
                    INDArray solution = Nd4j.linalg().solve(square, sides, false)) {
                return solution.toDoubleMatrix();
            }
        }
    }

    /** Rows in Java's order are the columns of a matrix in BLAS's, so this is the transpose at no cost. */
    private static INDArray matrix(double[] rows, int samples) {
        long columns = rows.length / samples;
        return Nd4j.create(rows, new long[] {columns, samples}, new long[] {1, columns}, 'f', DataType.DOUBLE);
    }
}
