package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Problem;
import io.cmdp4j.envs.inventory.Backtest;
import io.cmdp4j.planning.internal.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a problem type made of its section.
 *
 * @param problem the environments and baselines, with no criterion or limit set yet
 * @param resolved the section again, in a form that needs no other file
 * @param facts for each product, what was understood of it; {@code product} comes first, and labels are included
 * @param backtest makes the backtest of the problem with its limits, if days are held out
 */
record Model(
        Problem problem, ObjectNode resolved, List<ObjectNode> facts, Optional<Function<Problem, Backtest>> backtest) {

    Model(Problem problem, ObjectNode resolved, List<ObjectNode> facts) {
        this(problem, resolved, facts, Optional.empty());
    }

    /** The measure that a job means: a table's columns match in any letter case. */
    String measure(String written) {
        List<String> names = problem.measureNames();
        return names.contains(written)
                ? written
                : names.stream()
                        .filter(name -> Table.key(name).equals(Table.key(written)))
                        .findFirst()
                        .orElse(written);
    }
}
