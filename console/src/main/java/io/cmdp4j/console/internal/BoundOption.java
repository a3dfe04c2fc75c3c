package io.cmdp4j.console.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.RoundFigures;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Option;

/** {@code --bound}. */
public final class BoundOption {
    @Option(
            names = "--bound",
            description = "Also computes the best that any policy could do, where the model is small enough.")
    boolean wanted;

    /** The outcome with its bound, if that is wanted and can be had. If it cannot, the user is told why. */
    public Outcome addTo(Outcome outcome, ResolvedJob job, List<Double> priceGuess, PrintWriter err) {
        if (!wanted || outcome.bound().isPresent()) {
            return outcome;
        }
        try (Progress progress = new Progress(err, RoundFigures.of(outcome.problem()), true)) {
            return outcome.with(JobOperations.of(job).bound(priceGuess, progress));
        } catch (InvalidInputException e) {
            err.println(e.getMessage());
            return outcome;
        }
    }
}
