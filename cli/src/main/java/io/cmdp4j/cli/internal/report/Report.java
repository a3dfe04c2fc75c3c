package io.cmdp4j.cli.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.run.Outcome;
import io.cmdp4j.cli.internal.run.Verdicts;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code report.html}. The page's script draws it from one JSON document, and puts a user's text in only as text. */
public final class Report {
    private static final String CHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final Pattern SLOT = Pattern.compile("/\\*(\\w+)\\*/");
    private static final int MOST_POINTS = 400;
    private static final int MOST_LIMITS_DRAWN = 6;

    private Report() {}

    /** The page for an outcome, given its {@code result.json}. */
    public static String of(Outcome outcome, ObjectNode result, List<Iteration> history) {
        Verdicts verdicts = new Verdicts(outcome);
        ObjectNode data = result.deepCopy().without("products");
        data.put("objective", outcome.problem().objective()).put("units", verdicts.units());
        data.set("sentences", Json.tree(verdicts.all()));
        data.set("history", history(outcome.problem(), history));
        data.putArray("products")
                .addAll(Parallel.map(
                        result.required("products").size(),
                        product -> product(outcome, result.required("products").get(product), product)));
        Map<String, String> slots = Map.of(
                "style",
                resource("report.css"),
                "charts",
                resource(CHARTS),
                "script",
                resource("report.js"),
                "data",
                data.toString().replace("<", "\\u003c"));
        return SLOT.matcher(resource("report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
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
        String name = product.required("product").asText();
        Optional<Policy> rule = richest.map(outcome.comparison().baselines()::get)
                .map(rules -> rules.product(name).mixture().likeliest());
        return row.set(
                "picture",
                new PolicyPicture(
                                problem.environments().get(index),
                                outcome.comparison()
                                        .policy()
                                        .product(name)
                                        .mixture()
                                        .likeliest())
                        .beside(rule));
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + name, e);
        }
    }
}
