package io.cmdp4j.nn.internal;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Vectors;

/** A policy network with its encoder. It takes the likeliest allowed action if greedy, and else draws one. */
public final class NetworkPolicy implements Policy {
    private final Encoder encoder;
    private final Network network;
    private final boolean greedy;
    private final ActionMask mask;

    /** A policy that reads the network in place: give it a copy if training goes on. */
    public NetworkPolicy(Encoder encoder, Network network, boolean greedy, ActionMask mask) {
        this.encoder = encoder;
        this.network = network;
        this.greedy = greedy;
        this.mask = mask;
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
        }
        return rows;
    }

    @Override
    public String toString() {
        return greedy ? "network" : "randomised network";
    }
}
