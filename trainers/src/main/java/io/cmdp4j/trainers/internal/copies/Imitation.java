package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.BatchPolicy;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.trainers.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Turns a rule, or an earlier policy, into a network to start from. First the guide plays. Then the network does, and
 * the guide says what it should have done, so that it learns to come back from its own mistakes.
 */
final class Imitation {
    private static final int ROUNDS = 3;
    private static final int SAMPLES = 4096;
    private static final int PASSES = 30;
    private static final int BATCH = 64;
    private static final double RATE = 3e-3;
    /** The logit of the guide's choice above the others', which leaves those a chance. */
    private static final float LEAD = 4;
    /** A continuous control's deviation, as a share of the size of the guide's actions. */
    private static final double DEVIATION = 0.2;

    private final ActionSpace space;
    private final Copies copies;
    private final Engine engine;
    private final RandomStream random;
    private final List<double[]> states = new ArrayList<>();
    private final List<double[]> actions = new ArrayList<>();

    Imitation(CopiesEnvironment environment, Copies copies, Settings settings, Engine engine) {
        this.copies = copies;
        this.engine = engine;
        space = environment.space();
        random = RandomStream.of(settings.get(Training.SEED), "imitation", environment.name(), 0);
    }

    /**
     * A policy that is trained from a first network, and whose encoder the moments then give. An earlier one of the
     * same sizes is taken as it is.
     */
    ControlPolicy of(Policy guide, Network network, StateMoments moments) {
        if ((guide instanceof Blend blend ? blend.members().likeliest() : guide) instanceof ControlPolicy earlier
                && earlier.network().hasSizesOf(network)) {
            moments.adopt(earlier.encoder());
            return earlier;
        }
        play(guide, guide);
        states.forEach(moments::add);
        double[] sizes = Vectors.of(space.controls().size(), this::size);
        TrainableNetwork trainable = new TrainableNetwork(network);
        ControlPolicy imitator = fitted(trainable, moments.encoder(), sizes);
        for (int round = 1; round < ROUNDS; round++) {
            play(imitator, guide);
            imitator = fitted(trainable, moments.encoder(), sizes);
        }
        return imitator;
    }

    private void play(Policy player, Policy guide) {
        int count = copies.states.length;
        RandomGenerator[] streams = new RandomGenerator[count];
        Arrays.fill(streams, random);
        BatchPolicy.Controller playing = copies.controller(player);
        BatchPolicy.Controller guiding = copies.controller(guide);
        IntStream.range(0, count).forEach(copy -> copies.order(copy, Copies.RESET, random.nextLong(), new double[0]));
        copies.exchange();
        for (int played = 0; played < SAMPLES; played += count) {
            double[][] wanted = new double[count][space.controls().size()];
            guiding.act(copies.states, streams, wanted);
            double[][] taken = player.equals(guide) ? wanted : new double[count][wanted[0].length];
            if (!player.equals(guide)) {
                playing.act(copies.states, streams, taken);
            }
            for (int copy = 0; copy < count; copy++) {
                states.add(copies.states[copy].clone());
                actions.add(wanted[copy]);
                copies.order(copy, Copies.PLAY, random.nextLong(), taken[copy]);
            }
            copies.exchange();
        }
    }

    /** The unit in which a control is fitted, in the policy's: how far the guide's actions lie from the anchor. */
    private double size(int index) {
        Control control = space.controls().get(index);
        double anchor = ControlScales.anchor(control);
        double meanSquare = actions.stream()
                .mapToDouble(action -> Math.pow(ControlPolicy.output(control, action[index]) - anchor, 2))
                .average()
                .orElseThrow();
        return ControlScales.unitFor(control, Math.sqrt(meanSquare));
    }

    private ControlPolicy fitted(TrainableNetwork trainable, Encoder encoder, double[] units) {
        Network network = trainable.network();
        ControlScales scales = new ControlScales(space, units);
        double[] deviations = Vectors.of(units.length, control -> DEVIATION * units[control]);
        Round round = new Round(new ControlPolicy(encoder, network, space, deviations, false), 1, states.size(), 0);
        float[] targets = new float[round.outputs.length];
        float[] weights = new float[targets.length];
        for (int sample = 0; sample < round.samples; sample++) {
            round.setState(sample, states.get(sample), 0);
            int at = sample * network.outputStride();
            Arrays.fill(weights, at, at + network.outputs(), 1);
            for (int index = 0; index < units.length; index++) {
                Control control = space.controls().get(index);
                double action = actions.get(sample)[index];
                if (control.whole()) {
                    targets[at + (int) Math.round(action - control.low())] = LEAD;
                } else {
                    targets[at] = (float) scales.learned(index, ControlPolicy.output(control, action));
                }
                at += ActionSpace.width(control);
            }
        }
        for (int pass = 0; pass < PASSES; pass++) {
            new Fitting(engine, BATCH, RATE * (PASSES - pass) / PASSES)
                    .pass(round.shuffled(round.inputs, trainable, targets, weights, random));
        }
        return new ControlPolicy(encoder, scales.applied(network), space, deviations, false);
    }
}
