package io.cmdp4j.replenishment.internal.export;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.onnx.OnnxGraph;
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
record OnnxMatrix(OnnxGraph graph, String name) {
    static OnnxMatrix joined(List<OnnxMatrix> parts) {
        OnnxGraph graph = parts.get(0).graph;
        return new OnnxMatrix(
                graph,
                graph.op(
                        "Concat",
                        Map.of("axis", 1),
                        parts.stream().map(OnnxMatrix::name).toArray(String[]::new)));
    }

    /** The operator of this name, applied to this and any other operands. */
    OnnxMatrix apply(String operator, OnnxMatrix... others) {
        return new OnnxMatrix(
                graph,
                graph.op(
                        operator,
                        Stream.concat(Stream.of(this), Arrays.stream(others))
                                .map(OnnxMatrix::name)
                                .toArray(String[]::new)));
    }

    /** A constant row, or a single number. */
    OnnxMatrix constant(double... values) {
        return new OnnxMatrix(graph, graph.vector(OnnxGraph.DOUBLE, values));
    }

    OnnxMatrix plus(OnnxMatrix other) {
        return apply("Add", other);
    }

    OnnxMatrix plus(double value) {
        return plus(constant(value));
    }

    OnnxMatrix minus(OnnxMatrix other) {
        return apply("Sub", other);
    }

    OnnxMatrix times(OnnxMatrix other) {
        return apply("Mul", other);
    }

    OnnxMatrix times(double value) {
        return times(constant(value));
    }

    OnnxMatrix over(OnnxMatrix other) {
        return apply("Div", other);
    }

    OnnxMatrix root() {
        return apply("Sqrt");
    }

    OnnxMatrix abs() {
        return apply("Abs");
    }

    OnnxMatrix positivePart() {
        return apply("Max", constant(0));
    }

    /** 1 where this is above the other, and else 0. */
    OnnxMatrix above(OnnxMatrix other) {
        return new OnnxMatrix(graph, graph.cast(apply("Greater", other).name, OnnxGraph.DOUBLE));
    }

    /** 1 less this. */
    OnnxMatrix complement() {
        return constant(1).minus(this);
    }

    /** Where this is 1, the first of the others, and where it is 0 the second. */
    OnnxMatrix choose(OnnxMatrix ifOne, OnnxMatrix ifZero) {
        return times(ifOne).plus(complement().times(ifZero));
    }

    /** The row 0, 1, 2, … of so many columns. */
    OnnxMatrix counting(int count) {
        return constant(Vectors.of(count, column -> column));
    }

    /** So many columns from one on. */
    OnnxMatrix slice(int from, int count) {
        return new OnnxMatrix(
                graph,
                graph.op(
                        "Gather",
                        Map.of("axis", 1),
                        name,
                        graph.vector(OnnxGraph.INT64, Vectors.of(count, place -> from + place))));
    }

    OnnxMatrix column(int place) {
        return slice(place, 1);
    }

    /** In each row, the column whose index is that row of the other. */
    OnnxMatrix at(OnnxMatrix places) {
        return new OnnxMatrix(
                graph, graph.op("GatherElements", Map.of("axis", 1), name, graph.cast(places.name, OnnxGraph.INT64)));
    }

    /** Sums of its columns: this has so many, and each of the results takes a column as often as the function says. */
    OnnxMatrix sums(int width, int results, IntBinaryOperator timesInResult) {
        double[] matrix =
                Vectors.of(width * results, place -> timesInResult.applyAsInt(place / results, place % results));
        return new OnnxMatrix(
                graph, graph.op("MatMul", name, graph.constant(OnnxGraph.DOUBLE, matrix, width, results)));
    }

    OnnxMatrix total(int width) {
        return sums(width, 1, (column, result) -> 1);
    }

    /** The index of each row's first largest column. */
    OnnxMatrix largest() {
        return new OnnxMatrix(graph, graph.cast(graph.op("ArgMax", Map.of("axis", 1), name), OnnxGraph.DOUBLE));
    }
}
