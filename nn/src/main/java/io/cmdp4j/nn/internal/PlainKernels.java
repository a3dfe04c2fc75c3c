package io.cmdp4j.nn.internal;

import java.util.Arrays;

/** The kernels as plain loops, for a JVM without the Vector API. */
final class PlainKernels implements Kernels {
    @Override
    public void multiply(Product p, int rows, int columns, int depth) {
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column += 4) {
                float sum0 = p.bias[p.biasFrom + column];
                float sum1 = p.bias[p.biasFrom + column + 1];
                float sum2 = p.bias[p.biasFrom + column + 2];
                float sum3 = p.bias[p.biasFrom + column + 3];
                for (int k = 0; k < depth; k++) {
                    float factor = p.a[p.aFrom + row * p.aRowStep + k * p.aDepthStep];
                    int from = p.bFrom + k * p.stride + column;
                    sum0 += factor * p.b[from];
                    sum1 += factor * p.b[from + 1];
                    sum2 += factor * p.b[from + 2];
                    sum3 += factor * p.b[from + 3];
                }
                int to = p.cFrom + row * p.stride + column;
                p.c[to] = Math.max(p.floor, sum0);
                p.c[to + 1] = Math.max(p.floor, sum1);
                p.c[to + 2] = Math.max(p.floor, sum2);
                p.c[to + 3] = Math.max(p.floor, sum3);
            }
        }
    }

    @Override
    public void sumColumns(float[] matrix, int rows, int columns, float[] sums, int sumsFrom) {
        Arrays.fill(sums, sumsFrom, sumsFrom + columns, 0);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                sums[sumsFrom + column] += matrix[row * columns + column];
            }
        }
    }

    @Override
    public void gate(float[] gradients, float[] activations, int count) {
        for (int i = 0; i < count; i++) {
            gradients[i] *= Math.signum(activations[i]);
        }
    }

    @Override
    public void exp(float[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = values[i] < SMALLEST_EXPONENT ? 0 : (float) Math.exp(values[i]);
        }
    }

    @Override
    public void adam(float[] parameters, float[] gradients, float[] first, float[] second, float rate) {
        for (int i = 0; i < parameters.length; i++) {
            float gradient = gradients[i];
            first[i] = TrainableNetwork.FIRST_DECAY * first[i] + (1 - TrainableNetwork.FIRST_DECAY) * gradient;
            first[i] = Math.abs(first[i]) < MOMENT_FLOOR ? 0 : first[i];
            second[i] = TrainableNetwork.SECOND_DECAY * second[i]
                    + (1 - TrainableNetwork.SECOND_DECAY) * gradient * gradient
                    + MOMENT_FLOOR;
            parameters[i] -= rate * first[i] / ((float) Math.sqrt(second[i]) + TrainableNetwork.EPSILON);
        }
    }
}
