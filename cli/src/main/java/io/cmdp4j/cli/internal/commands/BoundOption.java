package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.trainers.Bound;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Option;

/** {@code --bound}. */
final class BoundOption {
    @Option(
            names = "--bound",
            description = "Also computes the best that any policy could do, where the model is small enough.")
    boolean wanted;

    /** The outcome with its bound, if that is wanted and can be had. If it cannot, the user is told why. */
    Outcome addTo(Outcome outcome, List<Double> priceGuess, PrintWriter err) {
        if (!wanted || outcome.bound().isPresent()) {
            return outcome;
        }
        try (Progress progress = new Progress(err, outcome.problem(), true)) {
            return outcome.with(Bound.of(outcome.problem(), priceGuess, progress));
        } catch (InvalidInputException e) {
            err.println(e.getMessage());
            return outcome;
        }
    }
}
