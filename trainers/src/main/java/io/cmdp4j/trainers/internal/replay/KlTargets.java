package io.cmdp4j.trainers.internal.replay;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.InputGradient;
import io.cmdp4j.nn.internal.Network;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One thread's buffers for the policy's targets in a batch, by the step π′ ∝ π·exp(−ηQ). A choice's logits fall by
 * their values, and a normal distribution's mean moves down Q's slope. η is relative to how much those vary in the
 * batch.
 */
final class KlTargets {
    /**
     * The share of its logits that a step forgets at full pace. They settle at the values over this times their spread.
     */
    private static final double FORGETTING = 0.1;
    /** No logit falls further below the best than this, but that of a choice without evidence. */
    private static final double WIDEST_GAP = 10;

    private static final double UNSUPPORTED = -16;
    /** Where the policy can try things, the gap is this at full pace, so that it goes on doing so. */
    private static final double EXPLORING_GAP = 3;
    /** How far a mean moves, where its range is 2, and how far beyond that range it may lie. */
    private static final double MEAN_STEP = 0.3;

    private static final double FURTHEST_MEAN = 1.1;
    private final Transitions rows;
    private final ActionValues values;
    private final Optional<Evidence> evidence;
    private final ForwardPass acting;
    private final InputGradient valuing;
    private final float[] states;
    private final float[] inputs;

    KlTargets(Transitions rows, ActionValues values, Network policy, Optional<Evidence> evidence, int batch) {
        this.rows = rows;
        this.values = values;
        this.evidence = evidence;
        acting = new ForwardPass(policy, batch);
        valuing = new InputGradient(values.learning.get(0).network(), values.continuous.length, batch);
        states = new float[batch * policy.size(0)];
        inputs = new float[batch * values.width];
    }

    /** Writes the inputs and the targets of these rows, from a place on. */
    void aim(
            int[] batch,
            ControlPolicy policy,
            double[] weights,
            double pace,
            RandomStream random,
            float[] given,
            float[] targets,
            int first) {
        ActionSpace space = policy.space();
        int stride = policy.network().outputStride();
        double[][] seen = Arrays.stream(batch).mapToObj(rows::state).toArray(double[][]::new);
        IntStream.range(0, batch.length).forEach(sample -> policy.encode(seen[sample], states, sample));
        System.arraycopy(states, 0, given, first * policy.encoder().size(), states.length);
        System.arraycopy(acting.outputs(states, 0, batch.length), 0, targets, first * stride, batch.length * stride);
        double[][] actions = new double[batch.length][space.controls().size()];
        float[] drawn = new float[space.outputs()];
        float[] shares = new float[batch.length * values.heads];
        for (int sample = 0; sample < batch.length; sample++) {
            policy.draw(seen[sample], targets, (first + sample) * stride, random, actions[sample], drawn, 0);
            values.encode(states, sample, rows.age(batch[sample]), actions[sample], inputs, sample);
            TemporalDifference.headShares(space, drawn, shares, sample * values.heads);
        }
        float[] outputs = valuing.outputs(inputs, batch.length);
        float[] slopes = values.continuous.length == 0 ? new float[0] : slopes(shares, weights, batch.length);
        int at = first * stride;
        int head = 0;
        int slope = 0;
        for (int index = 0; index < space.controls().size(); index++) {
            Control control = space.controls().get(index);
            if (control.whole()) {
                double[][] costs = costs(batch, seen, space, index, head, outputs, weights);
                stepLogits(costs, pace, targets, at, stride);
                head += ActionSpace.width(control);
            } else {
                stepMeans(batch, actions, control, index, slopes, slope++, targets, at, stride);
            }
            at += ActionSpace.width(control);
        }
    }

    /** The slope of the cost in each continuous control, scaled to a mean square of 1. */
    private float[] slopes(float[] shares, double[] weights, int samples) {
        int stride = values.targets.get(0).outputStride();
        double[] scales = Vectors.of(
                values.units.size(),
                index -> weights[values.measures.get(index)]
                        * values.units.get(index).spread());
        double size = Math.sqrt(Vectors.dot(scales, scales)) + Double.MIN_NORMAL;
        float[] outputWeights = new float[samples * stride];
        for (int sample = 0; sample < samples; sample++) {
            for (int output = 0; output < scales.length * values.heads; output++) {
                outputWeights[sample * stride + output] = (float)
                        (scales[output / values.heads] / size * shares[sample * values.heads + output % values.heads]);
            }
        }
        float[] slopes = valuing.slopes(inputs, outputWeights, samples);
        double squares = 0;
        for (float value : slopes) {
            squares += value * value;
        }
        float factor = squares == 0 ? 0 : (float) Math.sqrt(samples * (double) values.continuous.length / squares);
        for (int at = 0; at < slopes.length; at++) {
            slopes[at] *= factor;
        }
        return slopes;
    }

    /** In each sample, each choice's cost above the best one's; infinite where it is not allowed or has no evidence. */
    private double[][] costs(
            int[] batch, double[][] seen, ActionSpace space, int index, int head, float[] outputs, double[] weights) {
        Control control = space.controls().get(index);
        int stride = values.targets.get(0).outputStride();
        double[][] costs = new double[batch.length][ActionSpace.width(control)];
        for (int sample = 0; sample < batch.length; sample++) {
            double[] action = rows.action(batch[sample]);
            double taken = action[index];
            double least = Double.POSITIVE_INFINITY;
            for (int choice = 0; choice < costs[sample].length; choice++) {
                action[index] = control.low() + choice;
                boolean open = action[index] == taken
                        || (!space.forbids(seen[sample], head + choice) && strain(batch[sample], action) <= 1);
                costs[sample][choice] =
                        open ? values.cost(outputs, sample * stride, head + choice, weights) : Double.POSITIVE_INFINITY;
                least = Math.min(least, costs[sample][choice]);
            }
            for (int choice = 0; choice < costs[sample].length; choice++) {
                costs[sample][choice] -= least;
            }
        }
        return costs;
    }

    private double strain(int row, double[] action) {
        return evidence.isEmpty() ? 0 : evidence.get().strain(row, action);
    }

    private void stepLogits(double[][] costs, double pace, float[] targets, int first, int stride) {
        double unit = Arrays.stream(costs)
                .flatMapToDouble(Arrays::stream)
                .filter(cost -> cost > 0 && Double.isFinite(cost))
                .average()
                .orElse(1);
        double gap = evidence.isPresent()
                ? WIDEST_GAP
                : Math.min(WIDEST_GAP, EXPLORING_GAP / pace + Math.log(costs[0].length));
        for (int sample = 0; sample < costs.length; sample++) {
            int at = first + sample * stride;
            double[] own = costs[sample];
            double[] logits = Vectors.of(
                    own.length, choice -> (1 - FORGETTING * pace) * targets[at + choice] - own[choice] / unit);
            double largest = Arrays.stream(logits).max().orElseThrow();
            for (int choice = 0; choice < own.length; choice++) {
                targets[at + choice] = (float)
                        (Double.isInfinite(own[choice]) && evidence.isPresent()
                                ? UNSUPPORTED
                                : Math.max(-gap, logits[choice] - largest));
            }
        }
    }

    /** The less evidence there is for an action, the more its mean is drawn back to the action that was stored. */
    private void stepMeans(
            int[] batch,
            double[][] actions,
            Control control,
            int index,
            float[] slopes,
            int slope,
            float[] targets,
            int first,
            int stride) {
        for (int sample = 0; sample < batch.length; sample++) {
            double mean = targets[first + sample * stride];
            double pull = Math.min(1, strain(batch[sample], actions[sample]));
            double stored = pull == 0 ? mean : ControlPolicy.output(control, rows.action(batch[sample])[index]);
            double moved = mean - MEAN_STEP * slopes[sample * valuing.stride() + slope];
            targets[first + sample * stride] =
                    (float) Vectors.clamp(moved + pull * (stored - moved), -FURTHEST_MEAN, FURTHEST_MEAN);
        }
    }
}
