package io.cmdp4j.forecast.internal.calendar;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;
import java.time.Year;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A country's or region's public holidays, from jollyday. */
public final class PublicHolidays {
    /** The event of every one of them. Each is also an event of its own, whose name begins with this and a colon. */
    public static final String EVENT = "holiday";

    /** Job key {@code problem.holidays}. */
    public static final Key<String> REGION = Key.text(
                    "holidays", "The country or region whose public holidays count, as in DE or DE-BW.")
            .requiring(
                    code -> code.matches("[A-Za-z]{2,4}(-[A-Za-z0-9]+)*"),
                    "must be an ISO 3166 code, as in DE, DE-BW or US-CA");

    private PublicHolidays() {}

    /** Throws unless the library knows the code. */
    public static String checked(String code) {
        List<String> parts = parts(code);
        Set<String> countries = HolidayManager.getSupportedCalendarCodes().stream()
                .map(known -> known.toUpperCase(Locale.ROOT))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!countries.contains(parts.get(0).toUpperCase(Locale.ROOT))) {
            throw new InvalidInputException("holidays is " + code + ", but there is no country " + parts.get(0)
                    + " with known holidays. Give its two letters, as in GB, or list the days in problem.calendar.");
        }
        CalendarHierarchy level = manager(code).getCalendarHierarchy();
        for (String part : parts.subList(1, parts.size())) {
            Map<String, CalendarHierarchy> regions = level.getChildren();
            level = regions.get(part);
            if (level == null) {
                throw new InvalidInputException("holidays is " + code + ", but has an "
                        + Words.unknown("region", part, new TreeSet<>(regions.keySet())));
            }
        }
        return code;
    }

    /** Whether an event is one particular holiday, which comes once a year. */
    public static boolean isParticular(String event) {
        return event.startsWith(EVENT + ": ");
    }

    static List<CalendarEntry> of(String code, int firstYear, int lastYear) {
        HolidayManager manager = manager(code);
        String[] regions = parts(code).stream().skip(1).toArray(String[]::new);
        return IntStream.rangeClosed(firstYear, lastYear)
                .boxed()
                .flatMap(year -> manager.getHolidays(Year.of(year), HolidayType.PUBLIC_HOLIDAY, regions).stream())
                .sorted(Comparator.comparing(Holiday::getDate).thenComparing(Holiday::getPropertiesKey))
                .flatMap(holiday -> Stream.of(EVENT, EVENT + ": " + holiday.getDescription(Locale.ENGLISH))
                        .map(event ->
                                new CalendarEntry(holiday.getDate(), holiday.getDate(), event, "", "", Double.NaN)))
                .toList();
    }

    private static HolidayManager manager(String code) {
        return HolidayManager.getInstance(ManagerParameters.create(parts(code).get(0)));
    }

    private static List<String> parts(String code) {
        return List.of(code.toLowerCase(Locale.ROOT).split("-", -1));
    }
}
