package io.cmdp4j.trainers;

import io.cmdp4j.core.Evaluation;
import java.util.List;
import java.util.Optional;

/** What training found, with every figure from random numbers that it did not train or tune on. */
public final class TrainingResult {
    private final Comparison comparison;
    private final List<Double> shadowPrices;
    private final List<Iteration> history;
    private final String engine;
    private final Optional<Bound> bound;
    private final List<Conflict> conflicts;

    TrainingResult(
            Comparison comparison,
            List<Double> shadowPrices,
            List<Iteration> history,
            String engine,
            Optional<Bound> bound,
            List<Conflict> conflicts) {
        this.bound = bound;
        this.conflicts = List.copyOf(conflicts);
        this.comparison = comparison;
        this.shadowPrices = List.copyOf(shadowPrices);
        this.history = List.copyOf(history);
        this.engine = engine;
    }

    /** The trained policy. */
    public TrainedPolicy policy() {
        return comparison.policy();
    }

    /** What it achieves. */
    public Evaluation evaluation() {
        return comparison.evaluation();
    }

    /** The policy beside the tuned baselines. */
    public Comparison comparison() {
        return comparison;
    }

    /** For each constraint, how much the objective worsens per unit by which its limit is tightened: λ in the paper. */
    public List<Double> shadowPrices() {
        return shadowPrices;
    }

    /** Every round of the loop. */
    public List<Iteration> history() {
        return history;
    }

    /** What the method ran on, such as {@code pytorch 2.7.1 on cpu}. */
    public String engine() {
        return engine;
    }

    /** The bound that the method {@code exact} finds on its way. For the others, see {@link Bound#of}. */
    public Optional<Bound> bound() {
        return bound;
    }

    /** If a limit is missed and the model is small enough to tell: the limits that no policy can keep together. */
    public List<Conflict> conflicts() {
        return conflicts;
    }
}
