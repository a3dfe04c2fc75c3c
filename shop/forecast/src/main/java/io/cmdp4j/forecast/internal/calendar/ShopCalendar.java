package io.cmdp4j.forecast.internal.calendar;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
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
     * name.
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
        return new ShopCalendar(List.copyOf(merged), region);
    }

    /** Its entries, and the public holidays of the years from one date to another . */
    public List<CalendarEntry> withHolidays(LocalDate from, LocalDate to) {
        return Stream.concat(
                        entries.stream(),
                        region.stream().flatMap(code -> PublicHolidays.of(code, from.getYear(), to.getYear()).stream()))
                .toList();
    }
}
