package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import io.cmdp4j.trainers.internal.exact.ExactSolver;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.selection.BaselineTuner;
import io.cmdp4j.trainers.internal.selection.Precision;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code method: exact}. */
final class ExactTraining {
    private final Lagrangian lagrangian;
    private final ExactSolver solver;
    private final long seed;
    private final int periods;

    ExactTraining(Lagrangian lagrangian, Settings stated) {
        this.lagrangian = lagrangian;
        solver = new ExactSolver(lagrangian);
        seed = stated.get(Training.SEED);
        periods = LearnerFactory.commonDefaults(lagrangian.problem(), stated)
                .with(stated)
                .get(Evaluator.PERIODS);
    }

    TrainingResult train(Checkpointer checkpointer) {
        Problem problem = lagrangian.problem();
        checkpointer.listener().phaseStarted("Solving exactly");
        ExactSolver.Optimum optimum = solver.solve(description -> {
            checkpointer.listener().phaseStarted(description);
            checkpointer.stopIfAsked();
        });
        checkpointer.stopIfAsked();
        Workers workers = Workers.local(lagrangian, seed, guides -> {
            throw new IllegalStateException("The method exact has no learner.");
        });
        Map<String, TrainedPolicy> rules = TunedBaselines.tune(
                        lagrangian,
                        workers,
                        index -> new BaselineTuner(
                                lagrangian,
                                workers.checkedBy(checkpointer::stopIfAsked),
                                index,
                                new Precision(periods, solver.isListed())),
                        false,
                        checkpointer)
                .policies(problem);
        Map<String, Evaluation> ofRules = new LinkedHashMap<>();
        rules.forEach((id, rule) -> ofRules.put(
                id, ExactMeasures.orSimulated(problem, rule.mixtures(), new Evaluator(problem, seed, periods))));
        Evaluation evaluation = Evaluation.exact(problem, optimum.measures());
        Comparison comparison =
                new Comparison(TrainedPolicy.of(problem, optimum.mixtures()), evaluation, rules, ofRules);
        return new FinishedTraining(
                comparison,
                optimum.prices(),
                List.of(),
                optimum.route(),
                Optional.of(optimum.bound()),
                evaluation.meetsAllLimits() ? List.of() : FinishedTraining.conflicts(solver::conflicts),
                ResultWarnings.of(problem, comparison, true, seed));
    }
}
