package io.cmdp4j.cli.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.cli.internal.table.Table;
import io.cmdp4j.core.Problem;
import java.util.List;

/**
 * What a problem type made of its section.
 *
 * @param problem the environments and baselines, with no criterion or limit set yet
 * @param resolved the section again, in a form that needs no other file
 * @param facts for each product, what was understood of it; {@code product} comes first, and labels are included
 */
record Model(Problem problem, ObjectNode resolved, List<ObjectNode> facts) {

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
