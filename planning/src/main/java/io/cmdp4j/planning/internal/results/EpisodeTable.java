package io.cmdp4j.planning.internal.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Csv;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The single episodes of an evaluation in copies: all of them as CSV, and their quantiles. */
public final class EpisodeTable {
    private static final double[] SHARES = {0, 0.05, 0.25, 0.5, 0.75, 0.95, 1};
    private static final List<String> NAMES = List.of("least", "5%", "25%", "median", "75%", "95%", "most");
    private final List<String> measures;
    private final Map<String, Evaluation> byPolicy = new LinkedHashMap<>();

    private EpisodeTable(Problem problem, Scores scores) {
        measures = problem.measureNames();
        byPolicy.put("ours", scores.ours());
        scores.richestFirst().forEach(id -> byPolicy.put(id, scores.baseline(id)));
    }

    /** That of some scores, if they have kept their episodes. */
    public static Optional<EpisodeTable> of(Problem problem, Scores scores) {
        return scores.ours().episodes(problem.objective()).isEmpty()
                ? Optional.empty()
                : Optional.of(new EpisodeTable(problem, scores));
    }

    /** A line for each policy and episode. Episodes of one number begin with the same seed. */
    public String csv() {
        StringBuilder text = new StringBuilder(Csv.line(
                Stream.concat(Stream.of("policy", "episode"), measures.stream()).toList()));
        byPolicy.forEach((policy, evaluation) -> {
            List<List<Double>> columns =
                    measures.stream().map(evaluation::episodes).toList();
            IntStream.range(0, columns.get(0).size())
                    .forEach(episode -> text.append(Csv.line(Stream.concat(
                                    Stream.of(policy, String.valueOf(episode + 1)),
                                    columns.stream().map(sums -> Words.rounded(sums.get(episode), 8)))
                            .toList())));
        });
        return text.toString();
    }

    /** The quantiles of each measure under each policy, the header first. */
    public List<List<String>> quantiles() {
        List<List<String>> rows = new ArrayList<>(List.of(
                Stream.concat(Stream.of("measure", "policy"), NAMES.stream()).toList()));
        measures.forEach(measure -> byPolicy.forEach((policy, evaluation) -> rows.add(Stream.concat(
                        Stream.of(measure, policy),
                        Arrays.stream(quantiles(evaluation, measure)).mapToObj(value -> Words.rounded(value, 4)))
                .toList())));
        return rows;
    }

    ObjectNode json() {
        Evaluation ours = byPolicy.values().iterator().next();
        ObjectNode node = Json.object()
                .put("count", ours.episodes(measures.get(0)).size())
                .set("shares", Json.tree(SHARES));
        measures.forEach(
                measure -> node.withObjectProperty("quantiles").set(measure, Json.tree(quantiles(ours, measure))));
        return node;
    }

    /** For each share, the least sum that so many of the episodes do not exceed. */
    private static double[] quantiles(Evaluation evaluation, String measure) {
        List<Double> sorted = evaluation.episodes(measure).stream().sorted().toList();
        return Vectors.of(
                SHARES.length, at -> sorted.get(Math.max(0, (int) Math.ceil(SHARES[at] * sorted.size() - 1e-9) - 1)));
    }
}
