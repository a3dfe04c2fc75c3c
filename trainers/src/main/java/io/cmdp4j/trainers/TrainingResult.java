package io.cmdp4j.trainers;

import io.cmdp4j.core.Evaluation;
import java.util.List;
import java.util.Optional;

/**
 * What training found, with every figure from random numbers that it did not train or tune on. Only the library
 * implements it.
 */
public interface TrainingResult {

    /** The trained policy. */
    default TrainedPolicy policy() {
        return comparison().policy();
    }

    /** What it achieves. */
    default Evaluation evaluation() {
        return comparison().evaluation();
    }

    /** The policy beside the tuned baselines. */
    Comparison comparison();

    /** For each constraint, how much the objective worsens per unit by which its limit is tightened: λ in the paper. */
    List<Double> shadowPrices();

    /**
     * Half the width of each shadow price's interval, where a simulator in copies or a log was trained; else nothing.
     * It is the price itself, or more, where training has not settled it.
     */
    default List<Double> shadowPriceErrors() {
        return List.of();
    }

    /** Every round of the loop. */
    List<Iteration> history();

    /** What the method ran on, such as {@code pytorch 2.7.1 on cpu}. */
    String engine();

    /** The bound that the method {@code exact} finds on its way. For the others, see {@link Bound#of}. */
    Optional<Bound> bound();

    /** If a limit is missed and the model is small enough to tell: the limits that no policy can keep together. */
    List<Conflict> conflicts();

    /** What is wrong with it, and what to try: that a random policy does as well, say. A listener hears them too. */
    default List<String> warnings() {
        return List.of();
    }
}
