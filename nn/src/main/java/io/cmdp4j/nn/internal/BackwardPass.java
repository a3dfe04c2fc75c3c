package io.cmdp4j.nn.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One thread's buffers for the gradient of a loss with respect to a network's parameters. */
final class BackwardPass {
    private final Kernels kernels;
    private final Network network;
    private final SparseInputs sparse;
    private final ForwardPass forward;
    private final Kernels.Product product = new Kernels.Product();
    /** By layer: the gradient with respect to its outputs. */
    private final float[][] errors;
    /** By layer: its weights with a row for each output. */
    private final float[][] transposed;

    private final float[] gradient;
    private final float[] zeros;

    BackwardPass(Kernels kernels, Network network, int maxSamples) {
        this.kernels = kernels;
        this.network = network;
        sparse = new SparseInputs(network);
        forward = new ForwardPass(kernels, network, maxSamples);
        errors = new float[network.layers()][];
        Arrays.setAll(errors, layer -> new float[maxSamples * network.stride(layer + 1)]);
        transposed = new float[network.layers()][];
        Arrays.setAll(
                transposed, layer -> new float[layer == 0 ? 0 : network.stride(layer + 1) * network.stride(layer)]);
        gradient = new float[network.parameters().length];
        zeros = new float
                [IntStream.rangeClosed(1, network.layers())
                        .map(network::stride)
                        .max()
                        .orElseThrow()];
    }

    /** The gradient for a run of the training set's samples, laid out like the parameters, until the next call. */
    float[] gradient(TrainingSet trainingSet, Loss loss, int first, int samples) {
        float[] outputs = forward.outputs(trainingSet.inputs(), first, samples);
        switch (loss) {
            case SQUARED -> squaredError(trainingSet, outputs, first, samples);
            case KL -> divergence(trainingSet, outputs, first, samples);
        }
        for (int layer = network.layers() - 1; layer >= 0; layer--) {
            int inputs = network.size(layer);
            int stride = network.stride(layer + 1);
            float[] input = forward.input(layer, trainingSet.inputs());
            if (layer == 0 && sparse.suit(input, first)) {
                sparse.backward(input, first, samples, errors[0], gradient);
            } else {
                product.left(input, layer == 0 ? first * inputs : 0, 1, network.stride(layer))
                        .right(errors[layer], 0, stride)
                        .plus(zeros, 0)
                        .into(gradient, network.row(layer, 0), false);
                kernels.multiply(product, inputs, stride, samples);
            }
            kernels.sumColumns(errors[layer], samples, stride, gradient, network.row(layer, inputs));
            if (layer > 0) {
                passBack(layer, input, samples);
            }
        }
        return gradient;
    }

    float[] outputs(float[] inputs, int samples) {
        return forward.outputs(inputs, 0, samples);
    }

    /** After {@link #outputs}: the gradient with respect to the first layer's outputs, given that of the last's. */
    float[] firstErrors(float[] inputs, float[] lastErrors, int samples) {
        System.arraycopy(lastErrors, 0, errors[errors.length - 1], 0, samples * network.outputStride());
        for (int layer = network.layers() - 1; layer > 0; layer--) {
            passBack(layer, forward.input(layer, inputs), samples);
        }
        return errors[0];
    }

    private void passBack(int layer, float[] input, int samples) {
        product.left(errors[layer], 0, network.stride(layer + 1), 1)
                .right(transpose(layer), 0, network.stride(layer))
                .plus(zeros, 0)
                .into(errors[layer - 1], 0, false);
        kernels.multiply(product, samples, network.stride(layer), network.size(layer + 1));
        kernels.gate(errors[layer - 1], input, samples * network.stride(layer));
    }

    private float[] transpose(int layer) {
        float[] parameters = network.parameters();
        float[] result = transposed[layer];
        int stride = network.stride(layer);
        int units = network.size(layer + 1);
        int first = network.row(layer, 0);
        int step = network.stride(layer + 1);
        // Four units at a time, over the padding too, which both arrays have.
        for (int unit = 0; unit < units; unit += 4) {
            int to = unit * stride;
            for (int input = 0, from = first + unit; input < network.size(layer); input++, from += step) {
                result[to + input] = parameters[from];
                result[to + stride + input] = parameters[from + 1];
                result[to + 2 * stride + input] = parameters[from + 2];
                result[to + 3 * stride + input] = parameters[from + 3];
            }
        }
        return result;
    }

    /** ∂/∂y = w·(y − t). */
    private void squaredError(TrainingSet trainingSet, float[] outputs, int first, int samples) {
        float[] error = errors[errors.length - 1];
        float[] targets = trainingSet.targets();
        float[] weights = trainingSet.weights();
        int shift = first * network.outputStride();
        int count = samples * network.outputStride();
        float share = 1f / samples;
        for (int i = 0; i < count; i++) {
            error[i] = share * weights[shift + i] * (outputs[i] - targets[shift + i]);
        }
    }

    /** ∂/∂y = p·(d − Σ p·d), with p = softmax y and d = y − t. */
    private void divergence(TrainingSet trainingSet, float[] outputs, int first, int samples) {
        float[] error = errors[errors.length - 1];
        float[] targets = trainingSet.targets();
        float[] weights = trainingSet.weights();
        int stride = network.outputStride();
        int width = network.outputs();
        int shift = first * stride;
        for (int from = 0; from < samples * stride; from += stride) {
            for (int i = from; i < from + width; i++) {
                error[i] = outputs[i] + weights[shift + i];
            }
        }
        Softmax.apply(kernels, error, samples, width, stride);
        float share = 1f / samples;
        for (int from = 0; from < samples * stride; from += stride) {
            float mean = 0;
            for (int i = from; i < from + width; i++) {
                mean += error[i] * (outputs[i] - targets[shift + i]);
            }
            for (int i = from; i < from + width; i++) {
                error[i] *= share * (outputs[i] - targets[shift + i] - mean);
            }
        }
    }
}
