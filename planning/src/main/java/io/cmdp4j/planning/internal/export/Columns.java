package io.cmdp4j.planning.internal.export;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.onnx.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;

/**
 * A matrix of doubles in an ONNX graph, with a row for each state. Operands are broadcast.
 *
 * @param graph the graph
 * @param name the value's name there
 */
record Columns(Graph graph, String name) {
    static Columns joined(List<Columns> parts) {
        Graph graph = parts.get(0).graph;
        return new Columns(
                graph,
                graph.op(
                        "Concat",
                        Map.of("axis", 1),
                        parts.stream().map(Columns::name).toArray(String[]::new)));
    }

    /** The operator of this name, applied to this and any other operands. */
    Columns apply(String operator, Columns... others) {
        return new Columns(
                graph,
                graph.op(
                        operator,
                        Stream.concat(Stream.of(this), Arrays.stream(others))
                                .map(Columns::name)
                                .toArray(String[]::new)));
    }

    /** A constant row, or a single number. */
    Columns constant(double... values) {
        return new Columns(graph, graph.vector(Graph.DOUBLE, values));
    }

    Columns plus(Columns other) {
        return apply("Add", other);
    }

    Columns plus(double value) {
        return plus(constant(value));
    }

    Columns minus(Columns other) {
        return apply("Sub", other);
    }

    Columns times(Columns other) {
        return apply("Mul", other);
    }

    Columns times(double value) {
        return times(constant(value));
    }

    Columns over(Columns other) {
        return apply("Div", other);
    }

    Columns root() {
        return apply("Sqrt");
    }

    Columns abs() {
        return apply("Abs");
    }

    Columns positivePart() {
        return apply("Max", constant(0));
    }

    /** 1 where this is above the other, and else 0. */
    Columns above(Columns other) {
        return new Columns(graph, graph.cast(apply("Greater", other).name, Graph.DOUBLE));
    }

    /** So many columns from one on. */
    Columns slice(int from, int count) {
        return new Columns(
                graph,
                graph.op(
                        "Gather",
                        Map.of("axis", 1),
                        name,
                        graph.vector(Graph.INT64, Vectors.of(count, place -> from + place))));
    }

    Columns column(int place) {
        return slice(place, 1);
    }

    /** In each row, the column whose index is that row of the other. */
    Columns at(Columns places) {
        return new Columns(
                graph, graph.op("GatherElements", Map.of("axis", 1), name, graph.cast(places.name, Graph.INT64)));
    }

    /** Sums of its columns: this has so many, and each of the results takes a column as often as the function says. */
    Columns sums(int width, int results, IntBinaryOperator timesInResult) {
        double[] matrix =
                Vectors.of(width * results, place -> timesInResult.applyAsInt(place / results, place % results));
        return new Columns(graph, graph.op("MatMul", name, graph.constant(Graph.DOUBLE, matrix, width, results)));
    }

    Columns total(int width) {
        return sums(width, 1, (column, result) -> 1);
    }

    /** The index of each row's first largest column. */
    Columns largest() {
        return new Columns(graph, graph.cast(graph.op("ArgMax", Map.of("axis", 1), name), Graph.DOUBLE));
    }
}
