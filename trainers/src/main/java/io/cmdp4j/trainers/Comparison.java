package io.cmdp4j.trainers;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A policy and its baselines, evaluated on the same random numbers. */
public final class Comparison {
    private final TrainedPolicy policy;
    private final Evaluation evaluation;
    private final Map<String, TrainedPolicy> baselines;
    private final Map<String, Evaluation> baselineEvaluations;

    /** A policy and baselines, known by their ids, that have been evaluated on the same random numbers. */
    public Comparison(
            TrainedPolicy policy,
            Evaluation evaluation,
            Map<String, TrainedPolicy> baselines,
            Map<String, Evaluation> baselineEvaluations) {
        this.policy = policy;
        this.evaluation = evaluation;
        this.baselines = Collections.unmodifiableMap(new LinkedHashMap<>(baselines));
        this.baselineEvaluations = Map.copyOf(baselineEvaluations);
    }

    /** Evaluates a policy and its baselines by any means, such as {@link Evaluator#evaluate(List)}. */
    public static Comparison of(
            Function<List<Mixture>, Evaluation> evaluator, TrainedPolicy policy, Map<String, TrainedPolicy> baselines) {
        Map<String, Evaluation> evaluations = new HashMap<>();
        baselines.forEach((id, rules) -> evaluations.put(id, evaluator.apply(rules.mixtures())));
        return new Comparison(policy, evaluator.apply(policy.mixtures()), baselines, evaluations);
    }

    /**
     * Evaluates each exactly, if the environments list their outcomes and it reaches few enough states; else simulates.
     */
    public static Comparison exact(
            Problem problem, Evaluator evaluator, TrainedPolicy policy, Map<String, TrainedPolicy> baselines) {
        return of(mixtures -> ExactMeasures.orSimulated(problem, mixtures, evaluator), policy, baselines);
    }

    /** The policy. */
    public TrainedPolicy policy() {
        return policy;
    }

    /** What the policy achieves. */
    public Evaluation evaluation() {
        return evaluation;
    }

    /** The baselines' rules by id, the simplest first. */
    public Map<String, TrainedPolicy> baselines() {
        return baselines;
    }

    /** What a baseline achieves. */
    public Evaluation baseline(String id) {
        Evaluation found = baselineEvaluations.get(id);
        if (found == null) {
            throw new InvalidInputException(Words.unknown("baseline", id, baselines.keySet()));
        }
        return found;
    }

    /** The policy's saving on a baseline, as a share of the baseline's cost. */
    public Estimate savingOver(String id) {
        return evaluation.savingOver(baseline(id));
    }
}
