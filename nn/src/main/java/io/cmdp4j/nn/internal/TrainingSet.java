package io.cmdp4j.nn.internal;

/** Samples for one network to learn from, in the order in which it sees them. */
public final class TrainingSet {
    private final TrainableNetwork trainable;
    private final int samples;
    private final float[] inputs;
    private final float[] targets;
    private final float[] weights;

    /** A training set on the given inputs, whose targets and weights are all 0 until they are filled in. */
    public TrainingSet(TrainableNetwork trainable, float[] inputs, int samples) {
        this.trainable = trainable;
        this.samples = samples;
        this.inputs = inputs;
        targets = new float[samples * trainable.network().outputStride()];
        weights = new float[targets.length];
    }

    /** A row for each sample, {@link Network#outputStride()} apart. */
    public float[] targets() {
        return targets;
    }

    /** Laid out like the targets. The {@link Loss} says what they mean, and how they mask an action. */
    public float[] weights() {
        return weights;
    }

    TrainableNetwork trainable() {
        return trainable;
    }

    int samples() {
        return samples;
    }

    /** A row for each sample. */
    public float[] inputs() {
        return inputs;
    }
}
