package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Follows a log's episodes and times from row to row, and refuses a gap or a wrong order. */
final class LogOrder {
    private static final List<String> TIME_NAMES = List.of("time", "step", "period", "t", "timestamp", "date", "day");
    private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d{2}-\\d{2}");
    private static final int SAMPLED_ROWS = 20;
    private static final double TOLERANCE = 1e-3;
    private static final int FEWEST_PAIRS = 500;
    private static final int MOST_PAIRS = 100_000;
    private static final double CLEAR_ERRORS = 4.5;
    private final OptionalInt episodes;
    private final OptionalInt times;
    private final Table table;
    private final Set<String> past = new HashSet<>();
    private String episode = "";
    private String lastText = "";
    private double last;
    private double spacing;
    private int age = -1;

    /** A column of times that is not named is looked for among those that are not in use. */
    LogOrder(Table table, Optional<String> episodeColumn, Optional<String> timeColumn, List<String> used) {
        this.table = table;
        episodes = episodeColumn.stream().mapToInt(table::column).findAny();
        times = timeColumn.isPresent()
                ? timeColumn.stream()
                        .filter(name -> !name.equals("none"))
                        .mapToInt(table::column)
                        .findAny()
                : timesAmong(
                        table,
                        Stream.concat(used.stream(), episodeColumn.stream())
                                .map(table::column)
                                .toList());
    }

    /** By a usual name, or else by first cells that are times and mostly differ. */
    private static OptionalInt timesAmong(Table table, List<Integer> used) {
        List<Table.Row> first = table.sample(SAMPLED_ROWS);
        IntStream ofTimes = IntStream.range(0, table.columns().size())
                .filter(column -> first.stream()
                                .map(row -> row.text(column))
                                .filter(text -> ISO_DATE.matcher(text).lookingAt())
                                .distinct()
                                .count()
                        > SAMPLED_ROWS / 2);
        return IntStream.concat(TIME_NAMES.stream().flatMapToInt(name -> table.find(name).stream()), ofTimes)
                .filter(column -> !used.contains(column))
                .findFirst();
    }

    boolean hasTimes() {
        return times.isPresent();
    }

    /** The periods that the row's episode had before it. */
    int age(Table.Row row, boolean afterAnEnd) {
        String own = episodes.isPresent() ? row.text(episodes.getAsInt()) : "";
        boolean isNew = age < 0 || !own.equals(episode);
        age = isNew || afterAnEnd ? 0 : age + 1;
        episode = own;
        if (episodes.isPresent() && isNew && (own.isEmpty() || !past.add(own))) {
            throw new InvalidInputException(table.label(episodes.getAsInt()) + " is " + Words.shortened(own)
                    + (own.isEmpty()
                            ? ". Fill it in."
                            : " again, after other rows. Sort the rows by episode, and then by time."));
        }
        if (times.isPresent()) {
            checkTime(row, table.label(times.getAsInt()));
        }
        return age;
    }

    private void checkTime(Table.Row row, String name) {
        String text = row.text(times.getAsInt());
        double time = Words.parseNumber(row.numeric(times.getAsInt())).orElseGet(() -> seconds(name, text));
        double step = time - last;
        String told = name + " is " + Words.shortened(text) + " after " + lastText;
        last = time;
        lastText = text;
        if (age > 0 && step <= 0) {
            throw new InvalidInputException(
                    told
                            + ", but the rows must be in the order of time. Sort them or, if a new run begins here, add an episode_column.");
        }
        spacing = age > 0 && spacing == 0 ? step : spacing;
        if (age > 0 && Math.abs(step - spacing) > TOLERANCE * spacing) {
            throw new InvalidInputException(
                    told
                            + ", which is not the spacing of the first rows. If rows are missing, begin a new episode there,"
                            + " with episode_column and endless: true. If decisions come at uneven times, set time_column: none.");
        }
    }

    /**
     * Refuses rows that look sorted by a state's column, or shuffled. Either would give wrong figures that look sure.
     */
    void checkWithoutTimes(Transitions rows, List<String> stateNames) {
        int[] pairs = IntStream.range(0, rows.size())
                .filter(row -> rows.next(row) >= 0)
                .limit(MOST_PAIRS)
                .toArray();
        if (pairs.length < FEWEST_PAIRS) {
            return;
        }
        String remedy =
                " Put them in the order of time and name a time_column. If they are right as they stand, set time_column: none.";
        List<double[]> columns = IntStream.range(0, stateNames.size())
                .mapToObj(at -> Vectors.of(pairs.length, pair -> rows.state(pairs[pair])[at]))
                .collect(Collectors.toCollection(ArrayList::new));
        IntStream.range(0, rows.action(0).length)
                .forEach(at -> columns.add(Vectors.of(pairs.length, pair -> rows.action(pairs[pair])[at])));
        boolean varies = false;
        boolean follows = false;
        for (int at = 0; at < stateNames.size(); at++) {
            int own = at;
            double[] now = columns.get(at);
            double[] next = Vectors.of(pairs.length, pair -> rows.state(rows.next(pairs[pair]))[own]);
            if (Arrays.stream(next).distinct().count() > 1) {
                if (IntStream.range(1, now.length)
                                .map(pair -> (int) Math.signum(now[pair] - now[pair - 1]))
                                .filter(sign -> sign != 0)
                                .distinct()
                                .count()
                        == 1) {
                    throw new InvalidInputException(
                            table.name() + ": the rows look sorted by " + stateNames.get(at) + "." + remedy);
                }
                varies = true;
                follows |= columns.stream().anyMatch(column -> areRelated(column, next));
            }
        }
        if (varies && !follows) {
            throw new InvalidInputException(
                    table.name() + ": no state depends on the row before it, as if the rows were shuffled." + remedy);
        }
    }

    /** By a correlation of the numbers or, since they may be mere labels, of the first row's values. */
    private static boolean areRelated(double[] first, double[] second) {
        UnaryOperator<double[]> asFirstRow = column -> Vectors.of(column.length, at -> column[at] == column[0] ? 1 : 0);
        return Stream.of(correlation(first, second), correlation(asFirstRow.apply(first), asFirstRow.apply(second)))
                .anyMatch(found -> Math.abs(found) * Math.sqrt(first.length) > CLEAR_ERRORS);
    }

    private static double correlation(double[] first, double[] second) {
        double one = Vectors.mean(first);
        double other = Vectors.mean(second);
        return Vectors.mean(Vectors.of(first.length, at -> (first[at] - one) * (second[at] - other)))
                / (Vectors.deviation(first) * Vectors.deviation(second));
    }

    private static double seconds(String name, String text) {
        try {
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    text.length() == 10 ? text + "T00:00" : text.replaceFirst(" ", "T"),
                    OffsetDateTime::from,
                    LocalDateTime::from);
            Instant instant =
                    time instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(time);
            return instant.toEpochMilli() / 1000.0;
        } catch (DateTimeException e) {
            throw new InvalidInputException(
                    name + " is " + Words.shortened(text)
                            + ", but must be a number, or a time such as 2026-01-31 14:00. To take the rows as they stand, set time_column: none.",
                    e);
        }
    }
}
