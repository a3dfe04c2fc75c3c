package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A log's points, each a state with an action, cut into {@link Cell}s. A point that comes often has a cell of its own,
 * so a log of few states gives their table.
 */
final class Cells {
    /** A cell has at least so many points, and so many for each of its terms. */
    private static final int FEWEST_POINTS = 16;

    private static final int POINTS_A_TERM = 6;
    /** The cells count as single states if no more than this share of the points lies in others. */
    private static final double MIXED_SHARE = 0.02;

    private final boolean quadratic;
    private final Node root;
    private final double[] spreads;
    /** The places that are choices or categories, whose values have no order and are cut apart first. */
    private final boolean[] unordered;

    private final List<Cell> all = new ArrayList<>();
    private int terms;

    private final class Node {
        List<double[]> points;
        int terms;
        int place;
        double cut;

        @Nullable
        Node below;

        @Nullable
        Node above;

        @Nullable
        Cell cell;

        Node(List<double[]> points) {
            this.points = points;
            terms = Cell.terms(Cell.varying(points).length, quadratic);
        }
    }

    /** Cuts the fullest cell in two again and again, while there are no more than so many terms. */
    Cells(List<double[]> points, boolean[] unordered, int mostTerms, boolean quadratic) {
        this.quadratic = quadratic;
        this.unordered = unordered;
        spreads = Vectors.of(unordered.length, at -> Vectors.deviation(column(points, at)));
        root = new Node(points);
        Queue<Node> open = new PriorityQueue<>(Comparator.comparingInt(node -> -node.points.size()));
        open.add(root);
        for (int planned = root.terms; !open.isEmpty(); ) {
            Node node = open.remove();
            List<Node> halves = planned < mostTerms ? halves(node) : List.of();
            if (halves.isEmpty()) {
                node.cell = new Cell(node.points, terms, quadratic);
                all.add(node.cell);
                terms += node.terms;
            } else {
                node.below = halves.get(0);
                node.above = halves.get(1);
                planned += node.below.terms + node.above.terms - node.terms;
                open.addAll(halves);
            }
            node.points = List.of();
        }
    }

    private List<Node> halves(Node node) {
        double[] widths = new double[spreads.length];
        int[] varying = Cell.varying(node.points);
        Arrays.stream(varying)
                .forEach(at -> widths[at] =
                        unordered[at] ? Double.MAX_VALUE : Vectors.deviation(column(node.points, at)) / spreads[at]);
        // The actions stand last in a point, and choices are told apart before categories are.
        for (int at : Arrays.stream(varying)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(own -> -widths[own]).thenComparingInt(own -> -own))
                .toList()) {
            double[] sorted = column(node.points, at);
            Arrays.sort(sorted);
            int fewest = unordered[at] ? FEWEST_POINTS : Math.max(FEWEST_POINTS, POINTS_A_TERM * node.terms);
            for (int shift = 0; sorted.length / 2 - shift >= fewest - 1; shift++) {
                for (int size : new int[] {sorted.length / 2 - shift, sorted.length / 2 + shift}) {
                    if (Math.min(size, sorted.length - size) >= fewest && sorted[size - 1] < sorted[size]) {
                        node.place = at;
                        node.cut = (sorted[size - 1] + sorted[size]) / 2;
                        Map<Boolean, List<double[]>> sides =
                                node.points.stream().collect(Collectors.partitioningBy(point -> point[at] > node.cut));
                        return Stream.of(false, true)
                                .map(side -> new Node(sides.getOrDefault(side, List.of())))
                                .toList();
                    }
                }
            }
        }
        return List.of();
    }

    private static double[] column(List<double[]> points, int at) {
        return Vectors.of(points.size(), point -> points.get(point)[at]);
    }

    /** The cell in which a point lies, or the nearest. */
    Cell of(double[] point) {
        Node node = root;
        while (node.cell == null) {
            node = Objects.requireNonNull(point[node.place] > node.cut ? node.above : node.below);
        }
        return node.cell;
    }

    int terms() {
        return terms;
    }

    /** For each term, the points of its cell. Without the constants, those have 0. */
    double[] sizes(boolean withConstants) {
        double[] sizes = new double[terms];
        all.forEach(
                cell -> Arrays.fill(sizes, cell.first + (withConstants ? 0 : 1), cell.first + cell.terms(), cell.size));
        return sizes;
    }

    boolean areSingleStates() {
        return all.stream()
                        .filter(cell -> cell.terms() > 1)
                        .mapToInt(cell -> cell.size)
                        .sum()
                <= MIXED_SHARE * all.stream().mapToInt(cell -> cell.size).sum();
    }
}
