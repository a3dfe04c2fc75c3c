package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.ExitCode;
import io.cmdp4j.console.internal.Subcommand;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.sales.internal.table.Csv;
import io.cmdp4j.sales.internal.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "act",
        description = "Prints a table of states again as CSV, with the policy's action in each.",
        footer = "%nExample:%n  cmdp act runs/emergency examples/paper/emergency-states.csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ActCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "A run folder.")
    Path folder;

    @Parameters(
            index = "1",
            paramLabel = "STATES",
            description = "A column for each number of a state, and one for the product if there are several.")
    Path states;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description =
                    "Makes the draws of a policy that randomises repeatable. It also draws the member of a mixture, which is otherwise its likeliest.")
    @Nullable
    Long seed;

    @Override
    public Integer call() {
        Run run = open(folder);
        Table table = Table.of(states, Optional.empty());
        out().print(run.<String>read(List.of(), (files, job) -> actions(files, job, table)));
        return ExitCode.DONE;
    }

    private String actions(RunFolder run, ResolvedJob job, Table table) {
        int width = table.columns().size();
        StringBuilder text =
                new StringBuilder(Csv.line(Stream.concat(table.columns().stream(), Stream.of("action", "probabilities"))
                        .toList()));
        JobOperations.of(job)
                .act(
                        run,
                        table,
                        seed == null ? OptionalLong.empty() : OptionalLong.of(seed),
                        (row, action) -> text.append(
                                Csv.line(Stream.concat(IntStream.range(0, width).mapToObj(row::text), action.stream())
                                        .toList())),
                        this::note);
        return text.toString();
    }
}
