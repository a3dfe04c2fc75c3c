package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.ExitCode;
import io.cmdp4j.console.internal.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints a script with which bash and zsh complete commands and flags.",
        footer = "%nExample:%n  source <(cmdp completion)")
final class CompletionCommand extends Subcommand {
    @Override
    public Integer call() {
        out().print(AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
        return ExitCode.DONE;
    }
}
