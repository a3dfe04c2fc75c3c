package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.copies.RoundSchedule;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One problem, solved for several values of its limits. Where the method samples, each point starts from the last. */
public final class Frontier {
    /** A curve needs less precision than a single answer. */
    private static final int FEWER_PERIODS = 4;

    private static final double FOLLOW_UP_SHARE = 0.3;

    private Frontier() {}

    /** A result for each list of limits, in their order. */
    public static List<TrainingResult> of(
            Problem problem, List<List<Constraint>> points, Settings stated, TrainingListener listener) {
        List<Lagrangian> forms = points.stream()
                .map(limits -> new Lagrangian(problem.subjectTo(limits)))
                .toList();
        if (forms.isEmpty()
                || !forms.stream()
                        .allMatch(
                                form -> form.productTerms().equals(forms.get(0).productTerms()))) {
            throw new InvalidInputException(
                    "A frontier needs one point or more, whose limits differ in their values alone.");
        }
        IgnoredKeys.warnings(problem, stated).forEach(listener::warned);
        boolean warm = Set.of(Training.Method.NEURAL, Training.Method.LINEAR).contains(stated.get(Training.METHOD))
                && stated.get(Training.OUTPUT) == Training.Output.BEST
                && Dynamics.copiesOf(problem).isEmpty()
                && !Dynamics.isRecorded(problem)
                && forms.stream().noneMatch(form -> form.problem().isCoupled());
        return TrainingRun.working(stated, () -> {
            Optional<TrainingPhases> phases = warm ? Optional.of(phases(forms.get(0), stated)) : Optional.empty();
            List<TrainingResult> results = new ArrayList<>();
            for (Lagrangian form : forms) {
                listener.phaseStarted("Point " + (results.size() + 1) + " of " + forms.size());
                Checkpointer checkpointer = new Checkpointer(Optional.empty(), Json::object, 0, listener);
                // A policy that strained for a limit out of reach is no place to start from.
                Optional<TrainingResult> earlier = results.stream()
                        .reduce((older, newer) -> newer)
                        .filter(result -> result.evaluation().meetsAllLimits());
                results.add(phases.map(run -> earlier.map(result -> run.followUp(form, result, checkpointer))
                                .orElseGet(() -> run.train(form, Start.named(stated, problem), checkpointer)))
                        .orElseGet(() -> alone(form.problem(), stated, earlier)
                                .train(listener, Optional.empty(), Cluster.LOCAL)));
            }
            return List.copyOf(results);
        });
    }

    /** Copies are started anew for each point, from the policy and the prices of the one before. */
    private static TrainingRun alone(Problem problem, Settings stated, Optional<TrainingResult> earlier) {
        if (Dynamics.copiesOf(problem).isEmpty() || earlier.isEmpty()) {
            return new TrainingRun(problem, stated);
        }
        Settings shorter = stated.with(Training.STEPS, RoundSchedule.budget(stated, true) * FOLLOW_UP_SHARE);
        return new TrainingRun(problem, shorter, earlier.map(Start::of));
    }

    private static TrainingPhases phases(Lagrangian first, Settings stated) {
        int usual = TrainingRun.learnerFactory(first, stated).settings().get(Evaluator.PERIODS);
        LearnerFactory factory = TrainingRun.learnerFactory(
                first,
                stated.with(Evaluator.PERIODS, stated.find(Evaluator.PERIODS).orElse(usual / FEWER_PERIODS)));
        return new TrainingPhases(factory, Cluster.LOCAL.workers(first, factory), true);
    }
}
