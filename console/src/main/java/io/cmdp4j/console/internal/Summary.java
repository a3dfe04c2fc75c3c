package io.cmdp4j.console.internal;

import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.ComparisonTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Verdicts;
import java.util.List;
import java.util.stream.Stream;

/** The closing tables of {@code train} and {@code evaluate}. */
public final class Summary {
    private Summary() {}

    public static String of(Outcome outcome) {
        Verdicts verdicts = new Verdicts(outcome);
        if (!outcome.simulates()) {
            BacktestResult real = outcome.realDays().orElseThrow();
            return section(
                    real.units(),
                    real.table(),
                    Stream.concat(real.sentences().stream(), verdicts.all().stream())
                            .toList());
        }
        return outcome.backtest()
                        .map(real -> section(real.units(), real.table(), real.sentences()) + "\n")
                        .orElse("")
                + section(verdicts.units(), ComparisonTable.of(outcome.problem(), outcome.scores()), verdicts.all());
    }

    public static int exitCode(Outcome outcome) {
        return outcome.meetsAllLimits() ? ExitCode.DONE : ExitCode.LIMIT_NOT_MET;
    }

    private static String section(String units, List<List<String>> table, List<String> sentences) {
        return units + "\n\n" + TextTable.of(table)
                + (sentences.isEmpty() ? "" : "\n" + String.join("\n", sentences) + "\n");
    }
}
