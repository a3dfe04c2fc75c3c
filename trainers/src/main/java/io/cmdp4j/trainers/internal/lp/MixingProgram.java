package io.cmdp4j.trainers.internal.lp;

import io.cmdp4j.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The paper's (29) with a choice for each column set, as one linear programme: the mixtures of least cost whose usage
 * keeps the bounds. Its rows are one for each column set, then one for each limit that a column set uses.
 */
final class MixingProgram {
    /** A weight below this is the solver's rounding. */
    private static final double NEGLIGIBLE = 1e-11;

    private final List<ColumnSet> sets;
    private final int limitCount;
    private final int[] limits;
    private final int columns;
    /** By limit: the least usage of each column set, summed, and how far above that usage can go. */
    private final double[] least;

    private final double[] range;
    private final double costRange;

    MixingProgram(List<ColumnSet> sets, int limitCount) {
        this.sets = sets;
        this.limitCount = limitCount;
        limits = sets.stream()
                .flatMapToInt(set -> Arrays.stream(set.limits()))
                .distinct()
                .sorted()
                .toArray();
        columns = sets.stream().mapToInt(ColumnSet::size).sum();
        least = new double[limits.length];
        range = new double[limits.length];
        double costs = 0;
        for (ColumnSet set : sets) {
            costs = Math.max(costs, span(set, Column::cost));
            for (int place = 0; place < set.limits().length; place++) {
                int row = Arrays.binarySearch(limits, set.limits()[place]);
                least[row] += lowest(set, usage(place));
                range[row] = Math.max(range[row], span(set, usage(place)));
            }
        }
        costRange = costs > 0 ? costs : 1;
        // A usage that no choice moves must not have its rounding errors blown up.
        Arrays.setAll(range, row -> Math.max(range[row], Math.max(1e-4 * Math.abs(least[row]), 1e-100)));
    }

    MixingSolution solve(double[] bounds) {
        double[] room = Vectors.of(limits.length, row -> (bounds[limits[row]] - least[row]) / range[row]);
        // Beyond these ends more room changes nothing, and huge numbers would upset the solver.
        double[] clamped = Vectors.of(room.length, row -> Math.max(-1, Math.min(sets.size() + 1.0, room[row])));
        Optional<LinearProgram.Solution> direct = program(clamped, false).solve();
        if (direct.isPresent()) {
            return new MixingSolution(weights(direct.get()), prices(direct.get(), costRange), true);
        }
        LinearProgram.Solution closest = program(clamped, true)
                .solve()
                .orElseThrow(() -> new IllegalStateException("The solver failed on a feasible mixing programme."));
        double[] relaxed = Vectors.of(room.length, row -> clamped[row] + closest.value(columns + room.length + row));
        Optional<LinearProgram.Solution> retried = program(relaxed, false).solve();
        if (retried.isPresent()
                && IntStream.range(0, room.length).allMatch(row -> relaxed[row] - clamped[row] < NEGLIGIBLE)) {
            // The first failure was the solver's, and not the limits'.
            return new MixingSolution(weights(retried.get()), prices(retried.get(), costRange), true);
        }
        LinearProgram.Solution cheapest = retried.orElse(closest);
        return new MixingSolution(weights(cheapest), prices(closest, 1), false);
    }

    /** The variables are the columns' weights, a slack for each limit and, if elastic, an excess that alone costs. */
    private LinearProgram program(double[] room, boolean elastic) {
        LinearProgram program = new LinearProgram(sets.size() + room.length, columns + (elastic ? 2 : 1) * room.length);
        int first = 0;
        for (int index = 0; index < sets.size(); index++) {
            ColumnSet set = sets.get(index);
            program.setRightSide(index, 1);
            double cheapest = lowest(set, Column::cost);
            for (int column = 0; column < set.size(); column++) {
                program.add(index, first + column, 1);
                program.setCost(
                        first + column, elastic ? 0 : (set.columns().get(column).cost() - cheapest) / costRange);
            }
            for (int place = 0; place < set.limits().length; place++) {
                int row = Arrays.binarySearch(limits, set.limits()[place]);
                double lowest = lowest(set, usage(place));
                for (int column = 0; column < set.size(); column++) {
                    double usage = set.columns().get(column).usage(place);
                    program.add(sets.size() + row, first + column, (usage - lowest) / range[row]);
                }
            }
            first += set.size();
        }
        for (int row = 0; row < room.length; row++) {
            program.setRightSide(sets.size() + row, room[row]);
            program.add(sets.size() + row, columns + row, 1);
            if (elastic) {
                program.add(sets.size() + row, columns + room.length + row, -1);
                program.setCost(columns + room.length + row, 1);
            }
        }
        return program;
    }

    private List<double[]> weights(LinearProgram.Solution solution) {
        List<double[]> weights = new ArrayList<>();
        int first = 0;
        for (ColumnSet set : sets) {
            int from = first;
            double[] raw =
                    Vectors.of(set.size(), c -> solution.value(from + c) < NEGLIGIBLE ? 0 : solution.value(from + c));
            double sum = Arrays.stream(raw).sum();
            weights.add(Vectors.of(raw.length, column -> raw[column] / sum));
            first += set.size();
        }
        return weights;
    }

    private double[] prices(LinearProgram.Solution solution, double unit) {
        double[] prices = new double[limitCount];
        for (int row = 0; row < limits.length; row++) {
            double price = solution.price(sets.size() + row);
            prices[limits[row]] = price < NEGLIGIBLE ? 0 : price * unit / range[row];
        }
        return prices;
    }

    private static ToDoubleFunction<Column> usage(int place) {
        return column -> column.usage(place);
    }

    private static double lowest(ColumnSet set, ToDoubleFunction<Column> figure) {
        return set.columns().stream().mapToDouble(figure).min().orElseThrow();
    }

    private static double span(ColumnSet set, ToDoubleFunction<Column> figure) {
        return set.columns().stream().mapToDouble(figure).max().orElseThrow() - lowest(set, figure);
    }
}
