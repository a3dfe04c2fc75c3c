package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import java.util.Arrays;

/**
 * The policy network and its step, π′ ∝ π·exp(−ηA). With one drawn action in each state, that step is known only to
 * first order: each output moves by −η·A·∂log π over its Fisher information. The network is fitted to those targets,
 * weighted by that information, which minimises the KL divergence to second order. η is set so that a round moves the
 * policy by a given divergence.
 */
final class PolicyStep {
    private static final double FIRST_DEVIATION = 0.6;
    private static final double LEAST_DEVIATION = 0.02;
    private static final double ADOPTED_DEVIATION = 0.2;
    /** A mean may lie so far beyond its range, where the draws that are cut off tell nothing more. */
    private static final double FURTHEST_BEYOND = 0.3;
    /** An unlikely choice weighs as if it had this much more probability, or its target would be far off. */
    private static final float LEAST_WEIGHT = 0.005f;
    /** A choice that is not allowed is drawn toward this logit, so that the policy can do without its mask. */
    private static final float MASKED_LOGIT = -8;

    private static final double LARGEST_ADVANTAGE = 5;
    private static final double LARGEST_STEP = 4;
    private static final double UNIT_MEMORY = 0.95;
    private static final double DEVIATION_STEP = 0.5;
    private static final double LEAST_STEP = 0.02;

    private final TrainableNetwork trainable;
    private final ControlScales scales;
    final double[] deviations;

    private final ActionSpace space;
    private double size = 1;
    /**
     * The unit of the advantages. It falls only slowly, or a task that is solved would be pushed about by the values'
     * errors.
     */
    private double unit;

    PolicyStep(Network network, ActionSpace space) {
        trainable = new TrainableNetwork(network);
        this.space = space;
        scales = new ControlScales(space, Vectors.of(space.controls().size(), any -> 1));
        deviations = Vectors.of(space.controls().size(), any -> FIRST_DEVIATION);
    }

    /**
     * Takes a step of about this divergence. The logits also forget a share of themselves, which keeps them exploring.
     */
    void take(
            Round round,
            double[] advantages,
            double divergence,
            double forgetting,
            Fitting fitting,
            int passes,
            RandomStream random) {
        double mean = Vectors.mean(advantages);
        double spread = Vectors.deviation(advantages);

        unit = Math.max(Math.max(spread, UNIT_MEMORY * unit), 1e-9 * Math.abs(mean) + Double.MIN_NORMAL);
        double[] gains = Vectors.of(
                advantages.length,
                sample -> Vectors.clamp((mean - advantages[sample]) / unit, -LARGEST_ADVANTAGE, LARGEST_ADVANTAGE));
        if (scales.areInUse()) {
            // Working the units back out of the policy's outputs would lose their last digits.
            float[] own = Round.outputsOf(trainable.network(), round.inputs, round.samples);
            System.arraycopy(own, 0, round.outputs, 0, own.length);
        }
        float[] targets = new float[round.outputs.length];
        float[] weights = new float[targets.length];
        double[] widening = new double[deviations.length];
        for (int sample = 0; sample < round.samples; sample++) {
            aim(round, sample, size * gains[sample], forgetting, targets, weights, widening);
        }
        float[] parameters = trainable.network().parameters();
        float[] before = parameters.clone();
        for (int pass = 0; pass < passes; pass++) {
            fitting.pass(round.shuffled(round.inputs, trainable, targets, weights, random));
        }
        double moved = divergence(round);
        // The divergence is quadratic only in small steps, so a long one may need several cuts.
        for (double left = moved; left > 2 * divergence; left = left > 3 * divergence ? divergence(round) : 0) {
            float kept = (float) Math.min(0.95, Math.sqrt(2 * divergence / left));
            for (int at = 0; at < parameters.length; at++) {
                parameters[at] = before[at] + kept * (parameters[at] - before[at]);
            }
        }
        double change = Vectors.clamp(Math.pow(divergence / (moved + 1e-9), 0.3), 0.7, 1.3);
        size = Vectors.clamp(size * change, LEAST_STEP, LARGEST_STEP);
        for (int control = 0; control < deviations.length; control++) {
            double growth = Vectors.clamp(DEVIATION_STEP * widening[control] / round.samples, -0.1, 0.1);
            deviations[control] = Vectors.clamp(deviations[control] * Math.exp(growth), LEAST_DEVIATION, 1);
        }
        double[] units = Vectors.of(deviations.length, scales::of);
        scales.follow(round, trainable.network(), deviations, FIRST_DEVIATION);
        double shrinking = 1;
        for (int control = 0; control < deviations.length; control++) {
            // A unit that shrinks leaves the search as wide as it was, and the advantages are about to shrink with it.
            double factor = Math.min(1, scales.of(control) / units[control]);
            deviations[control] /= factor;
            shrinking = Math.min(shrinking, factor);
        }
        unit *= shrinking;
    }

    /** A copy of the policy as it is now. */
    ControlPolicy current(Encoder encoder) {
        return new ControlPolicy(
                encoder,
                scales.applied(trainable.network()),
                space,
                Vectors.of(deviations.length, control -> scales.of(control) * deviations[control]),
                false);
    }

    /** Goes on from a policy whose network has the same sizes. */
    void adopt(ControlPolicy policy) {
        float[] parameters = policy.network().parameters();
        System.arraycopy(parameters, 0, trainable.network().parameters(), 0, parameters.length);
        scales.adopt(policy.deviations(), ADOPTED_DEVIATION, trainable.network());
        Arrays.setAll(
                deviations,
                control -> Vectors.clamp(policy.deviations()[control] / scales.of(control), ADOPTED_DEVIATION / 2, 1));
    }

    boolean hasMoved() {
        return unit > 0;
    }

    void widenTo(double deviation) {
        Arrays.setAll(deviations, control -> Math.max(deviation, deviations[control]));
    }

    private void aim(
            Round round,
            int sample,
            double gain,
            double forgetting,
            float[] targets,
            float[] weights,
            double[] widening) {
        int at = sample * trainable.network().outputStride();
        int flags = 0;
        for (int index = 0; index < deviations.length; index++) {
            Control control = space.controls().get(index);
            int width = ActionSpace.width(control);
            if (control.whole()) {
                float level = 0;
                for (int choice = at; choice < at + width; choice++) {
                    level += chance(round, choice) * round.outputs[choice];
                }
                for (int choice = at; choice < at + width; choice++) {
                    boolean masked =
                            space.forbids(round.states[sample], flags + choice - at) && round.drawn[choice] == 0;
                    weights[choice] = masked ? LEAST_WEIGHT / 10 : chance(round, choice) + LEAST_WEIGHT;
                    targets[choice] = masked
                            ? Math.min(round.outputs[choice], level + MASKED_LOGIT)
                            : (float) (round.outputs[choice]
                                    - forgetting * (round.outputs[choice] - level)
                                    - gain * round.drawn[choice] / weights[choice]);
                }
                flags += width;
            } else {
                weights[at] = (float) Math.pow(FIRST_DEVIATION / deviations[index], 2);
                targets[at] = (float) (scales.within(index, round.outputs[at], FURTHEST_BEYOND)
                        + gain * deviations[index] * round.drawn[at]);
                widening[index] += gain * (round.drawn[at] * round.drawn[at] - 1) / 2;
            }
            at += width;
        }
    }

    private static float chance(Round round, int choice) {
        return round.drawn[choice] < 0 ? round.drawn[choice] + 1 : round.drawn[choice];
    }

    /** KL(the round's policy ‖ the network's), as a mean over the round's states. */
    private double divergence(Round round) {
        float[] outputs = Round.outputsOf(trainable.network(), round.inputs, round.samples);
        float[] before = new float[space.outputs()];
        float[] after = new float[space.outputs()];
        double sum = 0;
        for (int sample = 0; sample < round.samples; sample++) {
            int at = sample * trainable.network().outputStride();
            int flags = 0;
            for (int index = 0; index < deviations.length; index++) {
                int width = ActionSpace.width(space.controls().get(index));
                if (space.controls().get(index).whole()) {
                    round.policy.chances(round.states[sample], flags, round.outputs, at, width, before, 0);
                    round.policy.chances(round.states[sample], flags, outputs, at, width, after, 0);
                    for (int choice = 0; choice < width; choice++) {
                        sum += before[choice] * Math.log((before[choice] + 1e-9) / (after[choice] + 1e-9));
                    }
                    flags += width;
                } else {
                    sum += Math.pow((outputs[at] - round.outputs[at]) / deviations[index], 2) / 2;
                }
                at += width;
            }
        }
        if (Double.isNaN(sum)) {
            throw new IllegalStateException(
                    "The policy's numbers have overflowed. Lower learning_rate, or scale the measures down.");
        }
        // Rounding can leave it just below 0.
        return Math.max(0, sum) / round.samples;
    }

    void persist(CheckpointStore store) {
        trainable.persist(store);
        scales.persist(store);
        store.keep("deviations", deviations);
        size = store.keep("size", size);
        unit = store.keep("unit", unit);
    }
}
