package io.cmdp4j.planning.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.policy.RuleKind;
import io.cmdp4j.planning.internal.policy.RuleSet;
import io.cmdp4j.planning.internal.policy.StateLayout;
import io.cmdp4j.planning.internal.stock.Quantities;
import io.cmdp4j.trainers.internal.onnx.OnnxGraph;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An {@link OrderingPolicy} as one ONNX model, from states to orders. docs/exports.md has its interface. */
public final class OrderingModel {
    private static final String BATCH = "batch";

    private final OnnxGraph graph = new OnnxGraph();
    private final OrderingPolicy policy;
    private final int mostRules;
    private final String constants;
    private final String rules;
    private final String quantities;

    private OrderingModel(OrderingPolicy policy, List<StateLayout> layouts) {
        this.policy = policy;
        int count = layouts.size();
        mostRules = policy.ruleSets().stream()
                .mapToInt(ruleSet -> ruleSet.rules().size())
                .max()
                .orElseThrow();
        double[] own = IntStream.range(0, count)
                .mapToObj(series -> OrderNodes.constants(
                        layouts.get(series), policy.learned().get(series)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        constants = graph.constant(OnnxGraph.DOUBLE, own, count, own.length / count);
        rules = graph.constant(OnnxGraph.DOUBLE, padded(RuleSet::rules), count * mostRules, RuleKind.CREDIT + 1);
        quantities = graph.constant(OnnxGraph.DOUBLE, padded(RuleSet::quantities), count, mostRules, Quantities.COUNT);
    }

    /** The model's bytes, given each series' layout and its description for the metadata. */
    public static byte[] of(
            OrderingPolicy policy, List<StateLayout> layouts, List<ObjectNode> series, Map<String, String> provenance) {
        OrderingModel model = new OrderingModel(policy, layouts);
        model.addOutputs(layouts);
        return model.graph.model(
                "A cmdp4j policy that follows a forecast. The metadata entry \"products\" gives each product's state layout.",
                Map.of(
                        "format", String.valueOf(PolicyFile.NEWEST_FORMAT),
                        "products", Json.tree(series).toString(),
                        "provenance", Json.tree(new TreeMap<>(provenance)).toString()));
    }

    /** Each row goes to the nodes for its product's shape. An unknown product makes the call fail. */
    private void addOutputs(List<StateLayout> layouts) {
        int width =
                layouts.stream().mapToInt(layout -> layout.names().size()).max().orElseThrow();
        String states = graph.cast(graph.input("state", OnnxGraph.FLOAT, BATCH, width), OnnxGraph.DOUBLE);
        String batch = graph.op("Gather", graph.op("Shape", states), graph.vector(OnnxGraph.INT64, 0));
        String products = graph.productInput(layouts.size(), BATCH, batch);
        List<List<Object>> shapes = layouts.stream().map(OrderNodes::shapeOf).toList();
        List<List<Object>> distinct = shapes.stream().distinct().toList();
        String shapeOfRow = graph.op(
                "Gather",
                graph.vector(
                        OnnxGraph.INT64, Vectors.of(shapes.size(), series -> distinct.indexOf(shapes.get(series)))),
                products);
        String results = graph.op(
                "Expand",
                graph.number(OnnxGraph.DOUBLE, 0),
                graph.op("Concat", Map.of("axis", 0), batch, graph.vector(OnnxGraph.INT64, 2)));
        for (int shape = 0; shape < distinct.size(); shape++) {
            String rows = graph.rowsWhere(graph.op("Equal", shapeOfRow, graph.number(OnnxGraph.INT64, shape)));
            // An empty shelf goes first, since not every runtime takes the empty matrices of a shape that is not asked
            // for.
            String first = graph.vector(OnnxGraph.INT64, shapes.indexOf(distinct.get(shape)));
            OnnxMatrix ordered = packsAndUnits(
                    layouts.get(shapes.indexOf(distinct.get(shape))),
                    graph.op(
                            "Concat",
                            Map.of("axis", 0),
                            graph.constant(OnnxGraph.DOUBLE, new double[width], 1, width),
                            graph.op("GatherND", states, rows)),
                    graph.op("Concat", Map.of("axis", 0), first, graph.op("GatherND", products, rows)));
            String asked = graph.op(
                    "Slice",
                    ordered.name(),
                    graph.vector(OnnxGraph.INT64, 1),
                    graph.vector(OnnxGraph.INT64, Integer.MAX_VALUE));
            results = graph.op("ScatterND", results, rows, asked);
        }
        graph.output(
                "action",
                graph.cast(
                        graph.op("Gather", Map.of("axis", 1), results, graph.number(OnnxGraph.INT64, 0)),
                        OnnxGraph.INT64),
                OnnxGraph.INT64,
                BATCH);
        graph.output(
                "quantity",
                graph.cast(
                        graph.op("Gather", Map.of("axis", 1), results, graph.number(OnnxGraph.INT64, 1)),
                        OnnxGraph.FLOAT),
                OnnxGraph.FLOAT,
                BATCH);
    }

    private OnnxMatrix packsAndUnits(StateLayout shape, String states, String products) {
        OrderNodes nodes = new OrderNodes(
                shape, new OnnxMatrix(graph, states), new OnnxMatrix(graph, graph.op("Gather", constants, products)));
        String last = graph.vector(OnnxGraph.INT64, 2);
        String ruleCosts = graph.op(
                "MatMul",
                graph.op("Gather", quantities, products),
                graph.op("Unsqueeze", nodes.costs().name(), last));
        String cheapest = graph.op("ArgMin", Map.of("axis", 1, "keepdims", 0), graph.op("Squeeze", ruleCosts, last));
        String rule = graph.op(
                "Gather",
                rules,
                graph.op("Add", graph.op("Mul", products, graph.number(OnnxGraph.INT64, mostRules)), cheapest));
        OnnxMatrix packs = nodes.packs(new OnnxMatrix(graph, rule), policy.network());
        return OnnxMatrix.joined(List.of(packs, packs.times(nodes.pack())));
    }

    /** Every rule set's rows, with its first repeated up to the length of the longest. */
    private double[] padded(Function<RuleSet, List<double[]>> part) {
        return policy.ruleSets().stream()
                .map(part)
                .flatMap(rows -> IntStream.range(0, mostRules).mapToObj(row -> rows.get(row < rows.size() ? row : 0)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
