package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import java.util.List;
import java.util.function.IntFunction;

/** The primal side of the loop: one policy for each product, improved at given prices. */
public interface Learner {
    /**
     * Evaluates each product's policy under the weighted sum of its measures, and moves it to π′ ∝ π·exp(−ηQ).
     *
     * @return the measures of the policies before the move
     */
    List<MeasureEstimate> step(Step step, IntFunction<double[]> weightsOfProduct);

    /** For each product, the late policies from which the best mixture is chosen. */
    List<List<Policy>> snapshots();

    /** For each product, the mixture of its iterates weighted by their step sizes: the paper's (21). */
    List<Mixture> average();

    /** What it ran on, for the record of a run. */
    String description();

    /** Keeps all that later steps and snapshots depend on in a checkpoint: the common part, and each product's. */
    void persist(CheckpointStore common, IntFunction<CheckpointStore> ofProduct);
}
