package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.SeriesName;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the entries of a calendar that speak of the same series on the same day. */
final class CalendarOverlaps {
    /** Events are asked about if they multiply to over this factor or its inverse, and to twice what any does alone. */
    private static final double LARGEST_PRODUCT = 5;

    private CalendarOverlaps() {}

    /**
     * Different events whose stated effects multiply.
     *
     * @param date the first day on which they do
     * @param entries for each event, the entry that counts
     */
    record Stack(LocalDate date, List<CalendarEntry> entries) {
        double factor() {
            return entries.stream().mapToDouble(CalendarEntry::effect).reduce(1, (one, other) -> one * other);
        }

        boolean isImplausible() {
            double together = size(factor());
            return together > LARGEST_PRODUCT
                    && entries.stream().allMatch(entry -> 2 * size(entry.effect()) <= together);
        }

        private static double size(double factor) {
            return Math.max(factor, 1 / factor);
        }

        /** What they do, given where each entry is written. */
        String described(Function<CalendarEntry, String> place) {
            return "on " + date + ", "
                    + Words.list(
                            entries.stream()
                                    .map(entry -> entry.event() + " (" + StatedEffect.change(entry.effect()) + ", "
                                            + place.apply(entry) + ")")
                                    .toList(),
                            "and")
                    + " multiply to x" + Words.rounded(factor(), 3) + ".";
        }

        InvalidInputException question(String origin, Function<CalendarEntry, String> place) {
            return new InvalidInputException(origin + ": " + described(place)
                    + " Is that meant? State the whole change of those days for one event, and 0% for the others.");
        }
    }

    /** Throws if a table's entries contradict each other or multiply implausibly, and tells of other overlaps. */
    static void check(
            List<CalendarEntry> entries, String table, Function<CalendarEntry, String> line, Consumer<String> notes) {
        repeats(entries, table, line).ifPresent(notes);
        List<Stack> stacks = stacks(entries);
        stacks.stream().filter(Stack::isImplausible).findFirst().ifPresent(stack -> {
            throw stack.question(table, line);
        });
        stacks.stream()
                .findFirst()
                .ifPresent(stack -> notes.accept(
                        table + ": " + stack.described(line) + " If they are one event, give them one name."));
    }

    /** A note on the first event that is stated twice for a day and the same series. Two effects are an error. */
    private static Optional<String> repeats(
            List<CalendarEntry> entries, String table, Function<CalendarEntry, String> line) {
        Optional<String> note = Optional.empty();
        Map<List<Object>, CalendarEntry> furthest = new HashMap<>();
        for (CalendarEntry entry : byStart(entries.stream().filter(CalendarEntry::isEvent))) {
            List<Object> key = List.of(entry.event(), entry.scope(), entry.isStated());
            CalendarEntry earlier = furthest.get(key);
            if (earlier != null && !earlier.to().isBefore(entry.from())) {
                if (entry.isStated() && (float) entry.effect() != (float) earlier.effect()) {
                    throw new InvalidInputException(table + " " + line.apply(entry) + ": " + entry.event() + " is "
                            + StatedEffect.change(entry.effect()) + " on " + entry.from() + ", but "
                            + StatedEffect.change(earlier.effect()) + " in " + line.apply(earlier)
                            + ". Which holds? Keep one for that day, or give them different names if both apply.");
                }
                note = note.or(() -> Optional.of(table + " " + line.apply(entry) + " repeats " + entry.event() + " on "
                        + entry.from() + ", from " + line.apply(earlier) + ". An event counts once a day."));
            }
            furthest.merge(key, entry, (one, other) -> other.to().isAfter(one.to()) ? other : one);
        }
        return note;
    }

    /** Every overlap of different events with stated effects. */
    static List<Stack> stacks(List<CalendarEntry> entries) {
        Map<SeriesName, List<CalendarEntry>> byScope = entries.stream()
                .filter(entry -> entry.isEvent() && entry.isStated())
                .collect(Collectors.groupingBy(CalendarEntry::scope, LinkedHashMap::new, Collectors.toList()));
        if (byScope.values().stream()
                        .flatMap(List::stream)
                        .map(CalendarEntry::event)
                        .distinct()
                        .count()
                < 2) {
            return List.of();
        }
        List<SeriesName> products = byScope.keySet().stream()
                .filter(scope -> scope.store().isEmpty())
                .toList();
        // A store's entries meet those of each product in that store.
        return byScope.keySet().stream()
                .flatMap(scope -> Stream.concat(
                        Stream.of(scope),
                        scope.product().isEmpty()
                                ? products.stream().map(other -> new SeriesName(scope.store(), other.product()))
                                : Stream.empty()))
                .distinct()
                .flatMap(series -> stacksOfOneSeries(byStart(Drivers.scopesOf(series)
                                .flatMap(scope -> byScope.getOrDefault(scope, List.of()).stream())))
                        .stream())
                .distinct()
                .toList();
    }

    private static List<Stack> stacksOfOneSeries(List<CalendarEntry> byStart) {
        TreeSet<LocalDate> changes = new TreeSet<>();
        byStart.forEach(entry -> changes.addAll(List.of(entry.from(), entry.to().plusDays(1))));
        List<Stack> stacks = new ArrayList<>();
        List<CalendarEntry> running = new ArrayList<>();
        int next = 0;
        for (LocalDate date : changes) {
            running.removeIf(entry -> entry.to().isBefore(date));
            while (next < byStart.size() && byStart.get(next).from().equals(date)) {
                running.add(byStart.get(next++));
            }
            Map<String, CalendarEntry> counted = new LinkedHashMap<>();
            running.forEach(entry -> counted.merge(
                    entry.event(), entry, (one, other) -> other.narrowness() > one.narrowness() ? other : one));
            counted.values().removeIf(entry -> entry.effect() == 1);
            if (counted.size() > 1) {
                stacks.add(new Stack(date, List.copyOf(counted.values())));
            }
        }
        return stacks;
    }

    private static List<CalendarEntry> byStart(Stream<CalendarEntry> entries) {
        return entries.sorted(Comparator.comparing(CalendarEntry::from)).toList();
    }
}
