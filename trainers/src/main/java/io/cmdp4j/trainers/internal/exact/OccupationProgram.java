package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lp.LinearProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The linear programme of the paper's section 2.2: a variable for each pair of each product, a row that conserves the
 * flow through each state, and a row for each limit. Under the long-run average it does not know which recurrent
 * classes the start can reach, so its solution counts only once it has been checked.
 */
final class OccupationProgram {
    private static final int MOST_ROWS = 300;
    private static final int MOST_ENTRIES = 500_000;
    private static final double NEGLIGIBLE = 1e-13;

    /**
     * The programme's solution.
     *
     * @param occupations for each product, the weight of each pair
     * @param prices one for each limit
     */
    record Solution(List<double[]> occupations, List<Double> prices) {}

    private OccupationProgram() {}

    /** The solution, or nothing if the programme is large or has none. */
    static Optional<Solution> solve(List<ListedModel> models, Lagrangian lagrangian) {
        int states = models.stream().mapToInt(ListedModel::states).sum();
        int pairs = models.stream().mapToInt(ListedModel::pairs).sum();
        int limits = lagrangian.limits();
        if (states + limits > MOST_ROWS || (long) states * pairs > MOST_ENTRIES) {
            return Optional.empty();
        }
        LinearProgram program = new LinearProgram(states + limits, pairs + limits);
        // Row 0 is the cost, and then comes the usage of each limit.
        double[][] rows = new double[1 + limits][pairs];
        int firstRow = 0;
        int firstPair = 0;
        for (int product = 0; product < models.size(); product++) {
            ListedModel model = models.get(product);
            conserveFlow(program, model, lagrangian.problem().criterion().discount(), firstRow, firstPair);
            for (Lagrangian.Term term : lagrangian.terms(product)) {
                System.arraycopy(
                        model.costs(lagrangian.weights(term)), 0, rows[1 + term.limit()], firstPair, model.pairs());
            }
            firstRow += model.states();
            firstPair += model.pairs();
        }
        double[] units = Vectors.of(
                rows.length, row -> Arrays.stream(rows[row]).map(Math::abs).reduce(1e-100, Math::max));
        for (int pair = 0; pair < pairs; pair++) {
            program.setCost(pair, rows[0][pair] / units[0]);
            for (int limit = 0; limit < limits; limit++) {
                program.add(states + limit, pair, rows[1 + limit][pair] / units[1 + limit]);
            }
        }
        for (int limit = 0; limit < limits; limit++) {
            program.add(states + limit, pairs + limit, 1);
            double reach = models.size() + 1;
            program.setRightSide(
                    states + limit, Math.max(-reach, Math.min(reach, lagrangian.bounds()[limit] / units[1 + limit])));
        }
        return program.solve()
                .map(solution -> new Solution(
                        occupations(models, solution),
                        IntStream.range(0, limits)
                                .mapToObj(limit -> solution.price(states + limit) < NEGLIGIBLE
                                        ? 0
                                        : solution.price(states + limit) * units[0] / units[1 + limit])
                                .toList()));
    }

    /** Σ x(s, ·) − γ·Σ P(s | pair)·x(pair) = 0 for all but the start, whose row follows from theirs and Σ x = 1. */
    private static void conserveFlow(
            LinearProgram program, ListedModel model, double discount, int firstRow, int firstPair) {
        program.setRightSide(firstRow, 1);
        for (int state = 0; state < model.states(); state++) {
            for (int pair = model.firstPair(state); pair < model.firstPair(state + 1); pair++) {
                double[] column = new double[model.states()];
                column[state] = 1;
                model.spread(pair, -discount, column);
                column[0] = 1;
                for (int row = 0; row < column.length; row++) {
                    program.add(firstRow + row, firstPair + pair, column[row]);
                }
            }
        }
    }

    private static List<double[]> occupations(List<ListedModel> models, LinearProgram.Solution solution) {
        List<double[]> occupations = new ArrayList<>();
        int first = 0;
        for (ListedModel model : models) {
            int from = first;
            occupations.add(Vectors.of(
                    model.pairs(), pair -> solution.value(from + pair) < NEGLIGIBLE ? 0 : solution.value(from + pair)));
            first += model.pairs();
        }
        return occupations;
    }
}
