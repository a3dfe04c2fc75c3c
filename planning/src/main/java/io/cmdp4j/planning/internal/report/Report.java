package io.cmdp4j.planning.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.ComparisonTable;
import io.cmdp4j.planning.internal.results.DriverResults;
import io.cmdp4j.planning.internal.results.EpisodeTable;
import io.cmdp4j.planning.internal.results.EventTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.results.SharedTables;
import io.cmdp4j.planning.internal.results.Verdicts;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code report.html}. */
public final class Report {

    private static final int MOST_PRODUCTS = 2000;
    private static final int MOST_POINTS = 400;
    private static final int MOST_LIMITS_DRAWN = 6;

    private Report() {}

    /** The page for an outcome, given its {@code result.json}. Policies without a forecast come as a comparison. */
    public static String of(
            Outcome outcome,
            ObjectNode result,
            RoundFigures figures,
            List<Iteration> rounds,
            Optional<Comparison> comparison) {
        Verdicts verdicts = new Verdicts(outcome);
        ObjectNode data = Json.object().<ObjectNode>setAll(result).without(List.of("products", "backtest"));
        data.put("objective", outcome.problem().objective()).set("cards", HeadlineCards.of(outcome));
        List<String> sentences = new ArrayList<>(verdicts.all());
        int products = Math.min(MOST_PRODUCTS, result.required("products").size());
        if (products < result.required("products").size()) {
            sentences.add("This page lists the first " + Words.count(products, "product") + ", and result.json all.");
        }
        if (outcome.simulates()) {
            section(
                    data.putObject("simulation"),
                    verdicts.units(),
                    ComparisonTable.of(outcome.problem(), outcome.scores()),
                    sentences);
        } else {
            BacktestResult real = outcome.realDays().orElseThrow();
            sentences.addAll(0, real.sentences());
            section(data.putObject("real"), real.units(), real.table(), sentences);
        }
        outcome.backtest().filter(any -> outcome.simulates()).ifPresent(real -> {
            section(data.putObject("real"), real.units(), real.table(), real.sentences());
            // What follows the headline is about the same days.
            data.set("measures", result.required("backtest").required("measures"));
            data.set("baselines", result.required("backtest").required("baselines"));
        });
        if (data.has("real")) {
            data.withObjectProperty("real")
                    .set(
                            "shared",
                            Json.tree(SharedTables.of(
                                    outcome, outcome.realDays().orElseThrow().scores())));
        }
        if (outcome.simulates()) {
            data.withObjectProperty("simulation").set("shared", Json.tree(SharedTables.of(outcome, outcome.scores())));
        }
        EpisodeTable.of(outcome.problem(), outcome.scores())
                .ifPresent(episodes ->
                        data.withObjectProperty("simulation").set("episodes", Json.tree(episodes.quantiles())));
        data.set(DriverResults.KEY, Json.tree(DriverResults.rows(result)));
        data.set("history", history(figures, rounds));
        if (comparison.isPresent()) {
            outcome.scores().richestFirst().stream()
                    .findFirst()
                    .ifPresent(id -> data.withObjectProperty("history")
                            .put("rule", id)
                            .put(
                                    "ruleValue",
                                    outcome.scores().baseline(id).objective().mean()));
        }
        Optional<HistoryPictures> days = outcome.trace().map(trace -> new HistoryPictures(trace, products));
        outcome.trace()
                .ifPresent(trace -> data.put("periodDays", trace.period().days())
                        .set("events", Json.tree(EventTable.rows(outcome.events(), trace.period()))));
        days.ifPresent(pictures -> data.<ObjectNode>set("fillRates", pictures.fillRates(outcome.problem()))
                .set("orderedTotals", pictures.orderedTotals(outcome.problem())));
        Optional<IntFunction<PolicyPicture>> pictured = comparison.map(policies ->
                PolicyPicture.of(outcome.problem(), policies.policy().mixtures(), products));
        data.putArray("products").addAll(Parallel.map(products, product -> {
            ObjectNode row = product(outcome, result.required("products").get(product), product);
            days.ifPresent(pictures -> row.set("days", pictures.of(product)));
            comparison.ifPresent(policies -> row.set(
                    "picture", pictured.orElseThrow().apply(product).beside(richestRule(outcome, policies, product))));
            return row;
        }));
        return Page.of("report", data);
    }

    private static void section(ObjectNode node, String units, List<List<String>> table, List<String> sentences) {
        node.put("units", units).<ObjectNode>set("table", Json.tree(table)).set("sentences", Json.tree(sentences));
    }

    /** Means over stretches of rounds, where there are many. */
    private static ObjectNode history(RoundFigures figures, List<Iteration> history) {
        int stride = 1 + history.size() / MOST_POINTS;
        List<List<Iteration>> stretches = IntStream.iterate(0, first -> first < history.size(), first -> first + stride)
                .mapToObj(first -> history.subList(first, Math.min(history.size(), first + stride)))
                .toList();
        Function<ToDoubleFunction<Iteration>, JsonNode> series = figure -> Json.tree(stretches.stream()
                .map(rounds ->
                        (float) rounds.stream().mapToDouble(figure).average().orElseThrow())
                .toList());
        ObjectNode node = Json.object().put("name", figures.objective());
        node.set("rounds", series.apply(Iteration::number));
        node.set("objective", series.apply(Iteration::objective));
        if (figures.episodes()) {
            node.set("length", series.apply(round -> round.episodeLength().orElse(0)));
        }
        ArrayNode limits = node.putArray("limits");
        for (int index = 0; index < Math.min(MOST_LIMITS_DRAWN, figures.limits().size()); index++) {
            int place = index;
            Constraint limit = figures.limits().get(index);
            ObjectNode entry = limits.addObject().put("name", Wording.limit(limit));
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
        String name = outcome.series().get(index).id();
        Scores scores = outcome.backtest().map(BacktestResult::scores).orElse(outcome.scores());
        BiFunction<JsonNode, Evaluation, ObjectNode> brief = (node, evaluation) -> {
            ObjectNode row = Json.object().set("policy", node.required("policy"));
            ObjectNode means = row.putObject("measures");
            measures.forEach(measure ->
                    means.put(measure, (float) evaluation.measure(measure, name).mean()));
            return row;
        };
        ObjectNode row = brief.apply(product, scores.ours()).put("product", name);
        scores.richestFirst().stream()
                .findFirst()
                .ifPresent(id -> row.set(
                        "rule",
                        brief.apply(product.required("baselines").required(id), scores.baseline(id))
                                .put("id", id)));
        return row;
    }

    private static Optional<Policy> richestRule(Outcome outcome, Comparison policies, int product) {
        return outcome.scores().richestFirst().stream()
                .findFirst()
                .map(id -> policies.baselines().get(id))
                .map(rules -> rules.mixtures().get(product).likeliest());
    }
}
