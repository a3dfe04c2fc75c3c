package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.envs.inventory.internal.OrderMeasures;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.TableSource;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads job files. It is immutable: each method that changes something returns a new one. */
public final class JobReader {
    static final Key<String> TYPE = Key.text("type", "The kind of problem, such as inventory.");

    private static final Key<Integer> VERSION = Key.integer(
                    "format", "The version of the job format.", 1, Integer.MAX_VALUE)
            .orElse(ResolvedJob.FORMAT);
    private static final Key<Double> DISCOUNT = Key.number("discount", "Left out: the long-run average.")
            .requiring(value -> value > 0 && value < 1, "must be above 0 and below 1")
            .requiring(value -> value <= 0.9999, "may be 0.9999 at most")
            .advising("Leave it out for the long-run average.");
    private static final Key<String> MINIMIZE = Key.text("minimize", "The measure to make small; cost by default.");
    private static final Key<String> MAXIMIZE = Key.text("maximize", "The measure to make large.");
    private static final Key<String> HOLDOUT = Key.text(
                    "holdout", "The share of the sales' days, the latest, that is kept for a backtest, such as 20%.")
            .requiring(text -> share(text) > 0 && share(text) < 1, "must be a share between 0% and 100%, such as 20%");

    static final List<Key<?>> KEYS =
            List.of(VERSION, DISCOUNT, Criterion.TIME_LIMIT, MINIMIZE, MAXIMIZE, Training.METHOD, Training.SEED);
    static final List<Key<?>> EVALUATION_KEYS = List.of(Evaluator.PERIODS, HOLDOUT);

    /** An inventory's keys that format 1 lacks. */
    private static final List<String> NEWER_KEYS = List.of(
            Period.KEY.name(),
            Product.LEAD_TIMES.name(),
            Product.DELIVERY_DAYS.name(),
            Product.ORDER_DAYS.name(),
            Product.MIN_ORDER.name(),
            Catalogue.SUPPLIER);

    /** Those that format 2 lacks. */
    private static final List<String> NEWEST_KEYS = List.of(
            Product.SELLING_PRICE.name(),
            Product.SHELF_CAPACITY.name(),
            Product.MIN_DISPLAY.name(),
            Suppliers.KEY.name(),
            "unit_sizes",
            "time_zone",
            "last_period");

    private final ProblemTypes types;
    private final List<String> changes;
    private final JsonNode trainedOn;
    private final Optional<Predicate<String>> wanted;

    /** A reader of jobs of these types. */
    public JobReader(ProblemTypes types) {
        this(types, List.of(), Json.object(), Optional.empty());
    }

    private JobReader(
            ProblemTypes types, List<String> changes, JsonNode trainedOn, Optional<Predicate<String>> wanted) {
        this.types = types;
        this.changes = changes;
        this.trainedOn = trainedOn;
        this.wanted = wanted;
    }

    /** Applies changes of the form {@code key.path=YAML}, in order. */
    public JobReader changing(List<String> others) {
        return new JobReader(types, List.copyOf(others), trainedOn, wanted);
    }

    /** Reads for a policy that was trained on another job, whose actions are kept where this one states none. */
    public JobReader forPolicyOf(ResolvedJob trained) {
        return new JobReader(types, changes, trained.resolved().required("problem"), wanted);
    }

    /** Reads only some products, and of the limits only those for each product. A forecast needs all, and gets them. */
    public JobReader only(Predicate<String> products) {
        return new JobReader(types, changes, trainedOn, Optional.of(products));
    }

    /** Reads a file. */
    public ResolvedJob read(Path file) {
        return read(JobParser.parse(file), file, Optional.empty());
    }

    /** Reads a text as if it were the content of a file. */
    public ResolvedJob read(String text, Path file) {
        return read(JobParser.parse(new StringReader(text), file), file, Optional.empty());
    }

    /**
     * Reads values, each under its path of keys, with sales that need no file. Other files are the working folder's.
     */
    public ResolvedJob read(List<Map.Entry<String, Object>> values, TableSource sales) {
        JobNode root = JobNode.ofMap("the job", Map.of());
        for (Map.Entry<String, Object> value : values) {
            root = root.with(steps(value.getKey()), JobNode.ofValue(value.getKey(), value.getValue()));
        }
        return read(root, Path.of("job"), Optional.of(sales));
    }

    private ResolvedJob read(JobNode written, Path file, Optional<TableSource> sales) {
        JobNode root = written;
        for (String change : changes) {
            root = changed(root, change);
        }
        Json.checkFormat(file, root.value(VERSION), ResolvedJob.FORMAT);
        Settings top =
                root.settings("the job", KEYS, List.of("problem", "constraints", "training", "evaluation", "$schema"));
        Settings training = training(root.get("training"), file);
        Settings evaluation = root.get("evaluation").settings("evaluation", EVALUATION_KEYS, List.of());
        LimitsSection limits = new LimitsSection(root.get("constraints"));

        JobNode section = root.get("problem");
        if (section.entries("problem").isEmpty()) {
            throw section.error("problem is missing. Add it, with a type such as inventory.");
        }
        String type = section.value(TYPE);
        Optional<Criterion> episodes = top.find(Criterion.TIME_LIMIT).map(Criterion::episodes);
        if (episodes.isPresent() && (top.find(DISCOUNT).isPresent() || type.equals("inventory"))) {
            throw root.get(Criterion.TIME_LIMIT.name())
                    .error("time_limit is " + top.get(Criterion.TIME_LIMIT) + ", which sums over an episode, but "
                            + (type.equals("inventory")
                                    ? "a shop's days go on. Leave it out."
                                    : "the job has a discount too. Keep one."));
        }
        List<String> notes = new ArrayList<>();
        ParsedProblem parsed = types.read(
                type,
                new ProblemSection(
                        section,
                        file,
                        sales,
                        limits.groupings(),
                        notes::add,
                        trainedOn,
                        evaluation.find(HOLDOUT).map(JobReader::share),
                        wanted.orElse(ProblemSection.ALL),
                        top.find(Criterion.TIME_LIMIT).orElse(0),
                        top.find(DISCOUNT).isPresent(),
                        Stream.of(top.find(MINIMIZE).stream(), top.find(MAXIMIZE).stream(), limits.measures())
                                .flatMap(names -> names)
                                .toList(),
                        limits.inEveryPeriod()));
        ParsedProblem model = parsed.under(episodes.or(() -> top.find(DISCOUNT).map(Criterion::discounted))
                .orElse(
                        type.equals(GymnasiumType.NAME) || type.equals(LogType.NAME)
                                ? parsed.problem().criterion()
                                : Criterion.average()));
        Optional<Predicate<String>> part =
                wanted.filter(some -> model.forecast().isEmpty());
        if (evaluation.find(HOLDOUT).isPresent()
                && model.backtest().isEmpty()
                && model.forecast().isEmpty()) {
            throw root.get("evaluation")
                    .get(HOLDOUT.name())
                    .error(
                            "holdout is " + evaluation.get(HOLDOUT)
                                    + ", but there are no sales to hold out. Name a file under problem.sales, or leave it out.");
        }
        Problem problem = objective(root, top, model)
                .subjectTo(limits.constraints(model, part.isPresent()))
                .only(part.orElse(name -> true));

        if (type.equals("inventory") && problem.isCoupled() && part.isEmpty()) {
            SharedTermsCheck.run(problem, model.facts(), limits, section.get(Suppliers.KEY.name()), notes::add);
        }
        DeliveryGaps.tell(problem, model.forecast(), notes::add);
        Settings explicit =
                top.with(Training.METHOD, top.get(Training.METHOD)).with(Training.SEED, top.get(Training.SEED));
        int format = model.forecast().isPresent()
                        || limits.mentionsPeriods()
                        || training.find(Training.START_FROM).isPresent()
                        || type.equals(LogType.NAME)
                        || training.find(Training.REPLAY).isPresent()
                        || (type.equals(GymnasiumType.NAME) && GymnasiumType.isNewerThanFormat2(problem))
                        || (type.equals("table") && model.resolved().has(TableType.COPIES.name()))
                        || (type.equals("inventory") && problem.measureNames().contains(OrderMeasures.UNITS))
                        || (type.equals("inventory")
                                && NEWEST_KEYS.stream()
                                        .anyMatch(key -> model.resolved().findValue(key) != null))
                ? ResolvedJob.FORMAT
                : problem.criterion().isEpisodic()
                                || SeriesName.haveStores(model.series())
                                || (type.equals("inventory")
                                        && NEWER_KEYS.stream()
                                                .anyMatch(
                                                        key -> model.resolved().findValue(key) != null))
                        ? 2
                        : 1;
        ObjectNode resolved =
                SettingsJson.into(Json.document(format), explicit, KEYS).put(VERSION.name(), format);
        resolved.set("constraints", limits.resolved());
        SettingsJson.into(resolved.putObject("training"), training, Training.KEYS);
        SettingsJson.into(resolved.putObject("evaluation"), evaluation, EVALUATION_KEYS);
        resolved.putObject("problem").put(TYPE.name(), type).setAll(model.resolved());
        return new ResolvedJob(
                problem,
                top.with(training).with(evaluation),
                resolved,
                model.facts(),
                model.series().stream().filter(name -> problem.has(name.id())).toList(),
                notes,
                model.backtest().map(days -> section.located(() -> days.apply(problem))),
                model.forecast(),
                model.sales());
    }

    /** The run to start from is relative to the job file. */
    private static Settings training(JobNode section, Path file) {
        Settings training = section.settings("training", Training.KEYS, List.of());
        return training.find(Training.START_FROM)
                .map(run -> training.with(
                        Training.START_FROM,
                        file.toAbsolutePath().resolveSibling(run).normalize().toString()))
                .orElse(training);
    }

    private static double share(String text) {
        return Words.parseNumber(text.replaceFirst(" ?%$", "")).orElse(0) / (text.endsWith("%") ? 100 : 1);
    }

    private static JobNode changed(JobNode root, String change) {
        int equals = change.indexOf('=');
        if (equals < 1) {
            throw new InvalidInputException("--set is " + Words.shortened(change)
                    + ", but must be key.path=value, as in training.iterations=100.");
        }
        List<String> path = steps(change.substring(0, equals));
        return root.with(
                path,
                JobParser.parse(change.substring(equals + 1), "the command line (" + String.join(".", path) + ")"));
    }

    private static List<String> steps(String path) {
        return List.of(path.strip().replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
    }

    private static Problem objective(JobNode root, Settings top, ParsedProblem model) {
        Problem problem = model.problem();
        JobNode maximize = root.get(MAXIMIZE.name());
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
