package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.workers.PolicySelection;
import java.nio.file.Path;
import java.util.Optional;

/**
 * An earlier result that a training starts from.
 *
 * @param policy its policy
 * @param prices its shadow prices, if they are known
 */
@SuppressWarnings("serial") // A training with a start stays in one process.
record Start(TrainedPolicy policy, Optional<double[]> prices) {
    /** The one that the settings name, if they do. */
    static Optional<Start> named(Settings stated, Problem problem) {
        return stated.find(Training.START_FROM).map(path -> {
            try {
                return new Start(TrainedPolicy.load(Path.of(path), problem), Optional.empty());
            } catch (InvalidInputException e) {
                throw new InvalidInputException(
                        "start_from is " + path + ", but must be a run of the same environment or products. "
                                + e.getMessage(),
                        e);
            }
        });
    }

    static Start of(TrainingResult earlier) {
        return new Start(earlier.policy(), Optional.of(Vectors.unboxed(earlier.shadowPrices())));
    }

    PolicySelection guides() {
        return (shard, product) -> policy.mixtures().get(product);
    }
}
