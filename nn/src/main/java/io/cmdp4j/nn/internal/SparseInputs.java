package io.cmdp4j.nn.internal;

import java.util.Arrays;

/** The first layer for inputs that are nearly all 0, as the indicators of a category with many values are. */
final class SparseInputs {
    private static final int FEWEST_INPUTS = 32;

    /** Inputs are sparse if at most one in so many is not 0. */
    private static final int SPARSITY = 8;

    private final Network network;
    private final int width;
    private final int stride;
    private final float[] zeros;

    SparseInputs(Network network) {
        this.network = network;
        width = network.size(0);
        stride = network.stride(1);
        zeros = new float[width];
    }

    /** Whether a sample's inputs are sparse. The answer is the same either way, so one speaks for a batch. */
    boolean suit(float[] inputs, int sample) {
        int count = 0;
        for (int input = width < FEWEST_INPUTS ? width : next(inputs, sample, 0);
                input < width && count * SPARSITY <= width;
                input = next(inputs, sample, input + 1)) {
            count++;
        }
        return width >= FEWEST_INPUTS && count * SPARSITY <= width;
    }

    /** Writes the layer's outputs for a run of samples. */
    void forward(float[] inputs, int first, int samples, float[] outputs, boolean rectified) {
        float[] parameters = network.parameters();
        for (int sample = 0; sample < samples; sample++) {
            int to = sample * stride;
            System.arraycopy(parameters, network.row(0, width), outputs, to, stride);
            for (int input = next(inputs, first + sample, 0);
                    input < width;
                    input = next(inputs, first + sample, input + 1)) {
                add(inputs[(first + sample) * width + input], parameters, network.row(0, input), outputs, to);
            }
            for (int unit = to; rectified && unit < to + stride; unit++) {
                outputs[unit] = Math.max(0, outputs[unit]);
            }
        }
    }

    /** Writes the gradient of the layer's weights, given that of its outputs. */
    void backward(float[] inputs, int first, int samples, float[] errors, float[] gradient) {
        Arrays.fill(gradient, 0, network.row(0, width), 0);
        for (int sample = 0; sample < samples; sample++) {
            for (int input = next(inputs, first + sample, 0);
                    input < width;
                    input = next(inputs, first + sample, input + 1)) {
                add(inputs[(first + sample) * width + input], errors, sample * stride, gradient, network.row(0, input));
            }
        }
    }

    private void add(float factor, float[] source, int from, float[] sum, int to) {
        for (int unit = 0; unit < stride; unit++) {
            sum[to + unit] += factor * source[from + unit];
        }
    }

    /** The first input from one on that is not 0, or the width. */
    private int next(float[] inputs, int sample, int from) {
        int found = Arrays.mismatch(inputs, sample * width + from, (sample + 1) * width, zeros, from, width);
        return found < 0 ? width : from + found;
    }
}
