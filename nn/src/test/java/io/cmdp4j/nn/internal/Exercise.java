package io.cmdp4j.nn.internal;

import io.cmdp4j.core.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A random network with random samples, and what it should learn from them, worked out in double precision. */
final class Exercise {
    /** The output that every sample masks. */
    static final int HIDDEN_OUTPUT = 1;

    private final Network start;
    private final Loss loss;
    private final int samples;
    private final float[] inputs;
    private final float[] targets;
    private final float[] weights;

    Exercise(Loss loss, int samples, int... sizes) {
        this.loss = loss;
        this.samples = samples;
        RandomStream random = RandomStream.of(1, "exercise", Arrays.toString(sizes), samples);
        start = new Network(sizes);
        for (int layer = 0; layer < start.layers(); layer++) {
            start.setLayer(
                    layer,
                    noise(random, sizes[layer] * sizes[layer + 1], 1 / Math.sqrt(sizes[layer] + 1.0)),
                    noise(random, sizes[layer + 1], 0.5));
        }
        inputs = noise(random, samples * sizes[0], 1);
        targets = noise(random, samples * start.outputs(), 1);
        weights = new float[targets.length];
        for (int i = 0; i < weights.length; i++) {
            int output = i % start.outputs();
            boolean masked = output == HIDDEN_OUTPUT || (output > 2 && random.nextDouble() < 0.3);
            double weight = 0.2 + random.nextDouble();
            weights[i] = loss == Loss.KL
                    ? (masked ? Softmax.MASKED : (float) Math.log(weight))
                    : (masked ? 0 : (float) weight);
        }
    }

    private static float[] noise(RandomStream random, int count, double scale) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) (scale * random.nextGaussian());
        }
        return values;
    }

    static double[] doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }

    TrainableNetwork trainable() {
        return new TrainableNetwork(start.copy());
    }

    TrainingSet trainingSet(TrainableNetwork trainable) {
        TrainingSet trainingSet = new TrainingSet(trainable, inputs, samples);
        int width = start.outputs();
        for (int sample = 0; sample < samples; sample++) {
            System.arraycopy(targets, sample * width, trainingSet.targets(), sample * start.outputStride(), width);
            System.arraycopy(weights, sample * width, trainingSet.weights(), sample * start.outputStride(), width);
        }
        return trainingSet;
    }

    /** A new network after so many passes on the engine, by itself. */
    TrainableNetwork taught(Engine engine, int passes, int batch, double rate) {
        TrainableNetwork trainable = trainable();
        for (int pass = 0; pass < passes; pass++) {
            engine.fit(List.of(trainingSet(trainable)), loss, batch, rate);
        }
        return trainable;
    }

    double[] firstGradient() {
        return gradient(doubles(start.parameters()), 0, samples);
    }

    /** The parameters by Adam, in the form at the end of section 2 of Kingma and Ba (2015). */
    double[] afterAdam(int passes, int batch, double rate) {
        double[] parameters = doubles(start.parameters());
        double[] first = new double[parameters.length];
        double[] second = new double[parameters.length];
        int step = 0;
        for (int pass = 0; pass < passes; pass++) {
            for (int from = 0; from < samples; from += batch) {
                double[] gradient = gradient(parameters, from, Math.min(samples, from + batch));
                step++;
                double corrected = rate * Math.sqrt(1 - Math.pow(0.999, step)) / (1 - Math.pow(0.9, step));
                for (int i = 0; i < parameters.length; i++) {
                    first[i] = 0.9 * first[i] + 0.1 * gradient[i];
                    second[i] = 0.999 * second[i] + 0.001 * gradient[i] * gradient[i];
                    parameters[i] -= corrected * first[i] / (Math.sqrt(second[i]) + 1e-8);
                }
            }
        }
        return parameters;
    }

    /** By central differences; 0 for the padding. */
    private double[] gradient(double[] parameters, int from, int to) {
        double nudge = 1e-6;
        double[] gradient = new double[parameters.length];
        for (int layer = 0; layer < start.layers(); layer++) {
            for (int input = 0; input <= start.size(layer); input++) {
                for (int unit = 0; unit < start.size(layer + 1); unit++) {
                    int at = start.row(layer, input) + unit;
                    double[] moved = parameters.clone();
                    moved[at] = parameters[at] + nudge;
                    double above = meanLoss(moved, from, to);
                    moved[at] = parameters[at] - nudge;
                    gradient[at] = (above - meanLoss(moved, from, to)) / (2 * nudge);
                }
            }
        }
        return gradient;
    }

    private double meanLoss(double[] parameters, int from, int to) {
        double sum = 0;
        for (int sample = from; sample < to; sample++) {
            double[] outputs = outputs(parameters, sample);
            sum += loss == Loss.KL
                    ? divergence(outputs, sample * outputs.length)
                    : squared(outputs, sample * outputs.length);
        }
        return sum / (to - from);
    }

    private double[] outputs(double[] parameters, int sample) {
        double[] values = new double[start.size(0)];
        Arrays.setAll(values, input -> inputs[sample * start.size(0) + input]);
        for (int layer = 0; layer < start.layers(); layer++) {
            int biases = start.row(layer, values.length);
            double[] next = Arrays.copyOfRange(parameters, biases, biases + start.size(layer + 1));
            for (int input = 0; input < values.length; input++) {
                double value = layer == 0 ? values[input] : Math.max(0, values[input]);
                int row = start.row(layer, input);
                for (int unit = 0; unit < next.length; unit++) {
                    next[unit] += value * parameters[row + unit];
                }
            }
            values = next;
        }
        return values;
    }

    private double squared(double[] outputs, int row) {
        double sum = 0;
        for (int i = 0; i < outputs.length; i++) {
            sum += 0.5 * weights[row + i] * Math.pow(outputs[i] - targets[row + i], 2);
        }
        return sum;
    }

    private double divergence(double[] outputs, int row) {
        double[] ours = new double[outputs.length];
        double[] theirs = new double[outputs.length];
        double ourTotal = 0;
        double theirTotal = 0;
        for (int i = 0; i < outputs.length; i++) {
            ours[i] = Math.exp(outputs[i] + weights[row + i]);
            theirs[i] = Math.exp((double) targets[row + i] + weights[row + i]);
            ourTotal += ours[i];
            theirTotal += theirs[i];
        }
        double sum = 0;
        for (int i = 0; i < outputs.length; i++) {
            if (ours[i] > 0) {
                sum += ours[i] / ourTotal * Math.log(ours[i] / ourTotal / (theirs[i] / theirTotal));
            }
        }
        return sum;
    }
}
