package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.console.internal.BoundOption;
import io.cmdp4j.console.internal.Subcommand;
import io.cmdp4j.console.internal.Summary;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        description = "Evaluates a saved policy and its baselines afresh. The run folder is not changed.",
        footer = "%nExample:%n  cmdp evaluate runs/deli --seed 7")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class EvaluateCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "A run folder.")
    Path folder;

    @Option(names = "--job", paramLabel = "OTHER", description = "Evaluates under this job's conditions and limits.")
    @Nullable
    Path otherJob;

    @Option(
            names = "--set",
            paramLabel = "KEY=YAML",
            description = "Changes a key of the job, as in evaluation.periods=100000.")
    List<String> changes = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "By default the job's seed plus 1.")
    @Nullable
    Long seed;

    @Option(names = "--json", description = "Prints JSON in the form of result.json.")
    boolean json;

    @Option(
            names = "--simulate",
            description =
                    "Simulates a policy of the method exact or tabular too, which is otherwise evaluated exactly.")
    boolean simulate;

    @Option(
            names = "--product",
            paramLabel = "NAME",
            description = "Only this product, without the limits that it shares; may be repeated.")
    List<String> products = new ArrayList<>();

    @Mixin
    BoundOption bound = new BoundOption();

    @Override
    public Integer call() {
        return open(folder).read(products, this::evaluate);
    }

    private int evaluate(RunFolder run, ResolvedJob trained) {
        ResolvedJob job = trained;
        if (otherJob != null || !changes.isEmpty()) {
            JobReader reader = new JobReader(types()).changing(changes).forPolicyOf(trained);
            job = otherJob == null
                    ? run.job(reader, products)
                    : (products.isEmpty() ? reader : reader.only(products::contains)).read(otherJob);
            job.notes().forEach(this::note);
        }
        return evaluate(run, trained, job);
    }

    private int evaluate(RunFolder run, ResolvedJob trained, ResolvedJob job) {
        if (otherJob == null
                && !changes.isEmpty()
                && job.resolved().required("problem").equals(trained.resolved().required("problem"))
                && changes.stream()
                        .anyMatch(change -> change.startsWith("problem.") || change.startsWith("evaluation.holdout"))) {
            err().println(
                            "Warning: --set leaves the problem as it was, since the run's job has each product's own terms and days. Give the original job with --job, and change that.");
        }
        if (job.forecast().isPresent() != trained.forecast().isPresent()) {
            throw new InvalidInputException("The run and this job differ in their demand_model, and a policy for one "
                    + "cannot act in the other. Give the job the run's, or train a policy for it.");
        }
        if (job.forecast()
                .map(input -> input.holdsOut() && !job.equals(trained))
                .orElse(otherJob != null && job.backtest().isPresent())) {
            err().println("Note: the backtest is fair only if the policy was not trained on its days.");
        }
        Outcome evaluated = JobOperations.of(job)
                .evaluate(
                        run,
                        trained,
                        products,
                        seed != null ? seed : job.settings().get(Training.SEED) + 1,
                        simulate);
        Outcome outcome = bound.addTo(
                evaluated, job, job.equals(trained) && products.isEmpty() ? run.shadowPrices() : List.of(), err());
        out().print(json ? Json.text(outcome.toJson()) : Summary.of(outcome));
        return Summary.exitCode(outcome);
    }
}
