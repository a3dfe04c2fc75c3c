package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.ExitCode;
import io.cmdp4j.console.internal.Subcommand;
import io.cmdp4j.planning.internal.job.JobSchema;
import io.cmdp4j.trainers.internal.storage.Json;
import picocli.CommandLine.Command;

@Command(
        name = "schema",
        description = "Prints the JSON Schema of job files, with which editors complete and check keys.",
        footer = "%nExample:%n  cmdp schema > job.schema.json")
final class SchemaCommand extends Subcommand {
    @Override
    public Integer call() {
        out().print(Json.text(JobSchema.of(types())));
        return ExitCode.DONE;
    }
}
