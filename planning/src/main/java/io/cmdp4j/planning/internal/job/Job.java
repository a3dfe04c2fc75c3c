package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.envs.inventory.Backtest;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A job file, read and checked.
 *
 * @param problem what to solve
 * @param settings how to train and evaluate
 * @param resolved the job again, in a form that needs no other file
 * @param products for each product, what was understood of it
 * @param notes what the user should know about how the input was read
 * @param backtest the real days that are held out, if any are
 */
public record Job(
        Problem problem,
        Settings settings,
        ObjectNode resolved,
        List<ObjectNode> products,
        List<String> notes,
        Optional<Backtest> backtest) {
    /** The newest version of the job format. */
    public static final int FORMAT = 1;

    /** Reads a job of one of our own types, with changes of the form {@code key.path=YAML} applied in order. */
    public static Job read(Path file, List<String> changes) {
        return new JobReader(new ProblemTypes(List.of())).changing(changes).read(file);
    }

    /** The resolved job as text, with no more of the products than a {@link JobReader} needs to read a run of them. */
    public String textFor(int from, int to) {
        ObjectNode problem = Json.object().setAll((ObjectNode) resolved.required("problem"));
        JsonNode listed = problem.path(Catalogue.PRODUCTS.name());
        if (listed.size() == products.size() && listed.path(from).has("product")) {
            problem.putArray(Catalogue.PRODUCTS.name())
                    .addAll(IntStream.range(from, to).mapToObj(listed::get).toList());
        }
        return Json.object()
                .<ObjectNode>setAll(resolved)
                .set("problem", problem)
                .toString();
    }
}
