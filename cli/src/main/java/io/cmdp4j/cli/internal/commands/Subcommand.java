package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that writes results to standard output and everything else to standard error. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--plugin",
            paramLabel = "JAR",
            description = "A jar with problem types of your own; may be repeated.")
    List<Path> plugins = new ArrayList<>();

    private @Nullable ProblemTypes types;

    /** The jars that the user named. */
    protected final List<Path> plugins() {
        return plugins;
    }

    final ProblemTypes types() {
        if (types == null) {
            types = new ProblemTypes(plugins);
        }
        return types;
    }

    final JobReader reader() {
        return new JobReader(types());
    }

    /** Prints the notes on a job, and returns it. */
    final Job noted(Job job) {
        job.notes().forEach(this::note);
        return job;
    }

    final void note(String text) {
        err().println("Note: " + text);
    }

    final void warn(String text) {
        err().println("Warning: " + text);
    }

    final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    final PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
