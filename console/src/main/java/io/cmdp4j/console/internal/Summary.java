package io.cmdp4j.console.internal;

import io.cmdp4j.planning.internal.results.ComparisonTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Verdicts;
import java.util.List;

/** The closing tables of {@code train} and {@code evaluate}. */
public final class Summary {
    private Summary() {}

    public static String of(Outcome outcome) {
        Verdicts verdicts = new Verdicts(outcome);
        return outcome.backtest()
                        .map(real -> section(real.units(), real.table(), real.sentences()) + "\n")
                        .orElse("")
                + section(verdicts.units(), ComparisonTable.of(outcome.problem(), outcome.scores()), verdicts.all());
    }

    public static int exitCode(Outcome outcome) {
        return outcome.scores().ours().meetsAllLimits() ? ExitCode.DONE : ExitCode.LIMIT_NOT_MET;
    }

    private static String section(String units, List<List<String>> table, List<String> sentences) {
        return units + "\n\n" + TextTable.of(table)
                + (sentences.isEmpty() ? "" : "\n" + String.join("\n", sentences) + "\n");
    }
}
