package io.cmdp4j.forecast.internal;

import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.PublicHolidays;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds events that are only another name for one that the calendar has. Each would learn the whole effect of their
 * days, and the effects would multiply.
 */
final class DuplicateEvents {
    private static final SeriesName EVERYTHING = new SeriesName("", "");

    private DuplicateEvents() {}

    /** The names of those whose effects are learned, and whose days are just those of another, or of some holidays. */
    static Set<String> among(List<CalendarEntry> entries, DailySales sales) {
        Map<String, Map<SeriesName, BitSet>> days = new LinkedHashMap<>();
        for (CalendarEntry entry : entries) {
            if (entry.isEvent() && !entry.isStated() && sales.day(entry.to()) >= 0) {
                days.computeIfAbsent(entry.event(), name -> new HashMap<>())
                        .computeIfAbsent(entry.scope(), scope -> new BitSet())
                        .set(Math.max(0, sales.day(entry.from())), sales.day(entry.to()) + 1);
            }
        }
        List<BitSet> holidays = days.entrySet().stream()
                .filter(event -> PublicHolidays.isParticular(event.getKey()))
                .map(event -> event.getValue().getOrDefault(EVERYTHING, new BitSet()))
                .toList();
        Set<Map<SeriesName, BitSet>> seen = new HashSet<>();
        Set<String> duplicates = new HashSet<>();
        days.forEach((event, own) -> {
            if (!PublicHolidays.isHoliday(event)
                    && (!seen.add(own)
                            || (own.keySet().equals(Set.of(EVERYTHING))
                                    && areHolidays(own.getOrDefault(EVERYTHING, new BitSet()), holidays, sales)))) {
                duplicates.add(event);
            }
        });
        return duplicates;
    }

    /** Whether some days, as far as they are forecast, are all the days that some holidays have had by their last. */
    private static boolean areHolidays(BitSet days, List<BitSet> holidays, DailySales sales) {
        BitSet own = days.get(0, sales.days() + Forecasts.LONGEST_HORIZON);
        BitSet covered = new BitSet();
        holidays.stream()
                .map(holiday -> holiday.get(0, own.length()))
                .filter(holiday -> holiday.stream().allMatch(own::get))
                .forEach(covered::or);
        return !own.isEmpty() && covered.equals(own);
    }
}
