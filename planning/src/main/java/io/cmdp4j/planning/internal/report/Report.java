package io.cmdp4j.planning.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Verdicts;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code report.html}. */
public final class Report {

    private static final int MOST_PRODUCTS = 2000;
    private static final int MOST_POINTS = 400;
    private static final int MOST_LIMITS_DRAWN = 6;

    private Report() {}

    /** The page for an outcome, given its {@code result.json}. */
    public static String of(Outcome outcome, ObjectNode result, List<Iteration> history) {
        Verdicts verdicts = new Verdicts(outcome);
        ObjectNode data = Json.object().<ObjectNode>setAll(result).without(List.of("products", "backtest"));
        data.put("objective", outcome.problem().objective()).put("units", verdicts.units());
        List<String> sentences = new ArrayList<>(verdicts.all());
        int products = Math.min(MOST_PRODUCTS, result.required("products").size());
        if (products < result.required("products").size()) {
            sentences.add("This page lists the first " + Words.count(products, "product") + ", and result.json all.");
        }
        data.set("sentences", Json.tree(sentences));
        outcome.replay()
                .ifPresent(replay -> data.putObject("replay")
                        .put("units", replay.units())
                        .<ObjectNode>set("table", Json.tree(replay.table()))
                        .set("sentences", Json.tree(replay.sentences())));
        data.set("history", history(outcome.problem(), history));
        data.putArray("products")
                .addAll(Parallel.map(
                        products,
                        product -> product(outcome, result.required("products").get(product), product)));
        return Page.of("report", data);
    }

    /** Means over stretches of rounds, where there are many. */
    private static ObjectNode history(Problem problem, List<Iteration> history) {
        int stride = 1 + history.size() / MOST_POINTS;
        List<List<Iteration>> stretches = IntStream.iterate(0, first -> first < history.size(), first -> first + stride)
                .mapToObj(first -> history.subList(first, Math.min(history.size(), first + stride)))
                .toList();
        Function<ToDoubleFunction<Iteration>, JsonNode> series = figure -> Json.tree(stretches.stream()
                .map(rounds ->
                        (float) rounds.stream().mapToDouble(figure).average().orElseThrow())
                .toList());
        ObjectNode node = Json.object();
        node.set("rounds", series.apply(Iteration::number));
        node.set("objective", series.apply(Iteration::objective));
        ArrayNode limits = node.putArray("limits");
        for (int index = 0;
                index < Math.min(MOST_LIMITS_DRAWN, problem.constraints().size());
                index++) {
            int place = index;
            Constraint limit = problem.constraints().get(index);
            ObjectNode entry = limits.addObject().put("name", limit.toString());
            entry.set(
                    "violation",
                    series.apply(round -> limit.excess(round.values().get(place))));
            entry.set("price", series.apply(round -> round.prices().get(place)));
        }
        return node;
    }

    /** A product's row: the objective and the limited measures, beside those of the richest baseline. */
    private static ObjectNode product(Outcome outcome, JsonNode product, int index) {
        Problem problem = outcome.problem();
        List<String> measures = Stream.concat(
                        Stream.of(problem.objective()),
                        problem.constraints().stream().map(Constraint::measure))
                .distinct()
                .toList();
        Function<JsonNode, ObjectNode> brief = node -> {
            ObjectNode row = Json.object().set("policy", node.required("policy"));
            ObjectNode means = row.putObject("measures");
            measures.forEach(name -> means.put(
                    name,
                    node.required("measures").required(name).required("mean").floatValue()));
            return row;
        };
        ObjectNode row = brief.apply(product).set("product", product.required("product"));
        Optional<String> richest =
                outcome.comparison().baselines().keySet().stream().reduce((simpler, richer) -> richer);
        richest.ifPresent(id -> row.set(
                "rule", brief.apply(product.required("baselines").required(id)).put("id", id)));

        Optional<Policy> rule = richest.map(outcome.comparison().baselines()::get)
                .map(rules -> rules.mixtures().get(index).likeliest());
        return row.set(
                "picture",
                new PolicyPicture(
                                problem.environments().get(index),
                                outcome.comparison()
                                        .policy()
                                        .mixtures()
                                        .get(index)
                                        .likeliest())
                        .beside(rule));
    }
}
