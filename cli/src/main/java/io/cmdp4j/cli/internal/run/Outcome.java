package io.cmdp4j.cli.internal.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;

/**
 * All that is reported of a policy.
 *
 * @param problem what it was evaluated on
 * @param comparison the policy and the baselines, evaluated
 * @param shadowPrices one for each constraint; none where the policy was not trained for this problem
 */
public record Outcome(Problem problem, Comparison comparison, List<Double> shadowPrices) {
    private static final int FORMAT = 1;

    /** The content of {@code result.json}, but for its provenance. */
    public ObjectNode toJson() {
        ObjectNode result = Json.document(FORMAT);
        result.put(problem.maximizes() ? "maximize" : "minimize", problem.objective());
        describe(result, comparison.evaluation(), shadowPrices);
        ObjectNode baselines = result.putObject("baselines");
        for (String id : comparison.baselines().keySet()) {
            ObjectNode baseline = describe(baselines.putObject(id), comparison.baseline(id), List.of());
            baseline.set("saving", json(comparison.savingOver(id)));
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
