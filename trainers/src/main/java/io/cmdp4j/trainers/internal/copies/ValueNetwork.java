package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.trainers.internal.controls.OutputUnit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The value of each priced measure. Each has its own output, so a change of prices needs no new learning. Beside the
 * state it sees the period, so under episodes a value is the plain sum of what is left, whether or not the state has a
 * clock.
 */
final class ValueNetwork {
    /** Under the long-run average a value sums what lies above the mean, which fades so slowly that it cannot drift. */
    private static final double FADING = 0.998;

    private final TrainableNetwork trainable;
    private final List<Integer> measures;
    private final boolean averages;
    private final double discount;
    private final double fading;
    private final double trace;
    private final AgeOffsets offsets;
    private final List<OutputUnit> units;
    /** How many ages have been seen, their sum, and the sum of their squares. */
    private final double[] ages = new double[3];

    /** Unless the ends of episodes pay out, values fade by so much a period. */
    ValueNetwork(Network network, List<Integer> measures, Criterion criterion, double trace, double fading) {
        trainable = new TrainableNetwork(network);
        this.measures = measures;
        averages = criterion.isAverage();
        discount = averages ? FADING : criterion.discount();
        this.fading = fading;
        this.trace = trace;
        offsets = new AgeOffsets(criterion.timeLimit(), measures);
        units = IntStream.range(0, measures.size())
                .mapToObj(output -> new OutputUnit(output, 1))
                .toList();
    }

    /** Takes a round's ages. */
    void observe(Round round) {
        offsets.add(round);
    }

    /** Whether values look only so far ahead for now, and know nothing of the period. */
    boolean fades() {
        return fading > 0 && !offsets.endsPayOut();
    }

    /** How many it has learned from. */
    double samples() {
        return ages[0];
    }

    /** The policy's inputs, each followed by its standardised age. */
    private float[] inputs(Round round) {
        int width = trainable.network().size(0) - 1;
        double mean = ages[1] / ages[0];
        double spread = averages || fades() ? 0 : Math.sqrt(ages[2] / ages[0] - mean * mean);
        float[] inputs = new float[round.rows * (width + 1)];
        for (int row = 0; row < round.rows; row++) {
            System.arraycopy(round.inputs, row * width, inputs, row * (width + 1), width);
            inputs[row * (width + 1) + width] = !(spread > 0)
                    ? 0
                    : (float) Math.min(ControlPolicy.LARGEST_INPUT, (round.ages[row] - mean) / spread);
        }
        return inputs;
    }

    /** For each measure and sample, the λ-return and then the value, both less the offset of its age. */
    private double[][][] returnsAndValues(Round round, float[] inputs) {
        float[] outputs = Round.outputsOf(trainable.network(), inputs, round.rows);
        int stride = trainable.network().outputStride();
        double[][] returns = new double[units.size()][round.samples];
        double kept = fades() ? 1 - fading : discount;
        double[][] values = new double[units.size()][];
        for (int index = 0; index < units.size(); index++) {
            int own = index;
            double[] byAge = fades() ? new double[round.rows] : offsets.of(own, round);
            double[] value =
                    Vectors.of(round.rows, row -> byAge[row] + units.get(own).value(outputs[row * stride + own]));
            double[] measure = round.measures[measures.get(own)];
            double usual = averages ? Vectors.mean(measure) : 0;
            for (int sample = round.samples - 1; sample >= 0; sample--) {
                int next = round.following[sample];
                double later = next < 0
                        ? 0
                        : next >= round.samples
                                ? value[next]
                                : value[next] + trace * (returns[own][next] - value[next]);
                returns[own][sample] = measure[sample] - usual + kept * later;
            }
            Vectors.addScaled(returns[own], -1, byAge);
            Vectors.addScaled(value, -1, byAge);
            values[own] = value;
        }
        return new double[][][] {returns, values};
    }

    /** Each sample's advantage in the cost that has these weights. */
    double[] advantages(Round round, double[] weights) {
        double[][][] both = returnsAndValues(round, inputs(round));
        double[] advantages = new double[round.samples];
        for (int index = 0; index < units.size(); index++) {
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
                for (int index = 0; index < units.size(); index++) {
                    if (pass == 0) {
                        units.get(index).follow(returns[index], 1, List.of(trainable.network()));
                    }
                    for (int sample = 0; sample < round.samples; sample++) {
                        targets[sample * stride + index] = units.get(index).output(returns[index][sample]);
                        weights[sample * stride + index] = 1;
                    }
                }
            }
            fitting.pass(round.shuffled(inputs, trainable, targets, weights, random));
        }
    }

    void persist(CheckpointStore store) {
        trainable.persist(store);
        offsets.persist(store);
        store.keepOrZero("ages", ages);
        OutputUnit.persist(units, store);
    }
}
