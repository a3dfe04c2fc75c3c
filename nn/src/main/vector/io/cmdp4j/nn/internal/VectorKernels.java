package io.cmdp4j.nn.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, for whatever width the processor prefers. They use no operation whose result may change
 * when the JIT compiles it (lane sums, library exponentials), so equal inputs always give equal bits.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED.length() > Network.ALIGNMENT
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private static final float LOG2_E = 1.442695f;
    /** ln 2 in two parts, the first short enough to be multiplied exactly. */
    private static final float LN2_HIGH = 355f / 512;

    private static final float LN2_LOW = -2.1219444e-4f;
    /** Adding this rounds to a whole number n, and leaves the exponent bits of 2ⁿ lowest in the result. */
    private static final float ROUNDER = 0x1.8p23f + 127;

    @Override
    public void multiply(Product p, int rows, int columns, int depth) {
        int tiledRows = rows & ~3;
        int column = 0;
        for (; column + 2 * LANES <= columns; column += 2 * LANES) {
            for (int row = 0; row < tiledRows; row += 4) {
                fourByTwo(p, row, column, depth);
            }
        }
        for (; column < columns; column += LANES) {
            for (int row = 0; row < tiledRows; row += 4) {
                fourByOne(p, row, column, depth);
            }
        }
        for (int row = tiledRows; row < rows; row++) {
            for (column = 0; column < columns; column += LANES) {
                oneByOne(p, row, column, depth);
            }
        }
    }

    /** Four rows of two vectors stay in registers: eight independent sums keep two FMA units busy. */
    private static void fourByTwo(Product p, int row, int column, int depth) {
        float[] a = p.a;
        float[] b = p.b;
        int step = p.aRowStep;
        int depthStep = p.aDepthStep;
        int stride = p.stride;
        FloatVector left0 = FloatVector.fromArray(SPECIES, p.bias, p.biasFrom + column);
        FloatVector right0 = FloatVector.fromArray(SPECIES, p.bias, p.biasFrom + column + LANES);
        FloatVector left1 = left0;
        FloatVector right1 = right0;
        FloatVector left2 = left0;
        FloatVector right2 = right0;
        FloatVector left3 = left0;
        FloatVector right3 = right0;
        int aAt = p.aFrom + row * step;
        int bAt = p.bFrom + column;
        for (int k = 0; k < depth; k++, aAt += depthStep, bAt += stride) {
            FloatVector left = FloatVector.fromArray(SPECIES, b, bAt);
            FloatVector right = FloatVector.fromArray(SPECIES, b, bAt + LANES);
            FloatVector factor = FloatVector.broadcast(SPECIES, a[aAt]);
            left0 = left.fma(factor, left0);
            right0 = right.fma(factor, right0);
            factor = FloatVector.broadcast(SPECIES, a[aAt + step]);
            left1 = left.fma(factor, left1);
            right1 = right.fma(factor, right1);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 2 * step]);
            left2 = left.fma(factor, left2);
            right2 = right.fma(factor, right2);
            factor = FloatVector.broadcast(SPECIES, a[aAt + 3 * step]);
            left3 = left.fma(factor, left3);
            right3 = right.fma(factor, right3);
        }
        float[] c = p.c;
        int to = p.cFrom + row * stride + column;
        FloatVector floor = FloatVector.broadcast(SPECIES, p.floor);
        left0.blend(floor, left0.lt(floor)).intoArray(c, to);
        right0.blend(floor, right0.lt(floor)).intoArray(c, to + LANES);
        left1.blend(floor, left1.lt(floor)).intoArray(c, to + stride);
        right1.blend(floor, right1.lt(floor)).intoArray(c, to + stride + LANES);
        left2.blend(floor, left2.lt(floor)).intoArray(c, to + 2 * stride);
        right2.blend(floor, right2.lt(floor)).intoArray(c, to + 2 * stride + LANES);
        left3.blend(floor, left3.lt(floor)).intoArray(c, to + 3 * stride);
        right3.blend(floor, right3.lt(floor)).intoArray(c, to + 3 * stride + LANES);
    }

    private static void fourByOne(Product p, int row, int column, int depth) {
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
        FloatVector floor = FloatVector.broadcast(SPECIES, p.floor);
        sum0.blend(floor, sum0.lt(floor)).intoArray(p.c, to);
        sum1.blend(floor, sum1.lt(floor)).intoArray(p.c, to + p.stride);
        sum2.blend(floor, sum2.lt(floor)).intoArray(p.c, to + 2 * p.stride);
        sum3.blend(floor, sum3.lt(floor)).intoArray(p.c, to + 3 * p.stride);
    }

    private static void oneByOne(Product p, int row, int column, int depth) {
        FloatVector sum = FloatVector.fromArray(SPECIES, p.bias, p.biasFrom + column);
        for (int k = 0; k < depth; k++) {
            FloatVector factor = FloatVector.broadcast(SPECIES, p.a[p.aFrom + row * p.aRowStep + k * p.aDepthStep]);
            sum = FloatVector.fromArray(SPECIES, p.b, p.bFrom + k * p.stride + column)
                    .fma(factor, sum);
        }
        FloatVector floor = FloatVector.broadcast(SPECIES, p.floor);
        sum.blend(floor, sum.lt(floor)).intoArray(p.c, p.cFrom + row * p.stride + column);
    }

    @Override
    public void sumColumns(float[] matrix, int rows, int columns, float[] sums, int sumsFrom) {
        for (int column = 0; column < columns; column += LANES) {
            FloatVector sum = FloatVector.zero(SPECIES);
            for (int row = 0; row < rows; row++) {
                sum = sum.add(FloatVector.fromArray(SPECIES, matrix, row * columns + column));
            }
            sum.intoArray(sums, sumsFrom + column);
        }
    }

    @Override
    public void gate(float[] gradients, float[] activations, int count) {
        FloatVector zero = FloatVector.zero(SPECIES);
        for (int i = 0; i < count; i += LANES) {
            FloatVector gradient = FloatVector.fromArray(SPECIES, gradients, i);
            zero.blend(gradient, zero.lt(FloatVector.fromArray(SPECIES, activations, i)))
                    .intoArray(gradients, i);
        }
    }

    /** exp x = 2ⁿ·exp r with |r| ≤ ln 2 / 2, and exp r from its Taylor series. */
    @Override
    public void exp(float[] values, int count) {
        FloatVector smallest = FloatVector.broadcast(SPECIES, SMALLEST_EXPONENT);
        for (int i = 0; i < count; i += LANES) {
            FloatVector x = FloatVector.fromArray(SPECIES, values, i);
            FloatVector rounded = x.fma(LOG2_E, ROUNDER);
            FloatVector n = rounded.sub(ROUNDER);
            FloatVector r = x.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW));
            FloatVector series = r.fma(1f / 720, 1f / 120).mul(r).add(1f / 24);
            series = series.mul(r)
                    .add(1f / 6)
                    .mul(r)
                    .add(0.5f)
                    .mul(r)
                    .add(1f)
                    .mul(r)
                    .add(1f);
            FloatVector power = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .reinterpretAsFloats();
            series.mul(power).blend(FloatVector.zero(SPECIES), x.lt(smallest)).intoArray(values, i);
        }
    }

    @Override
    public void adam(float[] parameters, float[] gradients, float[] firstMoments, float[] secondMoments, float rate) {
        FloatVector floor = FloatVector.broadcast(SPECIES, MOMENT_FLOOR);
        for (int i = 0; i < parameters.length; i += LANES) {
            FloatVector gradient = FloatVector.fromArray(SPECIES, gradients, i);
            FloatVector first = FloatVector.fromArray(SPECIES, firstMoments, i)
                    .mul(Trainee.FIRST_DECAY)
                    .add(gradient.mul(1 - Trainee.FIRST_DECAY));
            first = first.blend(FloatVector.zero(SPECIES), first.abs().lt(floor));
            FloatVector second = FloatVector.fromArray(SPECIES, secondMoments, i)
                    .mul(Trainee.SECOND_DECAY)
                    .add(gradient.mul(gradient).mul(1 - Trainee.SECOND_DECAY))
                    .add(floor);
            first.intoArray(firstMoments, i);
            second.intoArray(secondMoments, i);
            FloatVector.fromArray(SPECIES, parameters, i)
                    .sub(first.mul(rate).div(second.sqrt().add(Trainee.EPSILON)))
                    .intoArray(parameters, i);
        }
    }
}
