package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.gymnasium.internal.MinariTable;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.sales.internal.table.TableFile;
import io.cmdp4j.trainers.internal.log.LogEnvironment;
import io.cmdp4j.trainers.internal.log.LogLayout;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** {@code problem.type: log}: a table of past decisions. */
final class LogType {
    static final String NAME = "log";
    static final Key<List<String>> STATE = Key.text("state", "The columns that were known before each decision.")
            .oneOrMore();
    static final Key<List<String>> ACTION =
            Key.text("action", "The column of the decision, or several.").oneOrMore();
    static final Key<List<String>> MEASURES = Key.text(
                    "measures", "The columns of what each period gave, such as its cost.")
            .oneOrMore();
    static final Key<List<String>> ACTIONS = Key.text(
                    "actions", "All actions of a single choice, if the log may lack some.")
            .list();
    static final Key<String> EPISODE = Key.text("episode_column", "The column that is the same within an episode.");
    static final Key<String> TERMINAL =
            Key.text("terminal_column", "The column that is 1 in a row after which nothing follows.");
    static final Key<String> TIME = Key.text("time_column", "The column by which order and gaps are checked, or none.");
    static final Key<Boolean> ENDLESS = Key.flag(
                    "endless", "Whether episodes are only stretches of a process that goes on.")
            .orElse(false);
    private static final Key<String> ROWS =
            Key.text("rows", "A table with a row for each period, in the order of time; or minari:ID.");
    private static final Key<String> DESCRIBED = Key.text(
            "described", "What the rows hold, as a run folder's job has it, so that its policy opens without them.");
    static final List<Key<?>> KEYS = List.of(
            ROWS,
            STATE,
            ACTION,
            MEASURES,
            ACTIONS,
            EPISODE,
            TERMINAL,
            TIME,
            ENDLESS,
            ProblemSection.ENCODING,
            DESCRIBED);
    private static final String MINARI = "minari:";

    private LogType() {}

    /**
     * What was read.
     *
     * @param layout what the rows hold
     * @param rows how many there are
     * @param longest the most rows of an episode
     */
    record Described(LogLayout layout, int rows, int longest) {
        static Described of(LogTable table) {
            return new Described(table.layout, table.rows.size(), table.longest);
        }
    }

    static ParsedProblem read(ProblemSection source, Optional<Path> python) {
        JobNode section = source.problem();
        Settings stated = section.settings("problem", KEYS, List.of("type"));
        String rows = section.value(ROWS);
        boolean hasEpisodes = rows.startsWith(MINARI)
                || stated.find(EPISODE).or(() -> stated.find(TERMINAL)).isPresent();
        if (source.timeLimit() > 0 && (!hasEpisodes || stated.get(ENDLESS))) {
            throw section.error(
                    "the job has a time_limit, but the log has no episodes that end. Name an episode_column and leave endless out, or leave the time_limit out.");
        }
        boolean sums = hasEpisodes && !stated.get(ENDLESS) && !source.discounted();
        Supplier<LogTable> reading =
                () -> rows.startsWith(MINARI) ? minari(source, stated, python, sums) : table(source, stated, sums);
        Optional<LogTable> fresh = stated.find(DESCRIBED).isPresent() ? Optional.empty() : Optional.of(reading.get());
        Described described = fresh.map(Described::of).orElseGet(() -> stored(section.get(DESCRIBED.name())));
        Problem problem = LogEnvironment.problem(described.layout(), () -> {
            LogTable table = fresh.orElseGet(reading);
            if (!Described.of(table).equals(described)) {
                throw new InvalidInputException(
                        rows + " is not as it was when the run was trained. To use it as it is now,"
                                + " name the original job file: with --job, or in a new training.");
            }
            return table.rows;
        });
        Settings resolved = stated.with(DESCRIBED, Json.tree(described).toString())
                .with(
                        ROWS,
                        rows.startsWith(MINARI) || rows.equals("-")
                                ? rows
                                : source.file()
                                        .toAbsolutePath()
                                        .resolveSibling(rows.replace('\\', '/'))
                                        .normalize()
                                        .toString());
        ObjectNode facts = Json.object()
                .put("product", NAME)
                .put("rows", described.rows())
                .put("state", Words.list(described.layout().stateNames(), "and"))
                .put("actions", Words.list(problem.environments().get(0).actionNames(), "and"));
        Problem under = problem.under(sums ? Criterion.episodes(described.longest()) : Criterion.average());
        boolean rewards = under.objective().equalsIgnoreCase("reward") || rows.startsWith(MINARI);
        return new ParsedProblem(
                rewards
                        ? under.maximize(under.measureNames().stream()
                                .filter("reward"::equalsIgnoreCase)
                                .findFirst()
                                .orElse(under.objective()))
                        : under,
                SettingsJson.into(Json.object(), resolved, KEYS),
                List.of(facts));
    }

    private static Described stored(JobNode node) {
        try {
            return Json.value(Json.parse(node.as(DESCRIBED)), Described.class);
        } catch (IllegalArgumentException e) {
            throw node.error("described is damaged. Leave it out.");
        }
    }

    private static LogTable table(ProblemSection source, Settings stated, boolean sums) {
        List.of(STATE, ACTION, MEASURES).forEach(source.problem()::value);
        return new LogTable(source.table(ROWS), stated, sums, source.notes());
    }

    /** Its episodes are written to a table, whose columns are all used unless the job names some. */
    private static LogTable minari(ProblemSection source, Settings stated, Optional<Path> python, boolean sums) {
        String id = stated.get(ROWS).substring(MINARI.length());
        Path interpreter = python.orElseThrow(
                () -> source.problem()
                        .get(ROWS.name())
                        .error(
                                "rows is a data set of Minari, which Python must read. Add --python PATH, with an interpreter that has minari."));
        return MinariTable.read(interpreter, id, file -> {
            Table table = new TableFile(file, stated.get(ROWS), Optional.empty()).first();
            Function<String, List<String>> named = prefix -> table.columns().stream()
                    .filter(name -> name.matches(prefix + "(_\\d+)?"))
                    .toList();
            Settings columns = Settings.defaults()
                    .with(STATE, named.apply("state"))
                    .with(ACTION, named.apply("action"))
                    .with(
                            MEASURES,
                            Stream.concat(
                                            Stream.of("reward"),
                                            source.measures().stream()
                                                    .filter(name -> !name.equals(EpisodeEnvironment.LENGTH)))
                                    .distinct()
                                    .toList())
                    .with(EPISODE, "episode")
                    .with(TERMINAL, "terminated");
            return new LogTable(table, columns.with(stated), sums, source.notes());
        });
    }
}
