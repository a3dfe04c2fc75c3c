package io.cmdp4j.trainers.internal.learner;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** What one iterative method puts into the loop. Making one fails quickly if the method does not suit the problem. */
public interface LearnerFactory {

    /** The user's settings on top of the method's own defaults, which include the number of iterations. */
    Settings settings();

    /** Whether policies are evaluated exactly, and not by simulation. */
    boolean isExact();

    /** Where the figures of its policies come from. */
    default Source source() {
        return isExact() ? Source.EXACT : Source.SIMULATION;
    }

    /** Whether training may go on past its rounds to reach the limits. */
    default boolean mayExtend() {
        return true;
    }

    /** The periods of each product that so many rounds play; 0 for a method that plays none. */
    default long stepsAfter(int rounds) {
        return 0;
    }

    /** If the learner finds that more than so many rounds would not pay: the rounds that then settle its policy. */
    default OptionalInt ending(int rounds) {
        return OptionalInt.empty();
    }

    /**
     * What a learner must know of the whole problem, of which its products may be a part.
     *
     * @param products how many there are
     * @param priced the measures that are optimised or limited
     * @param limited whether it has any limit
     */
    record Whole(int products, List<Integer> priced, boolean limited) implements Serializable {
        /** That of a problem. */
        public static Whole of(Lagrangian lagrangian) {
            return new Whole(lagrangian.products(), lagrangian.pricedMeasures(), lagrangian.limits() > 0);
        }
    }

    /** A learner that starts from a guide for each product, or from nothing if the list is empty. */
    Learner learner(List<Policy> guides, Whole whole);

    /**
     * Products learn together only within runs of this length, so a part of the problem must begin at a multiple of it.
     */
    default int block() {
        return 1;
    }

    /** Prices that start at the given values, if there are any. */
    Prices prices(Optional<double[]> start);

    /** Whether the average of the iterates will do as the answer. If not, the best mixture is chosen after all. */
    default boolean accepts(Supplier<TrainedPolicy> average) {
        return true;
    }

    /** The defaults that depend on the problem, and not on the method. */
    static Settings commonDefaults(Problem problem, Settings stated) {
        // The prices of many products move little, and a cluster pays for each change of them.
        int limits = problem.constraints().size();
        return Settings.defaults()
                .with(Training.SNAPSHOTS, problem.environments().size() < limits ? Math.min(4, limits) : 1)
                .with(Evaluator.PERIODS, byEffort(stated, Evaluator.defaultPeriods(problem)))
                .with(
                        Training.LOCAL_ITERATIONS,
                        Math.min(4, 1 + problem.environments().size() / 500));
    }

    /** The settings with as many rounds as a stated budget in steps pays for, and an evaluation to match. */
    static Settings withinBudget(Settings settings, Settings stated, double stepsPerRound) {
        return stated.find(Training.STEPS)
                .map(steps -> settings.with(
                                Training.ITERATIONS, (int) Math.max(1, Math.min(10_000_000, steps / stepsPerRound)))
                        .with(Evaluator.PERIODS, (int)
                                Math.max(1000, Math.min(settings.get(Evaluator.PERIODS), steps / 4)))
                        .with(stated))
                .orElse(settings);
    }

    /** What the user could do to make it faster. */
    default List<String> hints() {
        return List.of();
    }

    /** A default number of rounds or periods, scaled by the effort. */
    static int byEffort(Settings stated, double usual) {
        return (int) (usual
                * switch (stated.get(Training.EFFORT)) {
                    case QUICK -> 1.0 / 3;
                    case DEFAULT -> 1;
                    case THOROUGH -> 4;
                });
    }
}
