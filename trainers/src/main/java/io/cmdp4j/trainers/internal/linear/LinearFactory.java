package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.learner.Prices;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code method: linear}. */
public final class LinearFactory implements LearnerFactory {
    private static final int MOST_FEATURES = 1000;
    private static final int MOST_NUMERIC_FEATURES = 44;

    private final Lagrangian lagrangian;
    private final Settings settings;

    /** Fails if ND4J is not there, or an environment does not suit. */
    public LinearFactory(Lagrangian lagrangian, Settings stated) {
        this.lagrangian = lagrangian;
        if (lagrangian.problem().criterion().isEpisodic()) {
            throw new InvalidInputException(
                    "method is linear, which has no values for episodes with a time limit. Use the method neural or exact.");
        }
        List<Environment> environments = lagrangian.problem().environments();
        boolean forecasts = environments.stream().allMatch(own -> own.forecast().isPresent());
        Settings byRounds = LearnerFactory.commonDefaults(lagrangian.problem(), stated)
                .with(Training.ITERATIONS, LearnerFactory.byEffort(stated, 100))
                // A state's actions are scored ten times faster from a forecast.
                .with(Training.PATH_STEPS, forecasts ? 160 : Settings.defaults().get(Training.PATH_STEPS))
                .with(Training.EXPLORATION, 0.3)
                .with(
                        Evaluator.PERIODS,
                        LearnerFactory.byEffort(stated, Evaluator.defaultPeriods(lagrangian.problem()) / 2.0))
                .with(stated);
        settings = LearnerFactory.withinBudget(
                byRounds, stated, byRounds.get(Training.PATHS) * (double) byRounds.get(Training.PATH_STEPS));
        for (Environment environment : environments) {
            environment.drawCount();
            List<Feature> features = environment.features();
            if (features.size() > MOST_FEATURES
                    || features.stream()
                                    .filter(feature -> feature.indicates().isEmpty())
                                    .count()
                            > MOST_NUMERIC_FEATURES) {
                throw new InvalidInputException(environment.name() + " has " + Words.count(features.size(), "feature")
                        + ", too many for a quadratic basis. Use the method neural.");
            }
        }
        if (Stream.of("/org/nd4j/linalg/factory/Nd4j.class", "/nd4j-native.properties")
                .anyMatch(name -> LinearFactory.class.getResource(name) == null)) {
            throw new InvalidInputException(
                    "method is linear, but ND4J is not on the class path. Add the dependencies in docs/engines.md.");
        }
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public Learner learner(List<Policy> guides, Whole whole) {
        return new LinearLearner(lagrangian.problem(), settings, guides);
    }

    @Override
    public long stepsAfter(int rounds) {
        return (long) rounds * settings.get(Training.PATHS) * settings.get(Training.PATH_STEPS);
    }

    @Override
    public Prices prices(Optional<double[]> start) {
        return Prices.sampled(lagrangian, settings, start, Prices.WarmUp.NONE);
    }
}
