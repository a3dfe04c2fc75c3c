package io.cmdp4j.console.internal;

import io.cmdp4j.planning.Job;
import io.cmdp4j.planning.Run;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that writes results to standard output and everything else to standard error. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    protected CommandSpec spec;

    @Option(
            names = "--plugin",
            paramLabel = "JAR",
            description = "A jar with problem types of your own; may be repeated.")
    List<Path> plugins = new ArrayList<>();

    @Option(
            names = "--python",
            paramLabel = "PATH",
            description =
                    "The Python interpreter that may run a Gymnasium environment. Without it, a job runs no code.")
    @Nullable
    Path python;

    private @Nullable ProblemTypes types;

    /** The jars that the user named. */
    protected final List<Path> plugins() {
        return plugins;
    }

    protected final ProblemTypes types() {
        if (types == null) {
            types = new ProblemTypes(plugins, Optional.ofNullable(python));
        }
        return types;
    }

    /** Opens a run, whose notes and warnings are printed. */
    protected final Run open(Path folder) {
        return Run.open(folder, types()).reportingTo(this::note, this::warn);
    }

    /** Reads a job with any more changes, and prints the notes on it. */
    protected final Job read(JobOptions options, String... more) {
        Job job = Job.read(
                options.file,
                Stream.concat(options.allChanges().stream(), Stream.of(more)).toList(),
                types());
        job.notes().forEach(this::note);
        return job;
    }

    protected final void note(String text) {
        err().println("Note: " + text);
    }

    protected final void warn(String text) {
        err().println("Warning: " + text);
    }

    protected final PrintWriter out() {
        return PlainText.writer(spec.commandLine().getOut());
    }

    protected final PrintWriter err() {
        return PlainText.writer(spec.commandLine().getErr());
    }
}
