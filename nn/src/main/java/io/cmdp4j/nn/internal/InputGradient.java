package io.cmdp4j.nn.internal;

/** One thread's buffers for the slope of a weighted sum of a network's outputs in its last inputs. */
public final class InputGradient {
    private final Network network;
    private final BackwardPass backward;
    private final int count;
    private final int stride;
    private final float[] weights;
    private final float[] slopes;
    private final Kernels.Product product = new Kernels.Product();

    /** For so many of the inputs, the last, and up to so many samples at once. */
    public InputGradient(Network network, int count, int maxSamples) {
        this.network = network;
        this.count = count;
        backward = new BackwardPass(Kernels.FASTEST, network, maxSamples);
        stride = Network.padded(count);
        weights = new float[network.size(1) * stride];
        slopes = new float[maxSamples * stride];
    }

    /** The distance from one sample to the next among the slopes. */
    public int stride() {
        return stride;
    }

    /** The network's outputs, until the next call. */
    public float[] outputs(float[] inputs, int samples) {
        return backward.outputs(inputs, samples);
    }

    /** The slopes at the inputs of the last call of {@link #outputs}, for a weight of each output in each sample. */
    public float[] slopes(float[] inputs, float[] outputWeights, int samples) {
        for (int input = 0; input < count; input++) {
            int row = network.row(0, network.size(0) - count + input);
            for (int unit = 0; unit < network.size(1); unit++) {
                weights[unit * stride + input] = network.parameters()[row + unit];
            }
        }
        product.left(backward.firstErrors(inputs, outputWeights, samples), 0, network.stride(1), 1)
                .right(weights, 0, stride)
                .plus(new float[stride], 0)
                .into(slopes, 0, false);
        Kernels.FASTEST.multiply(product, samples, stride, network.size(1));
        return slopes;
    }
}
