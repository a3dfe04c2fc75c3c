package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where a policy acts otherwise than a log did.
 *
 * @param share the share of the log's rows in which it would, by its own chances
 * @param table the kinds of states in which that happens most, the header first
 */
public record Differences(double share, List<List<String>> table) {
    private static final int MOST_ROWS = 50_000;
    private static final int TERMS = 300;
    private static final int SHOWN = 15;
    private static final int NUMBERS_SHOWN = 6;
    /** A continuous control counts as the same within this share of its range. */
    private static final double NEAR = 0.1;

    /** A row of the log, with what the policy would do in it. */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    private record Row(double[] state, Decisions.Option logged, List<Decisions.Option> ours, double agreeing) {}

    static Differences of(LogLayout layout, LogParts log, Policy policy) {
        int[] some = LogParts.thinned(IntStream.range(0, log.rows.size()).toArray(), MOST_ROWS);
        List<double[]> states = Arrays.stream(some).mapToObj(log.rows::state).toList();
        List<List<Decisions.Option>> options = Decisions.of(policy, layout.space(), states);
        List<Row> rows = IntStream.range(0, some.length)
                .mapToObj(at -> row(layout, states.get(at), log.rows.action(some[at]), options.get(at)))
                .toList();
        boolean[] unordered = new boolean[layout.stateNames().size()];
        IntStream.range(0, unordered.length).forEach(at -> unordered[at] = layout.isCategory(at));
        Cells cells = new Cells(states, unordered, TERMS, false);
        double each = log.rows.size() / (double) some.length;
        List<List<String>> table =
                new ArrayList<>(List.of(List.of("state", "rows", "the log's action", "ours", "rows with ours")));
        rows.stream()
                .collect(Collectors.groupingBy(row -> cells.of(row.state).first, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(kind -> agreeing(kind) < 0.99 * kind.size())
                .sorted(Comparator.comparingDouble(kind -> agreeing(kind) - kind.size()))
                .limit(SHOWN)
                .forEach(kind -> table.add(List.of(
                        states(layout, kind),
                        String.valueOf(Math.round(each * kind.size())),
                        usual(layout, kind.stream().map(Row::logged).toList()),
                        usual(
                                layout,
                                kind.stream().flatMap(row -> row.ours.stream()).toList()),
                        String.valueOf(Math.round(each * agreeing(kind))))));
        return new Differences(1 - agreeing(rows) / rows.size(), table);
    }

    private static Row row(LogLayout layout, double[] state, double[] action, List<Decisions.Option> ours) {
        double agreeing = ours.stream()
                .filter(option -> IntStream.range(0, action.length).allMatch(at -> {
                    Control control = layout.controls().get(at);
                    return Math.abs(option.action()[at] - action[at])
                            <= (control.whole() ? 0 : NEAR * (control.high() - control.low()));
                }))
                .mapToDouble(Decisions.Option::chance)
                .sum();
        return new Row(state, new Decisions.Option(action, 1), ours, agreeing);
    }

    private static double agreeing(List<Row> rows) {
        return rows.stream().mapToDouble(Row::agreeing).sum();
    }

    private static String states(LogLayout layout, List<Row> rows) {
        int width = layout.stateNames().size();
        return IntStream.range(0, Math.min(NUMBERS_SHOWN, width))
                        .mapToObj(at -> {
                            List<String> values = rows.stream()
                                    .mapToDouble(row -> row.state[at])
                                    .distinct()
                                    .sorted()
                                    .mapToObj(value -> layout.stateText(at, value))
                                    .toList();
                            boolean listed = values.size() == 1 || layout.isCategory(at);
                            return layout.stateNames().get(at) + " "
                                    + (listed
                                            ? Words.list(values, "or")
                                            : values.get(0) + " to " + values.get(values.size() - 1));
                        })
                        .collect(Collectors.joining(", "))
                + (width > NUMBERS_SHOWN ? ", …" : "");
    }

    /** Each choice's likeliest value with its share, and each continuous control's mean. */
    private static String usual(LogLayout layout, List<Decisions.Option> options) {
        double total = options.stream().mapToDouble(Decisions.Option::chance).sum();
        return IntStream.range(0, layout.controls().size())
                .mapToObj(at -> {
                    Control control = layout.controls().get(at);
                    if (!control.whole()) {
                        return Words.rounded(
                                options.stream()
                                                .mapToDouble(option -> option.chance() * option.action()[at])
                                                .sum()
                                        / total,
                                3);
                    }
                    double[] chances = new double[ActionSpace.width(control)];
                    options.forEach(option -> chances[(int) (option.action()[at] - control.low())] += option.chance());
                    int best = IntStream.range(0, chances.length)
                            .reduce(0, (one, other) -> chances[other] > chances[one] ? other : one);
                    return (layout.choiceNames().isEmpty()
                                    ? Words.number(control.low() + best)
                                    : layout.choiceNames().get(best))
                            + " (" + Math.round(100 * chances[best] / total) + "%)";
                })
                .collect(Collectors.joining(", "));
    }
}
