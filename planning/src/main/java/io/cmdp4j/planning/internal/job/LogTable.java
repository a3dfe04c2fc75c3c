package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.internal.log.LogLayout;
import io.cmdp4j.trainers.internal.log.LogParts;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A log as it is read from a table. */
final class LogTable {
    private static final List<String> EPISODE_NAMES = List.of("episode", "done", "terminal", "terminated");
    final LogLayout layout;
    final Transitions rows;
    /** The most rows of an episode. */
    int longest;

    private final List<LogColumn> actions;
    private final Consumer<String> notes;

    /**
     * Reads all rows.
     *
     * @param sums whether figures are sums over episodes
     */
    LogTable(Table table, Settings keys, boolean sums, Consumer<String> notes) {
        this.notes = notes;
        List<LogColumn> states = columns(table, keys.get(LogType.STATE), true);
        actions = columns(
                table, keys.get(LogType.ACTION), keys.get(LogType.ACTION).size() == 1);
        List<LogColumn> measures = columns(table, keys.get(LogType.MEASURES), false);
        Optional<LogColumn> terminal = keys.find(LogType.TERMINAL).map(name -> new LogColumn(table, name, false));
        keys.get(LogType.STATE).stream()
                .filter(name -> actions.stream().anyMatch(action -> table.column(action.name) == table.column(name)))
                .forEach(name -> {
                    throw new InvalidInputException(
                            name
                                    + " is named under both state and action, but a state holds only what was known before the decision. Take it out of state.");
                });
        List<String> used = Stream.of(states, actions, measures)
                .flatMap(List::stream)
                .map(column -> column.name)
                .toList();
        LogOrder order = new LogOrder(table, keys.find(LogType.EPISODE), keys.find(LogType.TIME), used);
        rows = new Transitions(states.size(), actions.size(), measures.size());
        table.forEach(row -> {
            int age = order.age(row, rows.size() > 0 && rows.next(rows.size() - 1) == Transitions.ENDED);
            rows.append(read(states, row), age, read(actions, row), read(measures, row));
            longest = Math.max(longest, age + 1);
            if (terminal.isPresent() && terminal.get().flag(row)) {
                rows.link(rows.size() - 1, Transitions.ENDED);
            }
        });
        if (rows.size() < LogParts.FEWEST_ROWS) {
            throw new InvalidInputException(table.name() + " has " + Words.count(rows.size(), "row")
                    + ", but an estimate needs " + Words.count(LogParts.FEWEST_ROWS, "row") + ". Gather more.");
        }
        Stream.of(states, actions, measures)
                .flatMap(List::stream)
                .flatMap(column -> column.oddNames().or(column::oddNumbers).stream())
                .distinct()
                .forEach(notes);
        if (keys.find(LogType.EPISODE).isEmpty() && terminal.isEmpty()) {
            EPISODE_NAMES.stream()
                    .filter(name -> table.find(name).isPresent())
                    .findFirst()
                    .ifPresent(
                            name -> notes.accept(
                                    table.name() + " has a column " + name
                                            + ", but its rows are taken as one process without end. If there are episodes, name an episode_column or a terminal_column."));
        }
        if (!order.hasTimes() && keys.find(LogType.TIME).isEmpty()) {
            order.checkWithoutTimes(rows, keys.get(LogType.STATE));
            notes.accept(
                    table.name()
                            + " has no column of times, so its rows are taken to be in order and without gaps. To check that, name a time_column.");
        }
        if (keys.find(LogType.EPISODE).isPresent() && (sums || (terminal.isEmpty() && !keys.get(LogType.ENDLESS)))) {
            markEnds(sums);
        }
        List<String> choices = actions.size() == 1 ? choices(table, keys.find(LogType.ACTIONS)) : List.of();
        Map<String, List<String>> valueNames = new TreeMap<>();
        states.stream()
                .filter(column -> !column.names().isEmpty())
                .forEach(column -> valueNames.put(column.name, column.names()));
        layout = new LogLayout(
                LogType.NAME,
                keys.get(LogType.STATE),
                valueNames,
                controls(table, choices),
                choices,
                keys.get(LogType.MEASURES));
    }

    private static List<LogColumn> columns(Table table, List<String> names, boolean mayHoldNames) {
        return names.stream()
                .map(name -> new LogColumn(table, name, mayHoldNames))
                .toList();
    }

    private static double[] read(List<LogColumn> columns, Table.Row row) {
        return Vectors.of(columns.size(), column -> columns.get(column).read(row));
    }

    /** Under a discount, episodes that mostly have one length were cut off there, and did not end. */
    private void markEnds(boolean sums) {
        int[] lasts = IntStream.range(0, rows.size())
                .filter(row -> rows.next(row) < 0)
                .toArray();
        long full =
                Arrays.stream(lasts).filter(row -> rows.age(row) + 1 == longest).count();
        boolean cut = !sums && 2 * full >= lasts.length;
        Arrays.stream(lasts)
                .filter(row -> !cut || rows.age(row) + 1 < longest)
                .forEach(row -> rows.link(row, Transitions.ENDED));
        if (!sums) {
            notes.accept((cut
                            ? "episodes of " + Words.count(longest, "row")
                                    + " are taken to be cut off, and shorter ones"
                            : "episodes are taken")
                    + " to end for good. To say otherwise, name a terminal_column, or set endless: true.");
        }
    }

    /** The names of a single choice's values, which the rows then hold the places of; none if it is continuous. */
    private List<String> choices(Table table, Optional<List<String>> listed) {
        LogColumn column = actions.get(0);
        List<String> seen = column.choices();
        if (seen.isEmpty()) {
            return List.of();
        }
        List<String> all = listed.orElseGet(() -> !column.names().isEmpty()
                ? seen.stream().sorted().toList()
                : column.control().whole()
                        ? ActionSpace.of(List.of(column.control()), -1).names()
                        : seen);
        seen.stream().filter(name -> !all.contains(name)).forEach(name -> {
            throw new InvalidInputException(
                    table.name() + " has the action " + name + ", which problem.actions lacks. Add it there.");
        });
        List<String> never = all.stream().filter(name -> !seen.contains(name)).toList();
        if (!never.isEmpty()) {
            notes.accept(
                    table.name() + " never takes the action " + Words.list(never, "or")
                            + ", so nothing is known of it, and the policy will avoid it. To learn its worth, log some periods that try it.");
        }
        double first = firstOfRun(all).orElse(0);
        Map<Float, Double> places = new HashMap<>();
        for (int index = 0; index < seen.size(); index++) {
            String name = seen.get(index);
            places.put(column.names().isEmpty() ? Float.parseFloat(name) : index, first + all.indexOf(name));
        }
        for (int row = 0; row < rows.size(); row++) {
            rows.setAction(row, new double[] {Objects.requireNonNull(places.get((float) rows.action(row)[0] + 0f))});
        }
        return all;
    }

    /** If some names are whole numbers in a row, the first. An export then gives the number itself. */
    private static OptionalDouble firstOfRun(List<String> names) {
        double first = Math.rint(Words.parseNumber(names.get(0)).orElse(0));
        return IntStream.range(0, names.size())
                        .allMatch(place -> names.get(place).equals(Words.number(first + place)))
                ? OptionalDouble.of(first)
                : OptionalDouble.empty();
    }

    private List<Control> controls(Table table, List<String> choices) {
        for (LogColumn column : actions) {
            if (column.choices().size() == 1) {
                throw new InvalidInputException(
                        table.name() + ": " + column.name + " is always "
                                + column.choices().get(0)
                                + ", and no other action is ever taken. Nothing can be learned of it until a log tries others.");
            }
        }
        double first = choices.isEmpty() ? 0 : firstOfRun(choices).orElse(0);
        return choices.isEmpty()
                ? actions.stream().map(LogColumn::control).toList()
                : List.of(new Control(actions.get(0).name, first, first + choices.size() - 1, true));
    }
}
