package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Conflict;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.OutOfReachException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A {@link TrainingResult}.
 *
 * @param comparison the policy beside the baselines
 * @param shadowPrices one for each limit
 * @param history every round
 * @param engine what the method ran on
 * @param bound the bound, if the method finds one
 * @param conflicts the limits that are known to conflict
 * @param warnings what the user must be told of it
 * @param shadowPriceErrors one for each limit, or none
 */
record FinishedTraining(
        Comparison comparison,
        List<Double> shadowPrices,
        List<Iteration> history,
        String engine,
        Optional<Bound> bound,
        List<Conflict> conflicts,
        List<String> warnings,
        List<Double> shadowPriceErrors)
        implements TrainingResult {
    FinishedTraining(
            Comparison comparison,
            List<Double> shadowPrices,
            List<Iteration> history,
            String engine,
            Optional<Bound> bound,
            List<Conflict> conflicts,
            List<String> warnings) {
        this(comparison, shadowPrices, history, engine, bound, conflicts, warnings, List.of());
    }

    /** What a search for conflicts finds; nothing if the model is out of its reach. */
    static List<Conflict> conflicts(Supplier<List<Conflict>> search) {
        try {
            return List.copyOf(search.get());
        } catch (OutOfReachException e) {
            return List.of();
        }
    }
}
