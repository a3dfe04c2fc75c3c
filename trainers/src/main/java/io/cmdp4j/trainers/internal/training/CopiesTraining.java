package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.copies.CopiesFactory;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Keeps a simulator's copies running while the usual {@link TrainingPhases} train and measure in them. */
final class CopiesTraining {
    /** Replay needs about a tenth of the steps, and a few milliseconds for each. */
    private static final Duration SLOW_STEP = Duration.ofNanos(500_000);

    private static final double MOSTLY = 0.8;

    private CopiesTraining() {}

    static Optional<String> replayAdvice(Duration simulating, Duration whole, long steps) {
        double share = simulating.toNanos() / (double) whole.toNanos();
        return share < MOSTLY || simulating.compareTo(SLOW_STEP.multipliedBy(steps)) < 0
                ? Optional.empty()
                : Optional.of("The simulator took " + Math.round(100 * share)
                        + "% of the time. With training.replay: true, far fewer of its steps are needed.");
    }

    static TrainingResult train(Lagrangian form, Settings stated, Optional<Start> start, Checkpointer checkpointer) {
        Problem problem = form.problem();
        CopiesEnvironment environment = Dynamics.copiesOf(problem).orElseThrow();
        CopiesFactory factory = new CopiesFactory(form, stated, start.isPresent());
        checkpointer.migrate(tensors -> CopiesMigration.apply(tensors, form, factory.settings()));
        try (Copies copies = environment.open(factory.settings().get(Training.PATHS))) {
            factory.playIn(copies);
            Instant begun = Instant.now();
            Workers workers = Workers.local(
                    form,
                    Problem.of(environment.playedIn(copies))
                            .under(problem.criterion())
                            .comparedWith(problem.baselines()),
                    stated.get(Training.SEED),
                    guides -> factory.learner(guides, LearnerFactory.Whole.of(form)));
            TrainingResult result = new TrainingPhases(factory, workers, false).train(form, start, checkpointer);
            if (!stated.get(Training.REPLAY)) {
                replayAdvice(copies.time(), Duration.between(begun, Instant.now()), copies.periods())
                        .ifPresent(checkpointer.listener()::warned);
            }
            return new FinishedTraining(
                    result.comparison(),
                    result.shadowPrices(),
                    result.history(),
                    result.engine() + ", " + Words.count(copies.periods(), "step"),
                    Optional.empty(),
                    List.of(),
                    factory.warnings(result.evaluation()),
                    PriceErrors.of(problem, result));
        }
    }
}
