package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.Comparison;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Our policy above the baselines, the richest first, with the objective, a few limits and the saving. */
public final class ComparisonTable {
    private static final int MOST_LIMIT_COLUMNS = 3;

    private ComparisonTable() {}

    /** The rows, the header first. */
    public static List<List<String>> of(Problem problem, Comparison comparison) {
        boolean few = problem.constraints().size() <= MOST_LIMIT_COLUMNS;
        List<String> header = new ArrayList<>(List.of("policy", problem.objective()));
        header.addAll(
                few ? problem.constraints().stream().map(Constraint::subject).toList() : List.of("limits met"));
        header.add(comparison.baselines().isEmpty() ? "" : problem.maximizes() ? "our gain" : "our saving");
        BiFunction<String, Evaluation, List<String>> row = (name, evaluation) -> {
            List<String> cells =
                    new ArrayList<>(List.of(name, evaluation.objective().toString()));
            cells.addAll(
                    few
                            ? problem.constraints().stream()
                                    .map(limit -> evaluation.value(limit).toString())
                                    .toList()
                            : List.of(problem.constraints().stream()
                                            .filter(evaluation::meets)
                                            .count() + " of "
                                    + problem.constraints().size()));
            cells.add(comparison.baselines().containsKey(name) ? Verdicts.percent(comparison.savingOver(name)) : "");
            return cells;
        };
        List<List<String>> rows = new ArrayList<>(List.of(header, row.apply("ours", comparison.evaluation())));
        comparison.baselines().keySet().forEach(id -> rows.add(2, row.apply(id, comparison.baseline(id))));
        return rows;
    }
}
