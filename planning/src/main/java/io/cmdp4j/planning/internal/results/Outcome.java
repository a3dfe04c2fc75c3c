package io.cmdp4j.planning.internal.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Conflict;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;
import java.util.Optional;

/**
 * All that is reported of a policy.
 *
 * @param problem what it was evaluated on
 * @param comparison the policy and the baselines, evaluated
 * @param shadowPrices one for each constraint; none where the policy was not trained for this problem
 * @param bound the best that any policy could do, if that was computed
 * @param conflicts the limits that no policy can keep together, if that is known
 * @param replay the backtest, if the job has one
 */
public record Outcome(
        Problem problem,
        Comparison comparison,
        List<Double> shadowPrices,
        Optional<Bound> bound,
        List<Conflict> conflicts,
        Optional<Replay> replay) {
    /** The format of {@code result.json}. */
    public static final int FORMAT = 1;

    /** What training found. */
    public static Outcome of(Job job, TrainingResult result) {
        return new Outcome(
                job.problem(),
                result.comparison(),
                result.shadowPrices(),
                result.bound(),
                result.conflicts(),
                Replay.of(job, result.comparison(), result.shadowPrices()));
    }

    /** The same with a bound. */
    public Outcome with(Bound found) {
        return new Outcome(problem, comparison, shadowPrices, Optional.of(found), conflicts, replay);
    }

    /** How much worse the objective is than a bound, as a share of the bound. */
    Estimate gapTo(Bound best) {
        Estimate objective = comparison.evaluation().objective();
        double unit = Math.abs(best.value() != 0 ? best.value() : objective.mean() != 0 ? objective.mean() : 1);
        return new Estimate(
                (problem.maximizes() ? -1 : 1) * (objective.mean() - best.value()) / unit + 0.0,
                objective.ci95() / unit);
    }

    /** The content of {@code result.json}, but for its provenance. */
    public ObjectNode toJson() {
        ObjectNode result = Json.document(FORMAT);
        result.put(problem.maximizes() ? "maximize" : "minimize", problem.objective());
        describe(result, comparison, shadowPrices);
        replay.ifPresent(real -> describe(result.putObject("backtest"), real));
        bound.filter(best -> Double.isFinite(best.value())).ifPresent(best -> {
            ObjectNode details = result.put(problem.maximizes() ? "upper_bound" : "lower_bound", best.value())
                    .putObject("bound");
            details.put("last_move", best.lastMove()).set("gap", json(gapTo(best)));
            details.set("caps", Json.tree(best.caps()));
        });
        for (Conflict conflict : conflicts) {
            ObjectNode limit = (ObjectNode) result.required("constraints")
                    .required(problem.constraints().indexOf(conflict.limit()));
            limit.put("best_alone", conflict.bestAlone());
            conflict.bestWithOthers().ifPresent(value -> limit.put("best_with_others", value));
        }
        ArrayNode products = result.putArray("products");
        for (ProductPolicy product : comparison.policy().products()) {
            ObjectNode node = products.addObject().put("product", product.name());
            describe(node, product, comparison.evaluation());
            ObjectNode rules = node.putObject("baselines");
            comparison
                    .baselines()
                    .forEach((id, rule) ->
                            describe(rules.putObject(id), rule.product(product.name()), comparison.baseline(id)));
        }
        return result;
    }

    private void describe(ObjectNode node, Replay real) {
        node.put("from", real.days().firstDay().toString())
                .put("to", real.lastDay().toString())
                .put("days", real.days().days());
        describe(node, real.comparison(), List.of());
        real.comparison()
                .baselines()
                .keySet()
                .forEach(id -> real.pricedSavingOver(id)
                        .ifPresent(saving -> node.withObjectProperty("baselines")
                                .withObjectProperty(id)
                                .set("priced_saving", json(saving))));
    }

    private void describe(ObjectNode node, Comparison compared, List<Double> prices) {
        ObjectNode baselines = describe(node, compared.evaluation(), prices).putObject("baselines");
        compared.baselines()
                .keySet()
                .forEach(id -> describe(baselines.putObject(id), compared.baseline(id), List.of())
                        .set("saving", json(compared.savingOver(id))));
    }

    private ObjectNode describe(ObjectNode node, Evaluation evaluation, List<Double> prices) {
        ObjectNode measures = node.putObject("measures");
        problem.measureNames().forEach(name -> measures.set(name, json(evaluation.measure(name))));
        ArrayNode constraints = node.putArray("constraints");
        for (Constraint limit : problem.constraints()) {
            ObjectNode entry = constraints.addObject().put("measure", limit.measure());
            limit.group().ifPresent(group -> entry.put("group", group));
            entry.put("sense", limit.isUpper() ? "at_most" : "at_least").put("limit", limit.limit());
            entry.set("value", json(evaluation.value(limit)));
            entry.put("met", evaluation.meets(limit));
            if (!prices.isEmpty()) {
                entry.put("shadow_price", prices.get(constraints.size() - 1));
            }
        }
        return node;
    }

    private void describe(ObjectNode node, ProductPolicy product, Evaluation evaluation) {
        ArrayNode members = node.putArray("policy");
        product.mixture()
                .members()
                .forEach(member -> members.addObject()
                        .put("weight", member.weight())
                        .put("rule", member.policy().toString()));
        ObjectNode measures = node.putObject("measures");
        problem.measureNames().forEach(name -> measures.set(name, json(evaluation.measure(name, product.name()))));
    }

    private static ObjectNode json(Estimate estimate) {
        return Json.object().put("mean", estimate.mean()).put("ci95", estimate.ci95());
    }
}
