package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.sales.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A job's calendar.
 *
 * @param entries what the planner stated
 * @param region the country or region whose public holidays are added, if any
 */
public record ShopCalendar(List<CalendarEntry> entries, Optional<String> region) {
    /** That of a job without one. */
    public static final ShopCalendar EMPTY = new ShopCalendar(List.of(), Optional.empty());

    /** Whether it has nothing. */
    public boolean isEmpty() {
        return entries.isEmpty() && region.isEmpty();
    }

    /** The last day that an entry reaches. */
    public Optional<LocalDate> lastDay() {
        return entries.stream().map(CalendarEntry::to).max(Comparator.naturalOrder());
    }

    /**
     * The same with newer entries. Over the days that those span, they replace this one's for the events that they
     * name. It throws if they multiply implausibly with those that stay.
     */
    public ShopCalendar updated(List<CalendarEntry> newer) {
        if (newer.isEmpty()) {
            return this;
        }
        Set<String> events = newer.stream().map(CalendarEntry::event).collect(Collectors.toSet());
        LocalDate first = Collections.min(newer, Comparator.comparing(CalendarEntry::from))
                .from();
        LocalDate last =
                Collections.max(newer, Comparator.comparing(CalendarEntry::to)).to();
        List<CalendarEntry> merged = new ArrayList<>();
        for (CalendarEntry entry : entries) {
            if (!events.contains(entry.event())
                    || entry.to().isBefore(first)
                    || entry.from().isAfter(last)) {
                merged.add(entry);
                continue;
            }
            if (entry.from().isBefore(first)) {
                merged.add(entry.between(entry.from(), first.minusDays(1)));
            }
            if (entry.to().isAfter(last)) {
                merged.add(entry.between(last.plusDays(1), entry.to()));
            }
        }
        merged.addAll(newer);
        Set<CalendarEntry> added = Set.copyOf(newer);
        for (CalendarOverlaps.Stack stack : CalendarOverlaps.stacks(merged)) {
            if (stack.isImplausible() && stack.entries().stream().anyMatch(added::contains)) {
                throw stack.question("The newer calendar", entry -> added.contains(entry) ? "new" : "the run's");
            }
        }
        return new ShopCalendar(List.copyOf(merged), region);
    }

    /**
     * Its entries, and the public holidays of the years from one date to another. An entry such as {@code holiday:
     * easter monday} is a day of that holiday, as if the library had it.
     */
    public List<CalendarEntry> withHolidays(LocalDate from, LocalDate to) {
        List<CalendarEntry> holidays = region.map(code -> PublicHolidays.of(code, from.getYear(), to.getYear()))
                .orElse(List.of());
        Map<String, String> spellings = new HashMap<>();
        holidays.forEach(holiday -> spellings.putIfAbsent(Table.key(holiday.event()), holiday.event()));
        List<CalendarEntry> all = new ArrayList<>();
        for (CalendarEntry entry : entries) {
            boolean isHoliday = PublicHolidays.isParticular(entry.event());
            all.add(isHoliday ? entry.named(spellings.getOrDefault(Table.key(entry.event()), entry.event())) : entry);
            if (isHoliday && !entry.isStated()) {
                all.add(entry.named(PublicHolidays.EVENT));
            }
        }
        all.addAll(holidays);
        return List.copyOf(all);
    }

    /** Its entries, and those holidays on their observed days alone, as the first forecaster has them. */
    public List<CalendarEntry> withListedHolidays(LocalDate from, LocalDate to) {
        return Stream.concat(
                        entries.stream(),
                        region.stream()
                                .flatMap(code -> PublicHolidays.asListed(code, from.getYear(), to.getYear()).stream()))
                .toList();
    }
}
