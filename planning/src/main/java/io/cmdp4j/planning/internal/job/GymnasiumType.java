package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.SimulatorRule;
import io.cmdp4j.gymnasium.internal.PythonTask;
import io.cmdp4j.trainers.internal.storage.ControlCodec;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code problem.type: gymnasium}: an environment in Python. Its code runs only where an interpreter was named. */
final class GymnasiumType {
    static final String NAME = "gymnasium";
    static final String ARGUMENTS = "args";

    private static final Key<String> ENV = Key.text("env", "A registered id such as CartPole-v1, or module:factory.");
    private static final Key<List<String>> MEASURES = Key.text(
                    "measures", "Keys of a step's info to report, besides those that are optimised or limited.")
            .oneOrMore();
    private static final Key<List<String>> SPARSE = Key.text(
                    "sparse_measures", "Keys of info that only some steps have, and that are 0 in the others.")
            .oneOrMore();
    private static final Key<Double> TIMEOUT = Key.positive(
                    "timeout", "The seconds after which a silent environment is taken to hang.")
            .orElse(120.0);
    private static final Key<String> DESCRIBED = Key.text(
            "described",
            "The spaces and measures, as a run folder's job has them, so that its policy opens without Python.");

    private static final Key<List<String>> BASELINES = Key.text(
                    "baselines",
                    "Rules to compare with, each module:function from an observation to an action. Training starts from the last.")
            .oneOrMore()
            .requiring(
                    rules -> rules.size() <= 100 && rules.stream().allMatch(rule -> rule.matches("[\\w.]+:\\w+")),
                    "must name functions as module:function");
    private static final Key<Boolean> ENDLESS = Key.flag(
            "endless", "Whether to lift the environment's own time limit, so that figures are long-run averages.");
    static final List<Key<?>> KEYS = List.of(ENV, MEASURES, SPARSE, BASELINES, ENDLESS, TIMEOUT, DESCRIBED);

    private GymnasiumType() {}

    static ParsedProblem read(ProblemSection source, Optional<Path> python) {
        JobNode section = source.problem();
        Settings settings = section.settings("problem", KEYS, List.of("type", ARGUMENTS));
        String env = section.value(ENV);
        section.get(ARGUMENTS).entries(ARGUMENTS);
        JsonNode arguments = section.get(ARGUMENTS).isEmpty()
                ? Json.object()
                : Json.tree(section.get(ARGUMENTS).literals());
        List<String> sparse = settings.find(SPARSE).orElse(List.of());
        List<String> measures = Stream.of(settings.find(MEASURES).orElse(List.of()), sparse, source.measures())
                .flatMap(List::stream)
                .filter(name -> !name.equals("reward") && !name.equals(EpisodeEnvironment.LENGTH))
                .distinct()
                .toList();
        List<String> rules = settings.find(BASELINES).orElse(List.of());
        boolean endless = settings.find(ENDLESS).orElse(false);
        if (endless && source.timeLimit() > 0) {
            throw section.get(ENDLESS.name()).error("endless is true, but the job has a time_limit. Keep one.");
        }
        int stated = endless || source.discounted() ? PythonTask.ENDLESS : source.timeLimit();
        Path folder = source.file().toAbsolutePath().resolveSibling("");
        Supplier<PythonTask> task = () -> new PythonTask(
                python.orElseThrow(
                        () -> section.get(ENV.name())
                                .error(
                                        "env is " + env
                                                + ", which is Python code, and a job alone runs none. Add --python PATH, with an interpreter that has Gymnasium.")),
                env,
                arguments,
                List.of(folder),
                measures,
                sparse,
                rules,
                stated,
                settings.get(TIMEOUT));
        JsonNode described = settings.find(DESCRIBED)
                .map(Json::parse)
                .orElseGet(() -> task.get().describe());
        int timeLimit = stated != 0 ? stated : described.path("time_limit").asInt();
        CopiesEnvironment environment = section.located(
                () -> environment(env, described, copies -> task.get().start(copies, described)));
        ObjectNode resolved = SettingsJson.into(Json.object(), settings.with(DESCRIBED, described.toString()), KEYS)
                .set(ARGUMENTS, arguments);
        ObjectNode facts = Json.object()
                .put("product", env)
                .put("state", environment.stateNames().size())
                .put("actions", described.path("actions").asText());
        return new ParsedProblem(
                Problem.of(environment)
                        .under(timeLimit > 0 ? Criterion.episodes(timeLimit) : Criterion.average())
                        .maximize("reward")
                        .comparedWith(IntStream.range(0, rules.size())
                                .mapToObj(rule -> new Baseline(
                                        rules.get(rule), false, List.of(new SimulatorRule(rule, rules.get(rule)))))
                                .toList()),
                resolved,
                List.of(facts));
    }

    static boolean isNewerThanFormat2(Problem problem) {
        return !problem.criterion().isEpisodic() || !problem.baselines().isEmpty();
    }

    private static CopiesEnvironment environment(String env, JsonNode described, IntFunction<Copies.Player> players) {
        try {
            return new CopiesEnvironment(
                    env,
                    Json.list(described.required("state"), JsonNode::asText),
                    Json.list(described.required("measures"), JsonNode::asText),
                    ControlCodec.space(described.required("space")),
                    described.hasNonNull("goal")
                            ? OptionalDouble.of(described.required("goal").asDouble())
                            : OptionalDouble.empty(),
                    players,
                    Criterion.average(),
                    Optional.empty());
        } catch (IllegalArgumentException e) {
            throw e instanceof InvalidInputException own
                    ? own
                    : new InvalidInputException(
                            "described is damaged (" + e.getMessage() + "). Leave it out, and give --python.", e);
        }
    }
}
