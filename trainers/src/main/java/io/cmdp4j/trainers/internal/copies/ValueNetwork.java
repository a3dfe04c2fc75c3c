package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import java.util.Arrays;
import java.util.List;

/**
 * The value of each priced measure. Each has its own output, so a change of prices needs no new learning. Beside the
 * state it sees the period, so under episodes a value is the plain sum of what is left, whether or not the state has a
 * clock.
 */
final class ValueNetwork {
    private static final double MEMORY = 0.8;
    /** Under the long-run average a value sums what lies above the mean, which fades so slowly that it cannot drift. */
    private static final double FADING = 0.998;

    private final TrainableNetwork trainable;
    private final List<Integer> measures;
    private final boolean averages;
    private final double discount;
    private final double trace;
    private final AgeOffsets offsets;
    /** A value is offset + mean + spread · output. */
    private final double[] means;

    private final double[] spreads;
    /** How many ages have been seen, their sum, and the sum of their squares. */
    private final double[] ages = new double[3];

    ValueNetwork(Network network, List<Integer> measures, Criterion criterion, double trace) {
        trainable = new TrainableNetwork(network);
        this.measures = measures;
        averages = criterion.isAverage();
        discount = averages ? FADING : criterion.discount();
        this.trace = trace;
        offsets = new AgeOffsets(criterion.timeLimit(), measures);
        means = new double[measures.size()];
        spreads = new double[measures.size()];
    }

    /** How many it has learned from. */
    double samples() {
        return ages[0];
    }

    /** The policy's inputs, each followed by its standardised age. */
    private float[] inputs(Round round) {
        int width = trainable.network().size(0) - 1;
        double mean = ages[1] / ages[0];
        double spread = Math.sqrt(ages[2] / ages[0] - mean * mean);
        float[] inputs = new float[round.rows * (width + 1)];
        for (int row = 0; row < round.rows; row++) {
            System.arraycopy(round.inputs, row * width, inputs, row * (width + 1), width);
            inputs[row * (width + 1) + width] = averages || !(spread > 0)
                    ? 0
                    : (float) Math.min(ControlPolicy.LARGEST_INPUT, (round.ages[row] - mean) / spread);
        }
        return inputs;
    }

    /** For each measure and sample, the λ-return and then the value, both less the offset of its age. */
    private double[][][] returnsAndValues(Round round, float[] inputs) {
        float[] outputs = Round.outputsOf(trainable.network(), inputs, round.rows);
        int stride = trainable.network().outputStride();
        double[][] returns = new double[means.length][round.samples];
        double[][] values = new double[means.length][];
        for (int index = 0; index < means.length; index++) {
            int own = index;
            double[] byAge = offsets.of(own, round, discount);
            double[] value =
                    Vectors.of(round.rows, row -> byAge[row] + means[own] + spreads[own] * outputs[row * stride + own]);
            double[] measure = round.measures[measures.get(own)];
            double usual = averages ? Vectors.mean(measure) : 0;
            for (int sample = round.samples - 1; sample >= 0; sample--) {
                int next = round.following[sample];
                double later = next < 0
                        ? 0
                        : next >= round.samples
                                ? value[next]
                                : value[next] + trace * (returns[own][next] - value[next]);
                returns[own][sample] = measure[sample] - usual + discount * later;
            }
            Vectors.addScaled(returns[own], -1, byAge);
            Vectors.addScaled(value, -1, byAge);
            values[own] = value;
        }
        return new double[][][] {returns, values};
    }

    /** Each sample's advantage in the cost that has these weights. */
    double[] advantages(Round round, double[] weights) {
        offsets.add(round);
        double[][][] both = returnsAndValues(round, inputs(round));
        double[] advantages = new double[round.samples];
        for (int index = 0; index < means.length; index++) {
            Vectors.addScaled(advantages, weights[measures.get(index)], both[0][index]);
            Vectors.addScaled(advantages, -weights[measures.get(index)], both[1][index]);
        }
        return advantages;
    }

    /** So many passes over a round, each toward the returns that the last one leads to. */
    void fit(Round round, Fitting fitting, int passes, RandomStream random) {
        int stride = trainable.network().outputStride();
        Arrays.stream(round.ages, 0, round.samples)
                .forEach(age -> Vectors.addScaled(ages, 1, new double[] {1, age, (double) age * age}));
        float[] inputs = inputs(round);
        float[] targets = new float[round.samples * stride];
        float[] weights = new float[targets.length];
        for (int pass = 0; pass < passes; pass++) {
            if (pass % 2 == 0) {
                double[][] returns = returnsAndValues(round, inputs)[0];
                for (int index = 0; index < means.length; index++) {
                    if (pass == 0) {
                        rescale(index, returns[index]);
                    }
                    for (int sample = 0; sample < round.samples; sample++) {
                        targets[sample * stride + index] = spreads[index] == 0
                                ? 0
                                : (float) ((returns[index][sample] - means[index]) / spreads[index]);
                        weights[sample * stride + index] = 1;
                    }
                }
            }
            fitting.pass(round.shuffled(inputs, trainable, targets, weights, random));
        }
    }

    /** Moves an output's unit toward the returns', and its weights so that the values stay. */
    private void rescale(int index, double[] returns) {
        double memory = spreads[index] == 0 ? 0 : MEMORY;
        double mean = memory * means[index] + (1 - memory) * Vectors.mean(returns);
        double now = Math.hypot(Vectors.deviation(returns), Vectors.mean(returns) - mean);
        double spread = Math.max(
                1e-3 * Math.abs(mean), Math.sqrt(memory * spreads[index] * spreads[index] + (1 - memory) * now * now));
        if (spreads[index] > 0) {
            Network network = trainable.network();
            int last = network.layers() - 1;
            for (int input = 0; input <= network.size(last); input++) {
                network.parameters()[network.row(last, input) + index] *= (float) (spreads[index] / spread);
            }
            network.parameters()[network.row(last, network.size(last)) + index] +=
                    (float) ((means[index] - mean) / spread);
        }
        means[index] = mean;
        spreads[index] = spread;
    }

    void persist(CheckpointStore store) {
        trainable.persist(store);
        offsets.persist(store);
        store.keepOrZero("ages", ages);
        store.keep("units", new double[][] {means, spreads});
    }
}
