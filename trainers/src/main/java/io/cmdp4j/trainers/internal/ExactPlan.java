package io.cmdp4j.trainers.internal;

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
import io.cmdp4j.trainers.internal.mixing.BaselineTuner;
import io.cmdp4j.trainers.internal.mixing.Precision;
import io.cmdp4j.trainers.internal.workers.LocalWorkers;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code method: exact}. */
final class ExactPlan implements Plan {
    private final Lagrangian lagrangian;
    private final ExactSolver solver;
    private final long seed;
    private final int periods;

    ExactPlan(Lagrangian lagrangian, Settings stated) {
        this.lagrangian = lagrangian;
        solver = new ExactSolver(lagrangian);
        seed = stated.get(Training.SEED);
        periods =
                Recipe.commonDefaults(lagrangian.problem(), stated).with(stated).get(Evaluator.PERIODS);
    }

    @Override
    public int iterations() {
        return 0;
    }

    @Override
    public TrainingResult carryOut(Journal journal, Workers.Venue venue) {
        Problem problem = lagrangian.problem();
        journal.listener().phaseStarted("Solving exactly");
        ExactSolver.Optimum optimum = solver.solve(journal.listener()::phaseStarted);
        Workers workers = LocalWorkers.withoutLearners(lagrangian, seed);
        Map<String, TrainedPolicy> rules = Baselines.tune(
                        lagrangian,
                        workers,
                        index -> new BaselineTuner(
                                lagrangian, workers, index, new Precision(periods, solver.isListed())),
                        false,
                        journal)
                .policies(problem);
        Map<String, Evaluation> ofRules = new LinkedHashMap<>();
        rules.forEach((id, rule) -> ofRules.put(
                id, ExactMeasures.orSimulated(problem, rule.mixtures(), new Evaluator(problem, seed, periods))));
        Evaluation evaluation = Evaluation.exact(problem, optimum.measures());
        return new Findings(
                new Comparison(TrainedPolicy.of(problem, optimum.mixtures()), evaluation, rules, ofRules),
                optimum.prices(),
                List.of(),
                optimum.route(),
                Optional.of(optimum.bound()),
                evaluation.meetsAllLimits() ? List.of() : Findings.conflicts(solver::conflicts));
    }
}
