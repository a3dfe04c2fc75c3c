package io.cmdp4j.trainers.internal.onnx;

import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.BOOL;
import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.DOUBLE;
import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.FLOAT;
import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.INT64;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.core.internal.clearing.ClearedPolicy;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Products' mixtures as one model, which routes each row to one product's member. docs/exports.md has its interface.
 */
public final class OnnxModel {
    private static final int FORMAT = 1;
    private static final String BATCH = "batch";

    private final OnnxGraph graph = new OnnxGraph();
    private final List<ProductPolicy> products;
    private final int width;
    private final int actions;
    private final String states;
    private final String batchShape;
    private final String product;

    private OnnxModel(List<ProductPolicy> products) {
        this.products = products;
        width = products.stream().mapToInt(policy -> policy.stateNames().size()).reduce(1, Math::max);
        actions = products.stream()
                .mapToInt(policy -> policy.actionNames().size())
                .reduce(1, Math::max);
        states = graph.cast(graph.input("state", FLOAT, BATCH, width), DOUBLE);
        batchShape = graph.op("Gather", graph.op("Shape", states), graph.vector(INT64, 0));
        product = graph.productInput(products.size(), BATCH, batchShape);
    }

    /** The model's bytes. */
    public static byte[] of(List<ProductPolicy> products, Map<String, String> provenance) {
        boolean cleared = ClearedPolicy.isIn(products.get(0).mixture());
        OnnxGraph graph = cleared
                ? new ValueModel(products).graph
                : ControlPolicy.spaceOf(products.get(0).mixture().likeliest()).isPresent()
                        ? ControlModel.of(products.get(0).mixture().likeliest())
                        : new OnnxModel(products).complete();
        ArrayNode described = Json.object().arrayNode();
        for (ProductPolicy policy : products) {
            PolicyFile.describe(policy, described.addObject())
                    .set(
                            "member_weights",
                            Json.tree(policy.mixture().members().stream()
                                    .map(Mixture.Member::weight)
                                    .toList()));
        }
        Map<String, String> metadata = new HashMap<>(Map.of(
                "format",
                String.valueOf(FORMAT),
                "products",
                described.toString(),
                "provenance",
                Json.tree(new TreeMap<>(provenance)).toString()));
        if (cleared) {
            metadata.put("groups", Json.tree(ValueModel.groups(products)).toString());
        }
        return graph.model(
                "A cmdp4j policy. The metadata entry \"products\" gives each product's state layout and actions.",
                metadata);
    }

    private OnnxGraph complete() {
        addOutputs();
        return graph;
    }

    private void addOutputs() {
        String probabilities = probabilities();
        boolean randomises = products.stream()
                .flatMap(policy -> policy.mixture().members().stream())
                .anyMatch(member -> PolicyNodes.randomises(member.policy()));
        String action = graph.op(
                "Squeeze",
                graph.op("ArgMax", Map.of("axis", 1), randomises ? beyondDraw(probabilities) : probabilities),
                graph.vector(INT64, 1));
        graph.output("probabilities", probabilities, FLOAT, BATCH, actions);
        graph.output("action", action, INT64, BATCH);
        if (products.stream()
                .flatMap(policy -> policy.actionNames().stream())
                .allMatch(name -> Words.parseNumber(name).isPresent())) {
            double[] quantities = products.stream()
                    .flatMapToDouble(policy -> Arrays.stream(Arrays.copyOf(
                            policy.actionNames().stream()
                                    .mapToDouble(Double::parseDouble)
                                    .toArray(),
                            actions)))
                    .toArray();
            String place = graph.op("Add", graph.op("Mul", product, graph.number(INT64, actions)), action);
            graph.output("quantity", graph.op("Gather", graph.vector(FLOAT, quantities), place), FLOAT, BATCH);
        }
    }

    private String probabilities() {
        boolean mixes =
                products.stream().anyMatch(policy -> policy.mixture().members().size() > 1);
        String memberDraw = mixes ? graph.input("member_draw", FLOAT, BATCH) : "";
        List<String> rows = new ArrayList<>();
        List<String> results = new ArrayList<>();
        List<List<Integer>> groups = alike();
        double[] groupOf = Vectors.of(products.size(), index -> -1);
        double[] placeOf = new double[products.size()];
        for (int group = 0; group < groups.size(); group++) {
            for (int place = 0; place < groups.get(group).size(); place++) {
                groupOf[groups.get(group).get(place)] = group;
                placeOf[groups.get(group).get(place)] = place;
            }
        }
        for (int group = 0; group < groups.size(); group++) {
            String routed = graph.rowsWhere(graph.op(
                    "Equal", graph.op("Gather", graph.vector(INT64, groupOf), product), graph.number(INT64, group)));
            rows.add(routed);
            results.add(members(
                    groups.get(group).stream()
                            .map(index -> products.get(index).mixture().likeliest())
                            .toList(),
                    graph.op("Gather", graph.vector(INT64, placeOf), graph.op("GatherND", product, routed)),
                    products.get(groups.get(group).get(0)).actionNames().size(),
                    routed));
        }
        for (int index : IntStream.range(0, products.size())
                .filter(own -> groupOf[own] < 0)
                .toArray()) {
            List<Mixture.Member> members = products.get(index).mixture().members();
            String remaining = graph.op("Equal", product, graph.number(INT64, index));
            double reached = 0;
            for (int member = 0; member < members.size(); member++) {
                String chosen = remaining;
                reached += members.get(member).weight();
                if (member < members.size() - 1) {
                    chosen = graph.op("And", remaining, graph.op("Less", memberDraw, graph.number(FLOAT, reached)));
                    remaining = graph.op("Xor", remaining, chosen);
                }
                String routed = graph.rowsWhere(chosen);
                rows.add(routed);
                results.add(members(
                        List.of(members.get(member).policy()),
                        "",
                        products.get(index).actionNames().size(),
                        routed));
            }
        }
        String zeros =
                graph.op("Expand", graph.number(FLOAT, 0), concat(List.of(batchShape, graph.vector(INT64, actions))));
        return graph.op("ScatterND", zeros, concat(rows), concat(results));
    }

    /** The groups of two or more products whose one policy has the same form. */
    private List<List<Integer>> alike() {
        Map<List<Object>, List<Integer>> byForm = new LinkedHashMap<>();
        for (int index = 0; index < products.size(); index++) {
            Mixture mixture = products.get(index).mixture();
            Optional<List<Object>> form =
                    mixture.members().size() == 1 ? PolicyNodes.form(mixture.likeliest()) : Optional.empty();
            if (form.isPresent()) {
                byForm.computeIfAbsent(form.get(), key -> new ArrayList<>()).add(index);
            }
        }
        return byForm.values().stream().filter(group -> group.size() > 1).toList();
    }

    /** The probabilities in some rows, under one policy, or under several of one form that these places pick from. */
    private String members(List<Policy> policies, String places, int own, String rows) {
        Supplier<String> allowed = () -> graph.op(
                "Gather",
                Map.of("axis", 1),
                graph.op("GatherND", graph.input("allowed", BOOL, BATCH, actions), rows),
                graph.vector(INT64, Vectors.of(own, action -> action)));
        String probabilities = new PolicyNodes(
                        graph,
                        graph.op("GatherND", states, rows),
                        width,
                        allowed,
                        policies.size() > 1 ? policies : List.of(),
                        places)
                .probabilities(policies.get(0));
        return own == actions
                ? probabilities
                : graph.op("Pad", probabilities, graph.vector(INT64, 0, 0, 0, actions - own));
    }

    /** 1 for the actions whose cumulative probability passes the draw; the first of them is taken. */
    private String beyondDraw(String probabilities) {
        String draw = graph.input("action_draw", FLOAT, BATCH);
        String capped =
                graph.op("Unsqueeze", graph.op("Min", draw, graph.number(FLOAT, 1 - 1e-5)), graph.vector(INT64, 1));
        return graph.cast(
                graph.op("Greater", graph.op("CumSum", probabilities, graph.number(INT64, 1)), capped), FLOAT);
    }

    private String concat(List<String> values) {
        return graph.op("Concat", Map.of("axis", 0), values.toArray(String[]::new));
    }
}
