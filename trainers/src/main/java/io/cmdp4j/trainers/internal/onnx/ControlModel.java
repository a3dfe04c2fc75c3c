package io.cmdp4j.trainers.internal.onnx;

import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.BOOL;
import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.FLOAT;
import static io.cmdp4j.trainers.internal.onnx.OnnxGraph.INT64;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A {@link ControlPolicy}, or a blend of them, as a model from {@code state} to {@code action}. One that randomises
 * makes its own draws.
 */
final class ControlModel {
    private static final String BATCH = "batch";
    private static final Map<String, Integer> BY_ROW = Map.of("axis", 1);

    private final OnnxGraph graph = new OnnxGraph();
    private final ActionSpace space;
    private final String states;

    private ControlModel(ControlPolicy policy) {
        space = policy.space();
        int width = policy.encoder().features().stream().mapToInt(Feature::to).reduce(1, Math::max);
        String given = graph.input("state", FLOAT, BATCH, space.maskIsApart() ? space.maskAt() : width);
        states = !space.maskIsApart()
                ? given
                : graph.op(
                        "Concat",
                        BY_ROW,
                        given,
                        graph.op(
                                "Add",
                                graph.cast(
                                        graph.optionalInput(
                                                "action_mask", FLOAT, Vectors.of(space.choices(), any -> 1), "masks"),
                                        FLOAT),
                                graph.op("Mul", columns(given, 0, 1, 1), graph.number(FLOAT, 0))));
    }

    /** The graph, which is complete. */
    static OnnxGraph of(Policy policy) {
        ControlModel model = new ControlModel(
                (ControlPolicy) Blend.leaves(Mixture.of(policy)).findFirst().orElseThrow());
        model.addAction(model.actions(policy));
        return model.graph;
    }

    /** A row of numbers for each state. In a blend, each row's own draw says which member's it is. */
    private String actions(Policy policy) {
        if (!(policy instanceof Blend blend)) {
            return controls((ControlPolicy) policy);
        }
        List<Mixture.Member> members = blend.members().members();
        String draw = graph.op("RandomUniformLike", columns(states, 0, 1, 1));
        String chosen = actions(members.get(0).policy());
        double reached = members.get(0).weight();
        for (Mixture.Member member : members.subList(1, members.size())) {
            chosen = graph.op(
                    "Where", graph.op("Less", draw, graph.number(FLOAT, reached)), chosen, actions(member.policy()));
            reached += member.weight();
        }
        return chosen;
    }

    /** Each is one number of the state, or says whether that has a value. */
    private String features(List<Feature> features) {
        if (features.equals(Feature.each(features.size()))) {
            return states;
        }
        String numbers = graph.op(
                "Gather",
                BY_ROW,
                states,
                graph.vector(INT64, features.stream().mapToDouble(Feature::from).toArray()));
        double[] values = features.stream()
                .mapToDouble(feature -> feature.indicates().orElse(0))
                .toArray();
        double[] indicators = features.stream()
                .mapToDouble(feature -> feature.indicates().isPresent() ? 1 : 0)
                .toArray();
        return graph.op(
                "Where",
                graph.cast(graph.vector(FLOAT, indicators), BOOL),
                graph.cast(graph.op("Equal", numbers, graph.vector(FLOAT, values)), FLOAT),
                numbers);
    }

    private String outputs(ControlPolicy policy) {
        String scaled = graph.op(
                "Mul",
                graph.op(
                        "Sub",
                        features(policy.encoder().features()),
                        graph.vector(FLOAT, policy.encoder().means())),
                graph.vector(FLOAT, policy.encoder().factors()));
        String values = within(scaled, -ControlPolicy.LARGEST_INPUT, ControlPolicy.LARGEST_INPUT);
        Network network = policy.network();
        for (int layer = 0; layer < network.layers(); layer++) {
            float[] weights = network.weights(layer);
            float[] biases = network.biases(layer);
            values = graph.op(
                    "Gemm",
                    layer == 0 ? values : graph.op("Relu", values),
                    graph.constant(
                            FLOAT, Vectors.of(weights.length, at -> weights[at]), network.size(layer), biases.length),
                    graph.vector(FLOAT, Vectors.of(biases.length, at -> biases[at])));
        }
        return values;
    }

    private String controls(ControlPolicy policy) {
        String outputs = outputs(policy);
        List<String> parts = new ArrayList<>();
        int at = 0;
        int flags = 0;
        for (int index = 0; index < space.controls().size(); index++) {
            Control control = space.controls().get(index);
            int width = ActionSpace.width(control);
            String own = columns(outputs, at, 1, width);
            parts.add(
                    control.whole()
                            ? choice(
                                    control,
                                    policy.isGreedy() ? own : withGumbelNoise(own),
                                    flags,
                                    space.oneHot().contains(index))
                            : value(control, own, policy.isGreedy() ? 0 : policy.deviations()[index]));
            at += width;
            flags += control.whole() ? width : 0;
        }
        return graph.op("Concat", BY_ROW, parts.toArray(String[]::new));
    }

    private void addAction(String joined) {
        String shaped = graph.op(
                "Reshape",
                space.integers() ? graph.cast(graph.op("Round", joined), INT64) : joined,
                graph.vector(
                        INT64,
                        Stream.concat(Stream.of(-1), space.shape().stream())
                                .mapToDouble(Integer::doubleValue)
                                .toArray()));
        graph.output(
                "action",
                shaped,
                space.integers() ? INT64 : FLOAT,
                Stream.concat(Stream.of(BATCH), space.shape().stream()).toArray());
    }

    private String value(Control control, String mean, double deviation) {
        String drawn = deviation == 0
                ? mean
                : graph.op(
                        "Add",
                        mean,
                        graph.op("Mul", graph.op("RandomNormalLike", mean), graph.number(FLOAT, deviation)));
        return within(
                graph.op(
                        "Add",
                        graph.op("Mul", drawn, graph.number(FLOAT, ControlPolicy.reach(control))),
                        graph.number(FLOAT, ControlPolicy.centre(control))),
                -floatUpTo(-control.low()),
                floatUpTo(control.high()));
    }

    /** The largest float that is not above a bound. The nearest one may lie outside the space. */
    private static double floatUpTo(double bound) {
        return (float) bound > bound ? Math.nextDown((float) bound) : (float) bound;
    }

    private String choice(Control control, String logits, int flags, boolean oneHot) {
        int width = ActionSpace.width(control);
        String scores = logits;
        if (space.maskAt() >= 0) {
            scores = graph.op(
                    "Where",
                    graph.cast(columns(states, space.placeOf(flags), space.maskStep(), width), BOOL),
                    scores,
                    graph.op("Sub", scores, graph.number(FLOAT, 1e4)));
        }
        String best = graph.op("ArgMax", BY_ROW, scores);
        return oneHot
                ? graph.cast(graph.op("Equal", best, graph.vector(INT64, Vectors.of(width, choice -> choice))), FLOAT)
                : graph.op("Add", graph.cast(best, FLOAT), graph.number(FLOAT, control.low()));
    }

    private String columns(String matrix, int from, int step, int count) {
        return graph.op("Gather", BY_ROW, matrix, graph.vector(INT64, Vectors.of(count, at -> from + step * at)));
    }

    private String within(String values, double low, double high) {
        return graph.op("Clip", values, graph.number(FLOAT, low), graph.number(FLOAT, high));
    }

    /** The largest of the logits plus Gumbel noise is a draw by their softmax. */
    private String withGumbelNoise(String logits) {
        String uniform = within(graph.op("RandomUniformLike", logits), 1e-12, 1 - 1e-7);
        return graph.op("Sub", logits, graph.op("Log", graph.op("Neg", graph.op("Log", uniform))));
    }
}
