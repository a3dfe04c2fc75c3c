package io.cmdp4j.nn.internal;

import io.cmdp4j.core.internal.CheckpointStore;

/** A network in training, with the state of its Adam optimiser. Engines keep nothing between training sets. */
public final class TrainableNetwork {
    static final float FIRST_DECAY = 0.9f;
    static final float SECOND_DECAY = 0.999f;
    static final float EPSILON = 1e-8f;

    private final Network network;
    private final float[] firstMoments;
    private final float[] secondMoments;
    private long steps;

    /** Starts training the network, which it changes in place. */
    public TrainableNetwork(Network network) {
        this.network = network;
        firstMoments = new float[network.parameters().length];
        secondMoments = new float[network.parameters().length];
    }

    /** The network as it is now. */
    public Network network() {
        return network;
    }

    float[] firstMoments() {
        return firstMoments;
    }

    float[] secondMoments() {
        return secondMoments;
    }

    /** Counts a step, and returns its learning rate with Adam's correction for the moments' start at 0. */
    float nextRate(double learningRate) {
        steps++;
        return (float) (learningRate
                * Math.sqrt(1 - Math.pow(SECOND_DECAY, (double) steps))
                / (1 - Math.pow(FIRST_DECAY, (double) steps)));
    }

    /** Keeps the weights and Adam's state in a checkpoint. */
    public void persist(CheckpointStore store) {
        store.keep("parameters", network.parameters());
        store.keep("first_moments", firstMoments);
        store.keep("second_moments", secondMoments);
        steps = (long) store.keep("steps", (double) steps);
    }
}
