package io.cmdp4j.nn.internal;

import java.util.Arrays;

/** One thread's buffers for running a network on batches of inputs. */
public final class ForwardPass {
    private final Kernels kernels;
    private final Network network;
    private final SparseInputs sparse;
    /** By layer: its outputs. */
    private final float[][] activations;

    private final Kernels.Product product = new Kernels.Product();

    /** Buffers for up to so many samples at once. */
    public ForwardPass(Network network, int maxSamples) {
        this(Kernels.FASTEST, network, maxSamples);
    }

    ForwardPass(Kernels kernels, Network network, int maxSamples) {
        this.kernels = kernels;
        this.network = network;
        sparse = new SparseInputs(network);
        activations = new float[network.layers()][];
        Arrays.setAll(activations, layer -> new float[maxSamples * network.stride(layer + 1)]);
    }

    /** The outputs for a run of the samples, in rows {@link Network#outputStride()} apart, until the next call. */
    public float[] outputs(float[] inputs, int firstSample, int samples) {
        return run(inputs, firstSample, samples, network.outputStride());
    }

    /** Like {@link #outputs}, where only the first output of each row is wanted. */
    public float[] firstOutput(float[] inputs, int firstSample, int samples) {
        return run(inputs, firstSample, samples, Network.ALIGNMENT);
    }

    private float[] run(float[] inputs, int firstSample, int samples, int outputColumns) {
        float[] parameters = network.parameters();
        for (int layer = 0; layer < activations.length; layer++) {
            boolean hidden = layer < activations.length - 1;
            if (layer == 0 && sparse.suit(inputs, firstSample)) {
                sparse.forward(inputs, firstSample, samples, activations[0], hidden);
                continue;
            }
            int depth = network.size(layer);
            int stride = network.stride(layer + 1);
            product.left(input(layer, inputs), layer == 0 ? firstSample * depth : 0, network.stride(layer), 1)
                    .right(parameters, network.row(layer, 0), stride)
                    .plus(parameters, network.row(layer, depth))
                    .into(activations[layer], 0, hidden);
            kernels.multiply(product, samples, hidden ? stride : outputColumns, depth);
        }
        return activations[activations.length - 1];
    }

    /** What a layer took in during the last call. */
    float[] input(int layer, float[] inputs) {
        return layer == 0 ? inputs : activations[layer - 1];
    }
}
