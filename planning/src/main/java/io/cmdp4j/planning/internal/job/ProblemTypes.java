package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.ProblemType;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.emergency.Emergency;
import io.cmdp4j.envs.newsvendor.Newsvendor;
import io.cmdp4j.envs.wards.Wards;
import io.cmdp4j.trainers.internal.storage.Json;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Function;

/** The values of {@code problem.type}: ours, and those of the user's jars. A job file alone loads no code. */
public final class ProblemTypes {
    /**
     * A kind of problem.
     *
     * @param reader reads its section
     * @param keys the section's plain keys
     * @param terms the keys of each product, if it has a catalogue
     */
    record Type(Function<ProblemSection, ParsedProblem> reader, List<Key<?>> keys, List<Key<?>> terms) {}

    final Map<String, Type> byName = new TreeMap<>(Map.of(
            "inventory",
            new Type(InventoryType::read, InventoryType.KEYS, InventoryType.TERMS),
            "newsvendor",
            new Type(NewsvendorType::read, NewsvendorType.KEYS, Newsvendor.KEYS),
            "table",
            new Type(TableType::read, TableType.KEYS, List.of()),
            "emergency",
            byParameters(Emergency.KEYS, parameters -> Problem.of(new Emergency(parameters))),
            "wards",
            byParameters(Wards.KEYS, parameters -> new Wards(parameters).problem())));

    /** Our types, and those that these plug-in jars declare. */
    public ProblemTypes(List<Path> plugins) {
        this(plugins, Optional.empty());
    }

    /** The same, with the Python interpreter that may run a job's environment. */
    public ProblemTypes(List<Path> plugins, Optional<Path> python) {
        byName.put(
                GymnasiumType.NAME,
                new Type(source -> GymnasiumType.read(source, python), GymnasiumType.KEYS, List.of()));
        byName.put(LogType.NAME, new Type(source -> LogType.read(source, python), LogType.KEYS, List.of()));
        URL[] jars = plugins.stream().map(ProblemTypes::declaring).toArray(URL[]::new);
        if (jars.length == 0) {
            return;
        }
        // Never closed: the types load more of their classes for as long as the command runs.
        ClassLoader loader = new URLClassLoader(jars, ProblemType.class.getClassLoader());
        try {
            for (ProblemType type : ServiceLoader.load(ProblemType.class, loader)) {
                if (byName.putIfAbsent(type.name(), byParameters(type.parameters(), type::problem)) != null) {
                    throw new InvalidInputException("--plugin " + plugins + " declares the problem type " + type.name()
                            + ", but that name is taken. Rename it.");
                }
            }
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new InvalidInputException(
                    "--plugin " + plugins + " cannot be loaded (" + e.getMessage() + "). Build it for Java "
                            + Runtime.version().feature()
                            + " or older, and give each jar that it needs with another --plugin.",
                    e);
        }
        if (ServiceLoader.load(ProblemType.class, loader).stream().findAny().isEmpty()) {
            throw new InvalidInputException(
                    "--plugin " + plugins + " declares no problem type. Name its class in the jar's META-INF/services/"
                            + ProblemType.class.getName() + ".");
        }
    }

    ParsedProblem read(String type, ProblemSection source) {
        Type known = byName.get(type);
        if (known == null) {
            throw source.problem()
                    .get("type")
                    .error(Words.unknown("problem type", type, byName.keySet())
                            + " For a type of your own, add --plugin JAR.");
        }
        return known.reader().apply(source);
    }

    private static URL declaring(Path jar) {
        try {
            if (!Files.exists(jar)) {
                throw new InvalidInputException("--plugin is " + jar + ", but there is no such file. Check the path.");
            }
            return jar.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new InvalidInputException("--plugin is " + jar + ", but must be a jar file.", e);
        }
    }

    private static Type byParameters(List<Key<?>> keys, Function<Settings, Problem> factory) {
        Function<ProblemSection, ParsedProblem> reader = source -> {
            Settings parameters = source.problem().settings("problem", keys, List.of("type"));
            Problem problem = source.problem().located(() -> factory.apply(parameters));
            ObjectNode resolved = SettingsJson.into(Json.object(), parameters, keys);
            List<ObjectNode> facts = problem.environments().stream()
                    .map(environment ->
                            Json.object().put("product", environment.name()).<ObjectNode>setAll(resolved))
                    .toList();
            return new ParsedProblem(problem, resolved, facts);
        };
        return new Type(reader, keys, List.of());
    }
}
