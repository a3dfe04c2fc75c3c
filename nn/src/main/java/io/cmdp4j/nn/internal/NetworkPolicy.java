package io.cmdp4j.nn.internal;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Vectors;

/** A policy network with its encoder. It takes the likeliest allowed action if greedy, and else draws one. */
public final class NetworkPolicy implements Policy {
    /** A trimmed policy never takes an action whose logit is more than this below the best. */
    public static final float TRIM = 4.5f;

    private final boolean trimmed;
    private final Encoder encoder;
    private final Network network;
    private final boolean greedy;
    private final ActionMask mask;

    /** A policy that reads the network in place: give it a copy if training goes on. */
    public NetworkPolicy(Encoder encoder, Network network, boolean greedy, ActionMask mask) {
        this(encoder, network, greedy, mask, false);
    }

    private NetworkPolicy(Encoder encoder, Network network, boolean greedy, ActionMask mask, boolean trimmed) {
        this.trimmed = trimmed;
        this.encoder = encoder;
        this.network = network;
        this.greedy = greedy;
        this.mask = mask;
    }

    /** The same without the actions that it has all but ruled out. Their small chances cost, and break a limit of 0. */
    public NetworkPolicy trimmed() {
        return new NetworkPolicy(encoder, network, greedy, mask, !greedy);
    }

    /** Whether it is {@link #trimmed}. */
    public boolean isTrimmed() {
        return trimmed;
    }

    /** How it sees a state. */
    public Encoder encoder() {
        return encoder;
    }

    /** The network, whose outputs are logits. */
    public Network network() {
        return network;
    }

    /** Which actions it may take. */
    public ActionMask mask() {
        return mask;
    }

    /** Whether it always takes the likeliest action. */
    public boolean isGreedy() {
        return greedy;
    }

    @Override
    public double[] probabilities(double[] state) {
        float[] row = logits(new double[][] {state}, new float[encoder.size()], new ForwardPass(network, 1));
        int width = network.outputs();
        if (greedy) {
            int best = Softmax.largest(row, 0, width);
            return Vectors.of(width, action -> action == best ? 1 : 0);
        }
        Softmax.apply(row, 1, width, network.outputStride());
        return Vectors.of(width, action -> row[action]);
    }

    @Override
    public Actor actor(int maxStates) {
        ForwardPass forward = new ForwardPass(network, maxStates);
        float[] inputs = new float[maxStates * encoder.size()];
        int width = network.outputs();
        int stride = network.outputStride();
        return (states, random, actions) -> {
            float[] rows = logits(states, inputs, forward);
            if (!greedy) {
                Softmax.apply(rows, states.length, width, stride);
            }
            for (int i = 0; i < states.length; i++) {
                actions[i] = greedy
                        ? Softmax.largest(rows, i * stride, width) - i * stride
                        : Softmax.sample(rows, i * stride, width, random.nextDouble());
            }
        };
    }

    private float[] logits(double[][] states, float[] inputs, ForwardPass forward) {
        for (int i = 0; i < states.length; i++) {
            encoder.encode(states[i], inputs, i);
        }
        float[] rows = forward.outputs(inputs, 0, states.length);
        for (int i = 0; i < states.length; i++) {
            mask.conceal(states[i], rows, i * network.outputStride(), network.outputs(), Softmax.MASKED);
            if (trimmed) {
                trim(rows, i * network.outputStride());
            }
        }
        return rows;
    }

    private void trim(float[] rows, int from) {
        float lowest = rows[Softmax.largest(rows, from, network.outputs())] - TRIM;
        for (int at = from; at < from + network.outputs(); at++) {
            rows[at] = rows[at] < lowest ? Softmax.MASKED : rows[at];
        }
    }

    @Override
    public String toString() {
        return greedy ? "network" : "randomised network";
    }
}
