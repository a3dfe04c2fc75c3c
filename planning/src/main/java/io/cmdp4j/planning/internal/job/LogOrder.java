package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Table;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/** Follows a log's episodes and times from row to row, and refuses a gap or a wrong order. */
final class LogOrder {
    private static final List<String> TIME_NAMES = List.of("time", "step", "period", "t", "timestamp", "date", "day");
    private static final double TOLERANCE = 1e-3;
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
                : TIME_NAMES.stream()
                        .filter(name -> Stream.concat(used.stream(), episodeColumn.stream())
                                .map(Table::key)
                                .noneMatch(name::equals))
                        .flatMapToInt(name -> table.find(name).stream())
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
                            + ", which is another gap than that between the first rows. If rows are missing, begin a new episode there,"
                            + " with episode_column and endless: true. If decisions come at uneven times, set time_column: none.");
        }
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
