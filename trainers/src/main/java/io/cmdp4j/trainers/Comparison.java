package io.cmdp4j.trainers;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A policy and its baselines, evaluated on the same random numbers. */
public final class Comparison {
    private final TrainedPolicy policy;
    private final Evaluation evaluation;
    private final Map<String, TrainedPolicy> baselines;
    private final Map<String, Evaluation> baselineEvaluations = new LinkedHashMap<>();

    private Comparison(Evaluator evaluator, TrainedPolicy policy, Map<String, TrainedPolicy> baselines) {
        this.policy = policy;
        this.baselines = Collections.unmodifiableMap(new LinkedHashMap<>(baselines));
        evaluation = evaluator.evaluate(policy.mixtures());
        baselines.forEach((id, rules) -> baselineEvaluations.put(id, evaluator.evaluate(rules.mixtures())));
    }

    /** Evaluates a policy, and baselines that are known by their ids. */
    public static Comparison of(Evaluator evaluator, TrainedPolicy policy, Map<String, TrainedPolicy> baselines) {
        return new Comparison(evaluator, policy, baselines);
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
