package io.cmdp4j.nn.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, for whatever width the processor prefers. They use no operation whose result may
 * change when the JIT compiles it (lane sums, library exponentials), so equal inputs always give equal bits.
 */
final class VectorKernels implements Kernels {
    static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED.length() > Network.ALIGNMENT
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();
    /** AVX-512 and ARM have 32 vector registers, enough for sixteen sums. AVX2 has 16. */
    private static final boolean MANY_REGISTERS =
            LANES == Network.ALIGNMENT || "aarch64".equals(System.getProperty("os.arch"));

    private static final int WIDE = 128;
    private static final int MANY_ROWS = 32;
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
            choosePanel(p, rows, column, depth);
            int row = 0;
            for (; MANY_REGISTERS && p.aDepthStep == 1 && row + 8 <= rows; row += 8) {
                Tiles.eightByTwoAlongRows(p, row, column, depth);
            }
            for (; MANY_REGISTERS && p.aRowStep == 1 && row + 8 <= rows; row += 8) {
                Tiles.eightByTwoDownColumns(p, row, column, depth);
            }
            for (; p.aDepthStep == 1 && row < tiledRows; row += 4) {
                Tiles.fourByTwoAlongRows(p, row, column, depth);
            }
            for (; row < tiledRows; row += 4) {
                Tiles.fourByTwoDownColumns(p, row, column, depth);
            }
        }
        for (; column < columns; column += LANES) {
            for (int row = 0; row < tiledRows; row += 4) {
                Tiles.fourByOne(p, row, column, depth);
            }
        }
        for (int row = tiledRows; row < rows; row++) {
            for (column = 0; column < columns; column += LANES) {
                Tiles.oneByOne(p, row, column, depth);
            }
        }
        if (p.floor == 0) {
            rectify(p.c, p.cFrom, p.cFrom + rows * p.stride);
        }
    }

    /** The rows of a wide b compete for the same few sets of the cache, so their parts are first copied together. */
    private static void choosePanel(Product p, int rows, int column, int depth) {
        boolean packs = p.stride >= WIDE && rows >= MANY_ROWS;
        if (packs && p.packed.length < 2 * LANES * depth) {
            p.packed = new float[2 * LANES * depth];
        }
        p.panel = packs ? p.packed : p.b;
        p.panelFrom = packs ? 0 : p.bFrom + column;
        p.panelStep = packs ? 2 * LANES : p.stride;
        for (int k = 0, from = p.bFrom + column; packs && k < depth; k++, from += p.stride) {
            FloatVector.fromArray(SPECIES, p.b, from).intoArray(p.packed, 2 * LANES * k);
            FloatVector.fromArray(SPECIES, p.b, from + LANES).intoArray(p.packed, 2 * LANES * k + LANES);
        }
    }

    private static void rectify(float[] values, int from, int to) {
        FloatVector zero = FloatVector.zero(SPECIES);
        for (int i = from; i < to; i += LANES) {
            FloatVector value = FloatVector.fromArray(SPECIES, values, i);
            value.blend(zero, value.lt(zero)).intoArray(values, i);
        }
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
                    .mul(TrainableNetwork.FIRST_DECAY)
                    .add(gradient.mul(1 - TrainableNetwork.FIRST_DECAY));
            first = first.blend(FloatVector.zero(SPECIES), first.abs().lt(floor));
            FloatVector second = FloatVector.fromArray(SPECIES, secondMoments, i)
                    .mul(TrainableNetwork.SECOND_DECAY)
                    .add(gradient.mul(gradient).mul(1 - TrainableNetwork.SECOND_DECAY))
                    .add(floor);
            first.intoArray(firstMoments, i);
            second.intoArray(secondMoments, i);
            FloatVector.fromArray(SPECIES, parameters, i)
                    .sub(first.mul(rate).div(second.sqrt().add(TrainableNetwork.EPSILON)))
                    .intoArray(parameters, i);
        }
    }
}
