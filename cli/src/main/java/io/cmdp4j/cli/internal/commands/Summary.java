package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.cli.internal.run.Outcome;
import io.cmdp4j.cli.internal.run.Verdicts;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.Comparison;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The closing table of {@code train} and {@code evaluate}. */
final class Summary {
    private static final int MOST_LIMIT_COLUMNS = 3;

    private Summary() {}

    static String of(Outcome outcome) {
        Problem problem = outcome.problem();
        Comparison comparison = outcome.comparison();
        List<Constraint> shown = problem.constraints().size() <= MOST_LIMIT_COLUMNS ? problem.constraints() : List.of();
        List<String> header = new ArrayList<>(List.of("policy", problem.objective()));
        shown.forEach(limit -> header.add(limit.subject()));
        header.add(comparison.baselines().isEmpty() ? "" : problem.maximizes() ? "our gain" : "our saving");
        List<List<String>> rows = new ArrayList<>(List.of(header, row("ours", comparison.evaluation(), shown, "")));
        for (String id : comparison.baselines().keySet()) {
            rows.add(2, row(id, comparison.baseline(id), shown, Verdicts.percent(comparison.savingOver(id))));
        }
        Verdicts verdicts = new Verdicts(outcome);
        String sentences =
                verdicts.all().stream().map(sentence -> sentence + "\n").collect(Collectors.joining());
        return verdicts.units() + "\n\n" + TextTable.of(rows) + (sentences.isEmpty() ? "" : "\n" + sentences);
    }

    static int exitCode(Outcome outcome) {
        return outcome.comparison().evaluation().meetsAllLimits() ? ExitCode.DONE : ExitCode.LIMIT_NOT_MET;
    }

    private static List<String> row(String name, Evaluation evaluation, List<Constraint> limits, String saving) {
        List<String> row = new ArrayList<>(List.of(name, evaluation.objective().toString()));
        limits.forEach(limit -> row.add(evaluation.value(limit).toString()));
        row.add(saving);
        return row;
    }
}
