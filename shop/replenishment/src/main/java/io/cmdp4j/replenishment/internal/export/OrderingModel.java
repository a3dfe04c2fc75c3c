package io.cmdp4j.replenishment.internal.export;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.steering.PricedSeries;
import io.cmdp4j.trainers.internal.onnx.OnnxGraph;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import io.cmdp4j.trainers.internal.storage.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * An {@link OrderingPolicy} as one ONNX model, from states to orders, and a table of the series' terms beside it. The
 * model holds nothing of any one series, so it does not grow with them. docs/exports.md has its interface.
 */
public final class OrderingModel {
    private static final String BATCH = "batch";
    private static final String TERMS = "terms";

    private OrderingModel() {}

    /** The file of the terms that belong to a model. */
    public static Path termsBeside(Path model) {
        return model.resolveSibling(
                String.valueOf(model.getFileName()).replaceFirst("\\.onnx$", "") + ".terms.safetensors");
    }

    /** Writes both files. */
    public static void write(
            Path file, OrderingPolicy policy, List<PricedSeries> series, Map<String, String> provenance) {
        ExportLayout layout = ExportLayout.of(series, policy);
        terms(layout, policy, series).write(termsBeside(file));
        byte[] model = graph(layout, policy)
                .model(
                        "A cmdp4j policy that follows a forecast. Each product's row of terms is in the file beside it.",
                        Map.of(
                                "format",
                                String.valueOf(PolicyFile.NEWEST_FORMAT),
                                "state",
                                Json.tree(layout.names()).toString(),
                                NetworkNodes.RECENT,
                                Json.tree(policy.network()
                                                .map(OrderNetwork::recent)
                                                .orElse(List.of()))
                                        .toString(),
                                "provenance",
                                Json.tree(new TreeMap<>(provenance)).toString()));
        SafeFiles.write(file, out -> out.write(model));
    }

    private static OnnxGraph graph(ExportLayout layout, OrderingPolicy policy) {
        OnnxGraph graph = new OnnxGraph();
        OrderNodes nodes = new OrderNodes(
                layout,
                new OnnxMatrix(
                        graph,
                        graph.cast(
                                graph.input(
                                        "state",
                                        OnnxGraph.FLOAT,
                                        BATCH,
                                        layout.names().size()),
                                OnnxGraph.DOUBLE)),
                new OnnxMatrix(graph, graph.input(TERMS, OnnxGraph.DOUBLE, BATCH, OrderNodes.width(layout))));
        OnnxMatrix packs = nodes.packs(policy.network());
        BiFunction<OnnxMatrix, Integer, String> flat = (column, type) ->
                graph.cast(graph.op("Squeeze", column.name(), graph.vector(OnnxGraph.INT64, 1)), type);
        graph.output("action", flat.apply(packs, OnnxGraph.INT64), OnnxGraph.INT64, BATCH);
        graph.output("quantity", flat.apply(packs.times(nodes.pack()), OnnxGraph.FLOAT), OnnxGraph.FLOAT, BATCH);
        return graph;
    }

    private static Tensors terms(ExportLayout layout, OrderingPolicy policy, List<PricedSeries> series) {
        Tensors tensors = new Tensors();
        tensors.putText(
                "products",
                Json.tree(series.stream().map(PricedSeries::name).toList()).toString());
        tensors.put(
                TERMS,
                IntStream.range(0, series.size())
                        .mapToObj(row -> OrderNodes.terms(
                                layout,
                                series.get(row),
                                policy.ruleSets().get(row),
                                policy.learned().get(row)))
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                series.size(),
                OrderNodes.width(layout));
        tensors.put(
                "start_prices",
                series.stream()
                        .flatMapToDouble(own -> {
                            double[] prices = own.costs(
                                    limit -> policy.prices().get(limit).first());
                            Vectors.addScaled(prices, -1, own.costs(limit -> 0));
                            return layout.priced().stream().mapToDouble(quantity -> prices[quantity]);
                        })
                        .toArray(),
                series.size(),
                layout.priced().size());
        return tensors;
    }
}
