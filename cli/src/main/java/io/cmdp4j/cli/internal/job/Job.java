package io.cmdp4j.cli.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A job file, read and checked.
 *
 * @param problem what to solve
 * @param settings how to train and evaluate
 * @param resolved the job again, in a form that needs no other file
 * @param products for each product, what was understood of it
 * @param notes what the user should know about how the input was read
 */
public record Job(
        Problem problem, Settings settings, ObjectNode resolved, List<ObjectNode> products, List<String> notes) {
    /** The newest version of the job format. */
    public static final int FORMAT = 1;

    private static final Key<Integer> VERSION = Key.integer(
                    "format", "The version of the job format.", 1, Integer.MAX_VALUE)
            .orElse(FORMAT);
    private static final Key<Double> DISCOUNT = Key.number("discount", "Left out: the long-run average.")
            .requiring(value -> value > 0 && value < 1, "must be above 0 and below 1")
            .requiring(value -> value <= 0.9999, "may be 0.9999 at most")
            .advising("Leave it out for the long-run average.");
    private static final Key<String> MINIMIZE = Key.text("minimize", "The measure to make small; cost by default.");
    private static final Key<String> MAXIMIZE = Key.text("maximize", "The measure to make large.");
    private static final Key<String> TYPE = Key.text("type", "The kind of problem, such as inventory.");
    private static final List<Key<?>> KEYS =
            List.of(VERSION, DISCOUNT, MINIMIZE, MAXIMIZE, Training.METHOD, Training.SEED);
    private static final List<Key<?>> EVALUATION_KEYS = List.of(Evaluator.PERIODS);

    /** Reads a job, with changes of the form {@code key.path=YAML} applied in order. */
    public static Job read(Path file, List<String> changes) {
        return read(file, changes, new ProblemTypes(List.of()), Json.object());
    }

    /** Reads a job for a policy that was trained on another resolved {@code problem}, whose actions it keeps where it states none. */
    public static Job read(Path file, List<String> changes, ProblemTypes types, JsonNode trainedOn) {
        Node root = NodeParser.parse(file);
        for (String change : changes) {
            root = changed(root, change);
        }
        Json.checkFormat(file, root.value(VERSION), FORMAT);
        Settings top = root.settings("the job", KEYS, List.of("problem", "constraints", "training", "evaluation"));
        Settings training = root.get("training").settings("training", Training.KEYS, List.of());
        Settings evaluation = root.get("evaluation").settings("evaluation", EVALUATION_KEYS, List.of());
        Limits limits = new Limits(root.get("constraints"));

        Node section = root.get("problem");
        if (section.entries("problem").isEmpty()) {
            throw section.error("problem is missing. Add it, with a type such as inventory.");
        }
        String type = section.value(TYPE);
        List<String> notes = new ArrayList<>();
        Model model = types.read(type, new Source(section, file, limits.groupings(), notes::add, trainedOn));
        Problem problem = objective(root, top, model)
                .under(top.find(DISCOUNT).map(Criterion::discounted).orElse(Criterion.average()))
                .subjectTo(limits.constraints(model));

        Settings explicit =
                top.with(Training.METHOD, top.get(Training.METHOD)).with(Training.SEED, top.get(Training.SEED));
        ObjectNode resolved = Written.into(Json.document(FORMAT), explicit, KEYS);
        resolved.set("constraints", limits.resolved());
        Written.into(resolved.putObject("training"), training, Training.KEYS);
        Written.into(resolved.putObject("evaluation"), evaluation, EVALUATION_KEYS);
        resolved.putObject("problem").put(TYPE.name(), type).setAll(model.resolved());
        return new Job(problem, top.with(training).with(evaluation), resolved, model.facts(), notes);
    }

    private static Node changed(Node root, String change) {
        int equals = change.indexOf('=');
        if (equals < 1) {
            throw new InvalidInputException("--set is " + Words.shortened(change)
                    + ", but must be key.path=value, as in training.iterations=100.");
        }
        String path = change.substring(0, equals).strip().replaceAll("\\[(\\d+)]", ".$1");
        return root.with(
                List.of(path.split("\\.", -1)),
                NodeParser.parse(change.substring(equals + 1), "the command line (" + path + ")"));
    }

    private static Problem objective(Node root, Settings top, Model model) {
        Problem problem = model.problem();
        Node maximize = root.get(MAXIMIZE.name());
        if (top.find(MINIMIZE).isEmpty()) {
            return top.find(MAXIMIZE)
                    .map(measure -> maximize.located(() -> problem.maximize(model.measure(measure))))
                    .orElse(problem);
        }
        if (!maximize.isEmpty()) {
            throw maximize.error(
                    "the job has both minimize and maximize. Keep one, and limit the other under constraints.");
        }
        return root.get(MINIMIZE.name()).located(() -> problem.minimize(model.measure(top.get(MINIMIZE))));
    }
}
