package io.cmdp4j.nn.internal;

import io.cmdp4j.core.RandomStream;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A multi-layer perceptron with ReLU between its layers. All parameters lie in one array: for each layer a row of
 * weights for each input, then a row of biases. Rows are padded with zeros to whole vectors.
 */
public final class Network implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The floats in the widest vector register. */
    static final int ALIGNMENT = 16;

    private static final double LAST_LAYER_GAIN = 0.1;

    private final int[] sizes;
    private final int[] offsets;
    private final float[] parameters;

    /** A network of zeros. The sizes are those of the input, of each hidden layer and of the output. */
    public Network(int... sizes) {
        this.sizes = sizes.clone();
        offsets = new int[sizes.length];
        for (int layer = 0; layer < layers(); layer++) {
            offsets[layer + 1] = offsets[layer] + (sizes[layer] + 1) * stride(layer + 1);
        }
        parameters = new float[offsets[layers()]];
    }

    /** Xavier's uniform weights. The last layer starts small, so that the first outputs are near 0. */
    public static Network xavier(RandomStream random, int... sizes) {
        Network network = new Network(sizes);
        for (int layer = 0; layer < network.layers(); layer++) {
            double gain = layer == network.layers() - 1 ? LAST_LAYER_GAIN : 1;
            double bound = gain * Math.sqrt(6.0 / (sizes[layer] + sizes[layer + 1]));
            for (int input = 0; input < sizes[layer]; input++) {
                for (int unit = 0; unit < sizes[layer + 1]; unit++) {
                    network.parameters[network.row(layer, input) + unit] =
                            (float) (bound * (2 * random.nextDouble() - 1));
                }
            }
        }
        return network;
    }

    /** A network with the same values and its own array. */
    public Network copy() {
        Network copy = new Network(sizes);
        System.arraycopy(parameters, 0, copy.parameters, 0, parameters.length);
        return copy;
    }

    /** A copy whose last inputs are fixed at these values, and which has only so many of the outputs, the first. */
    public Network narrowed(double[] lastInputs, int outputs) {
        int[] fewer = sizes.clone();
        fewer[0] -= lastInputs.length;
        fewer[layers()] = outputs;
        Network copy = new Network(fewer);
        for (int layer = 0; layer < layers(); layer++) {
            for (int input = 0; input <= fewer[layer]; input++) {
                int from = row(layer, input < fewer[layer] ? input : sizes[layer]);
                System.arraycopy(parameters, from, copy.parameters, copy.row(layer, input), fewer[layer + 1]);
            }
        }
        for (int input = 0; input < lastInputs.length; input++) {
            for (int unit = 0; unit < fewer[1]; unit++) {
                copy.parameters[copy.row(0, fewer[0]) + unit] +=
                        (float) lastInputs[input] * parameters[row(0, fewer[0] + input) + unit];
            }
        }
        return copy;
    }

    /** Whether another has as many units at every level. */
    public boolean hasSizesOf(Network other) {
        return Arrays.equals(sizes, other.sizes);
    }

    /** The number of weight matrices. */
    public int layers() {
        return sizes.length - 1;
    }

    /** The units at a level: 0 is the input and {@link #layers()} the output. */
    public int size(int level) {
        return sizes[level];
    }

    /** The number of outputs. */
    public int outputs() {
        return sizes[layers()];
    }

    /** The distance from one sample to the next in an array of a level's values. The input is not padded. */
    public int stride(int level) {
        return level == 0 ? sizes[0] : padded(sizes[level]);
    }

    static int padded(int count) {
        return (count + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    }

    /** The distance from one sample to the next in an array of outputs. */
    public int outputStride() {
        return stride(layers());
    }

    /** Where the weights of one input begin in {@link #parameters()}. The row after the last input holds the biases. */
    public int row(int layer, int input) {
        return offsets[layer] + input * stride(layer + 1);
    }

    /** The network's own array. */
    public float[] parameters() {
        return parameters;
    }

    /** Moves every parameter a share of the way to that of a network of the same sizes. */
    public void moveToward(Network other, double share) {
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] += (float) (share * (other.parameters[i] - parameters[i]));
        }
    }

    /** Multiplies every output by a factor. */
    public void scaleOutputs(double factor) {
        for (int i = offsets[layers() - 1]; i < parameters.length; i++) {
            parameters[i] *= (float) factor;
        }
    }

    /** A layer's weights without padding, [inputs, units]. */
    public float[] weights(int layer) {
        int units = sizes[layer + 1];
        float[] weights = new float[sizes[layer] * units];
        for (int input = 0; input < sizes[layer]; input++) {
            System.arraycopy(parameters, row(layer, input), weights, input * units, units);
        }
        return weights;
    }

    /** A layer's biases without padding. */
    public float[] biases(int layer) {
        int from = row(layer, sizes[layer]);
        return Arrays.copyOfRange(parameters, from, from + sizes[layer + 1]);
    }

    /** Sets a layer from arrays like those of {@link #weights} and {@link #biases}. */
    public void setLayer(int layer, float[] weights, float[] biases) {
        int units = sizes[layer + 1];
        for (int input = 0; input < sizes[layer]; input++) {
            System.arraycopy(weights, input * units, parameters, row(layer, input), units);
        }
        System.arraycopy(biases, 0, parameters, row(layer, sizes[layer]), units);
    }
}
