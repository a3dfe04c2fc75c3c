package io.cmdp4j.nn.internal;

import static io.cmdp4j.nn.internal.VectorKernels.LANES;
import static io.cmdp4j.nn.internal.VectorKernels.SPECIES;

import io.cmdp4j.nn.internal.Kernels.Product;
import jdk.incubator.vector.FloatVector;

/**
 * Tiles of a matrix product that stay in registers. They are written out, since the JIT keeps no array of vectors
 * there. Nothing more fits in: past some size the JIT stops inlining, and puts vectors on the heap.
 */
final class Tiles {
    private Tiles() {}

    /** For rows of a that are contiguous. With a unit step the JIT takes the range checks out of the loop. */
    static void eightByTwoAlongRows(Product p, int row, int column, int depth) {
        float[] a = p.a;
        float[] b = p.panel;
        int stride = p.stride;
        FloatVector left0 = load(p.bias, p.biasFrom + column);
        FloatVector right0 = load(p.bias, p.biasFrom + column + LANES);
        FloatVector left1 = left0;
        FloatVector right1 = right0;
        FloatVector left2 = left0;
        FloatVector right2 = right0;
        FloatVector left3 = left0;
        FloatVector right3 = right0;
        FloatVector left4 = left0;
        FloatVector right4 = right0;
        FloatVector left5 = left0;
        FloatVector right5 = right0;
        FloatVector left6 = left0;
        FloatVector right6 = right0;
        FloatVector left7 = left0;
        FloatVector right7 = right0;
        int aAt = p.aFrom + row * p.aRowStep;
        int step = p.aRowStep;
        int bAt = p.panelFrom;
        int panelStep = p.panelStep;
        for (int k = 0; k < depth; k++, bAt += panelStep) {
            FloatVector left = load(b, bAt);
            FloatVector right = load(b, bAt + LANES);
            FloatVector factor = FloatVector.broadcast(SPECIES, a[aAt + k]);
            left0 = left.fma(factor, left0);
            right0 = right.fma(factor, right0);
            factor = FloatVector.broadcast(SPECIES, a[aAt + step + k]);
            left1 = left.fma(factor, left1);
            right1 = right.fma(factor, right1);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 2 * step + k]);
            left2 = left.fma(factor, left2);
            right2 = right.fma(factor, right2);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 3 * step + k]);
            left3 = left.fma(factor, left3);
            right3 = right.fma(factor, right3);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 4 * step + k]);
            left4 = left.fma(factor, left4);
            right4 = right.fma(factor, right4);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 5 * step + k]);
            left5 = left.fma(factor, left5);
            right5 = right.fma(factor, right5);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 6 * step + k]);
            left6 = left.fma(factor, left6);
            right6 = right.fma(factor, right6);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 7 * step + k]);
            left7 = left.fma(factor, left7);
            right7 = right.fma(factor, right7);
        }
        int to = p.cFrom + row * stride + column;
        left0.intoArray(p.c, to);
        right0.intoArray(p.c, to + LANES);
        left1.intoArray(p.c, to + stride);
        right1.intoArray(p.c, to + stride + LANES);
        left2.intoArray(p.c, to + 2 * stride);
        right2.intoArray(p.c, to + 2 * stride + LANES);
        left3.intoArray(p.c, to + 3 * stride);
        right3.intoArray(p.c, to + 3 * stride + LANES);
        left4.intoArray(p.c, to + 4 * stride);
        right4.intoArray(p.c, to + 4 * stride + LANES);
        left5.intoArray(p.c, to + 5 * stride);
        right5.intoArray(p.c, to + 5 * stride + LANES);
        left6.intoArray(p.c, to + 6 * stride);
        right6.intoArray(p.c, to + 6 * stride + LANES);
        left7.intoArray(p.c, to + 7 * stride);
        right7.intoArray(p.c, to + 7 * stride + LANES);
    }

    /** For a transposed a, as in a gradient. With fixed offsets the JIT merges the range checks. */
    static void eightByTwoDownColumns(Product p, int row, int column, int depth) {
        float[] a = p.a;
        float[] b = p.panel;
        int stride = p.stride;
        FloatVector left0 = load(p.bias, p.biasFrom + column);
        FloatVector right0 = load(p.bias, p.biasFrom + column + LANES);
        FloatVector left1 = left0;
        FloatVector right1 = right0;
        FloatVector left2 = left0;
        FloatVector right2 = right0;
        FloatVector left3 = left0;
        FloatVector right3 = right0;
        FloatVector left4 = left0;
        FloatVector right4 = right0;
        FloatVector left5 = left0;
        FloatVector right5 = right0;
        FloatVector left6 = left0;
        FloatVector right6 = right0;
        FloatVector left7 = left0;
        FloatVector right7 = right0;
        int aAt = p.aFrom + row;
        int depthStep = p.aDepthStep;
        int bAt = p.panelFrom;
        int panelStep = p.panelStep;
        for (int k = 0; k < depth; k++, aAt += depthStep, bAt += panelStep) {
            FloatVector left = load(b, bAt);
            FloatVector right = load(b, bAt + LANES);
            FloatVector factor = FloatVector.broadcast(SPECIES, a[aAt]);
            left0 = left.fma(factor, left0);
            right0 = right.fma(factor, right0);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 1]);
            left1 = left.fma(factor, left1);
            right1 = right.fma(factor, right1);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 2]);
            left2 = left.fma(factor, left2);
            right2 = right.fma(factor, right2);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 3]);
            left3 = left.fma(factor, left3);
            right3 = right.fma(factor, right3);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 4]);
            left4 = left.fma(factor, left4);
            right4 = right.fma(factor, right4);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 5]);
            left5 = left.fma(factor, left5);
            right5 = right.fma(factor, right5);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 6]);
            left6 = left.fma(factor, left6);
            right6 = right.fma(factor, right6);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 7]);
            left7 = left.fma(factor, left7);
            right7 = right.fma(factor, right7);
        }
        int to = p.cFrom + row * stride + column;
        left0.intoArray(p.c, to);
        right0.intoArray(p.c, to + LANES);
        left1.intoArray(p.c, to + stride);
        right1.intoArray(p.c, to + stride + LANES);
        left2.intoArray(p.c, to + 2 * stride);
        right2.intoArray(p.c, to + 2 * stride + LANES);
        left3.intoArray(p.c, to + 3 * stride);
        right3.intoArray(p.c, to + 3 * stride + LANES);
        left4.intoArray(p.c, to + 4 * stride);
        right4.intoArray(p.c, to + 4 * stride + LANES);
        left5.intoArray(p.c, to + 5 * stride);
        right5.intoArray(p.c, to + 5 * stride + LANES);
        left6.intoArray(p.c, to + 6 * stride);
        right6.intoArray(p.c, to + 6 * stride + LANES);
        left7.intoArray(p.c, to + 7 * stride);
        right7.intoArray(p.c, to + 7 * stride + LANES);
    }

    /**
     * With 16 registers, four rows of two vectors fit: eight independent sums keep two FMA units busy. Six rows spill.
     */
    static void fourByTwoAlongRows(Product p, int row, int column, int depth) {
        float[] a = p.a;
        float[] b = p.panel;
        int stride = p.stride;
        FloatVector left0 = load(p.bias, p.biasFrom + column);
        FloatVector right0 = load(p.bias, p.biasFrom + column + LANES);
        FloatVector left1 = left0;
        FloatVector right1 = right0;
        FloatVector left2 = left0;
        FloatVector right2 = right0;
        FloatVector left3 = left0;
        FloatVector right3 = right0;
        int step = p.aRowStep;
        int aAt = p.aFrom + row * step;
        int bAt = p.panelFrom;
        int panelStep = p.panelStep;
        for (int k = 0; k < depth; k++, bAt += panelStep) {
            FloatVector left = load(b, bAt);
            FloatVector right = load(b, bAt + LANES);
            FloatVector factor = FloatVector.broadcast(SPECIES, a[aAt + k]);
            left0 = left.fma(factor, left0);
            right0 = right.fma(factor, right0);
            factor = FloatVector.broadcast(SPECIES, a[aAt + step + k]);
            left1 = left.fma(factor, left1);
            right1 = right.fma(factor, right1);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 2 * step + k]);
            left2 = left.fma(factor, left2);
            right2 = right.fma(factor, right2);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 3 * step + k]);
            left3 = left.fma(factor, left3);
            right3 = right.fma(factor, right3);
        }
        int to = p.cFrom + row * stride + column;
        left0.intoArray(p.c, to);
        right0.intoArray(p.c, to + LANES);
        left1.intoArray(p.c, to + stride);
        right1.intoArray(p.c, to + stride + LANES);
        left2.intoArray(p.c, to + 2 * stride);
        right2.intoArray(p.c, to + 2 * stride + LANES);
        left3.intoArray(p.c, to + 3 * stride);
        right3.intoArray(p.c, to + 3 * stride + LANES);
    }

    /** The same for a transposed a. */
    static void fourByTwoDownColumns(Product p, int row, int column, int depth) {
        float[] a = p.a;
        float[] b = p.panel;
        int stride = p.stride;
        FloatVector left0 = load(p.bias, p.biasFrom + column);
        FloatVector right0 = load(p.bias, p.biasFrom + column + LANES);
        FloatVector left1 = left0;
        FloatVector right1 = right0;
        FloatVector left2 = left0;
        FloatVector right2 = right0;
        FloatVector left3 = left0;
        FloatVector right3 = right0;
        int aAt = p.aFrom + row;
        int depthStep = p.aDepthStep;
        int bAt = p.panelFrom;
        int panelStep = p.panelStep;
        for (int k = 0; k < depth; k++, aAt += depthStep, bAt += panelStep) {
            FloatVector left = load(b, bAt);
            FloatVector right = load(b, bAt + LANES);
            FloatVector factor = FloatVector.broadcast(SPECIES, a[aAt]);
            left0 = left.fma(factor, left0);
            right0 = right.fma(factor, right0);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 1]);
            left1 = left.fma(factor, left1);
            right1 = right.fma(factor, right1);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 2]);
            left2 = left.fma(factor, left2);
            right2 = right.fma(factor, right2);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 3]);
            left3 = left.fma(factor, left3);
            right3 = right.fma(factor, right3);
        }
        int to = p.cFrom + row * stride + column;
        left0.intoArray(p.c, to);
        right0.intoArray(p.c, to + LANES);
        left1.intoArray(p.c, to + stride);
        right1.intoArray(p.c, to + stride + LANES);
        left2.intoArray(p.c, to + 2 * stride);
        right2.intoArray(p.c, to + 2 * stride + LANES);
        left3.intoArray(p.c, to + 3 * stride);
        right3.intoArray(p.c, to + 3 * stride + LANES);
    }

    static void fourByOne(Product p, int row, int column, int depth) {
        float[] a = p.a;
        int step = p.aRowStep;
        FloatVector sum0 = FloatVector.fromArray(SPECIES, p.bias, p.biasFrom + column);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        int aAt = p.aFrom + row * step;
        int bAt = p.bFrom + column;
        for (int k = 0; k < depth; k++, aAt += p.aDepthStep, bAt += p.stride) {
            FloatVector weights = FloatVector.fromArray(SPECIES, p.b, bAt);
            sum0 = weights.fma(FloatVector.broadcast(SPECIES, a[aAt]), sum0);
            sum1 = weights.fma(FloatVector.broadcast(SPECIES, a[aAt + step]), sum1);
            sum2 = weights.fma(FloatVector.broadcast(SPECIES, a[aAt + 2 * step]), sum2);
            sum3 = weights.fma(FloatVector.broadcast(SPECIES, a[aAt + 3 * step]), sum3);
        }
        int to = p.cFrom + row * p.stride + column;

        sum0.intoArray(p.c, to);
        sum1.intoArray(p.c, to + p.stride);
        sum2.intoArray(p.c, to + 2 * p.stride);
        sum3.intoArray(p.c, to + 3 * p.stride);
    }

    static void oneByOne(Product p, int row, int column, int depth) {
        FloatVector sum = FloatVector.fromArray(SPECIES, p.bias, p.biasFrom + column);
        for (int k = 0; k < depth; k++) {
            FloatVector factor = FloatVector.broadcast(SPECIES, p.a[p.aFrom + row * p.aRowStep + k * p.aDepthStep]);
            sum = FloatVector.fromArray(SPECIES, p.b, p.bFrom + k * p.stride + column)
                    .fma(factor, sum);
        }

        sum.intoArray(p.c, p.cFrom + row * p.stride + column);
    }

    private static FloatVector load(float[] values, int from) {
        return FloatVector.fromArray(SPECIES, values, from);
    }
}
