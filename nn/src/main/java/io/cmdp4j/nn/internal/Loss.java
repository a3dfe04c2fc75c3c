package io.cmdp4j.nn.internal;

/** What a step reduces, as a mean over its samples. Here y are the outputs, t the targets and w their weights. */
public enum Loss {
    /** ½ Σ w·(y − t)². A weight of 0 leaves an output out. */
    SQUARED,
    /**
     * KL(softmax(y + w) ‖ softmax(t + w)). Here the weights are logarithms: they leave the best y as it is, and say how
     * much each output matters on the way there. {@link Softmax#MASKED} leaves an output out.
     */
    KL
}
