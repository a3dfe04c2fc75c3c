package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Options;
import io.cmdp4j.core.internal.TablePolicy;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.table.Csv;
import io.cmdp4j.planning.internal.table.StateRows;
import io.cmdp4j.planning.internal.table.Table;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Training;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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
    private static final double LEAST_SHOWN = 1e-6;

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
                    "Draws the actions of a policy that randomises, and the member of a mixture, which is otherwise its likeliest.")
    @Nullable
    Long seed;

    @Override
    public Integer call() {
        RunFolder run = RunFolder.open(folder);
        Job job = run.job(reader(), List.of());
        TrainedPolicy trained = run.policy(job.problem());
        long used = seed != null ? seed : job.settings().get(Training.SEED);
        Table table = new Table(states, Optional.empty());
        int width = table.columns().size();
        StringBuilder text =
                new StringBuilder(Csv.line(Stream.concat(table.columns().stream(), Stream.of("action", "probabilities"))
                        .toList()));
        RandomStream random = RandomStream.of(used, "act", "", 0);
        List<String> unlisted = new ArrayList<>();
        StateRows.read(table, job.problem(), (index, state, row) -> {
            ProductPolicy product =
                    trained.product(job.problem().environments().get(index).name());
            Policy policy = seed == null
                    ? product.mixture().likeliest()
                    : product.mixture()
                            .select(RandomStream.of(used, "member", product.name(), 0)
                                    .nextDouble());
            if (policy instanceof TablePolicy listed && listed.states().find(state) < 0) {
                unlisted.add(row.place());
            }
            List<String> cells = new ArrayList<>(
                    IntStream.range(0, width).mapToObj(row::text).toList());
            cells.add(product.actionNames().get(policy.act(state, random.nextDouble())));
            cells.add(describe(product, Options.of(policy, state)));
            text.append(Csv.line(cells));
        });
        if (!unlisted.isEmpty()) {
            err().println("Note: the policy never reaches " + Words.count(unlisted.size(), "state")
                    + " of these, first at " + unlisted.get(0)
                    + ". It acts there as in the nearest state that it knows.");
        }
        out().print(text);
        return ExitCode.DONE;
    }

    private static String describe(ProductPolicy product, Options options) {
        return IntStream.range(0, options.size())
                .filter(option -> options.chance(option) >= LEAST_SHOWN)
                .mapToObj(option -> product.actionNames().get(options.action(option)) + "="
                        + Words.rounded(options.chance(option), 6))
                .collect(Collectors.joining(" "));
    }
}
