package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.trainers.Comparison;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What our policy and the baselines achieve on the same days or random numbers.
 *
 * @param ours our policy's figures
 * @param baselines each baseline's by its id, the simplest first
 */
public record Scores(Evaluation ours, Map<String, Evaluation> baselines) {
    /** The figures of a comparison. */
    public static Scores of(Comparison comparison) {
        Map<String, Evaluation> baselines = new LinkedHashMap<>();
        comparison.baselines().keySet().forEach(id -> baselines.put(id, comparison.baseline(id)));
        return new Scores(comparison.evaluation(), baselines);
    }

    /** A baseline's figures. */
    public Evaluation baseline(String id) {
        return Objects.requireNonNull(baselines.get(id), id);
    }

    /** Our saving as a share of a baseline's cost, whatever the service of either. */
    public Estimate savingOver(String id) {
        return ours.savingOver(baseline(id));
    }

    /** The baselines' ids, the richest first. */
    public List<String> richestFirst() {
        List<String> ids = new ArrayList<>(baselines.keySet());
        Collections.reverse(ids);
        return ids;
    }
}
