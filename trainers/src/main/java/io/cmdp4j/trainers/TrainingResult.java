package io.cmdp4j.trainers;

import io.cmdp4j.core.Evaluation;
import java.util.Arrays;
import java.util.List;

/** What training found, with every figure from random numbers that it did not train or tune on. */
public final class TrainingResult {
    private final Comparison comparison;
    private final List<Double> shadowPrices;
    private final List<Iteration> history;
    private final String engine;

    TrainingResult(Comparison comparison, double[] shadowPrices, List<Iteration> history, String engine) {
        this.comparison = comparison;
        this.shadowPrices = Arrays.stream(shadowPrices).boxed().toList();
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
}
