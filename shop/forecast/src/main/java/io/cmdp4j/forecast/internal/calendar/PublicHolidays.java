package io.cmdp4j.forecast.internal.calendar;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Year;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
                    code -> code.matches("[A-Za-z_]{2,}(-[A-Za-z0-9]+)*"),
                    "must be an ISO 3166 code, as in DE, DE-BW or US-CA");

    private static final String OBSERVED = " (observed)";
    private static final DateTimeFormatter DAY_AND_MONTH = DateTimeFormatter.ofPattern("d MMMM", Locale.ENGLISH);

    /** Within so many years either way, every date falls on a day from Tuesday to Thursday. */
    private static final int NEARBY_YEARS = 3;

    /** A name that comes again after so many days is the same holiday in the next lunar year. */
    private static final int NEARLY_A_YEAR = 300;

    private PublicHolidays() {}

    /**
     * One day of a holiday.
     *
     * @param date the day
     * @param holiday the holiday's name in the library
     * @param name that name, and what tells this day from others that have it
     */
    public record Day(LocalDate date, String holiday, String name) {}

    /** Throws unless the library knows the code. */
    public static String checked(String code) {
        String country = parts(code).get(0);
        if (HolidayManager.getSupportedCalendarCodes().stream().noneMatch(country::equalsIgnoreCase)) {
            throw new InvalidInputException("holidays is " + code + ", but there is no country " + country
                    + " with known holidays. Give its two letters, as in GB, or list the days in problem.calendar.");
        }
        regionsIn(code);
        return code;
    }

    /** The codes of the regions that a country or region is divided into. */
    static List<String> regionsIn(String code) {
        Map<String, CalendarHierarchy> regions = childrenOf(manager(code).getCalendarHierarchy());
        for (String part : regionParts(code)) {
            CalendarHierarchy region = regions.get(part.toUpperCase(Locale.ROOT));
            if (region == null) {
                throw new InvalidInputException("holidays is " + code + ", but has an "
                        + Words.unknown("region", part.toUpperCase(Locale.ROOT), regions.keySet())
                        + " If yours has no holidays of its own, leave it out.");
            }
            regions = childrenOf(region);
        }
        return regions.keySet().stream()
                .map(region -> code.toUpperCase(Locale.ROOT) + "-" + region)
                .toList();
    }

    private static Map<String, CalendarHierarchy> childrenOf(CalendarHierarchy level) {
        Map<String, CalendarHierarchy> regions = new TreeMap<>();
        level.getChildren().forEach((key, region) -> regions.put(key.toUpperCase(Locale.ROOT), region));
        return regions;
    }

    /** Whether an event is one particular holiday, which comes once a year. */
    public static boolean isParticular(String event) {
        return event.startsWith(EVENT + ": ");
    }

    /** Whether it is any holiday or a particular one. */
    public static boolean isHoliday(String event) {
        return event.equals(EVENT) || isParticular(event);
    }

    /** Whether it is the day off for a holiday that fell on a weekend. */
    public static boolean isSubstitute(String event) {
        return isParticular(event) && event.endsWith(OBSERVED);
    }

    /** The days of the holidays from one date to another, in their order. */
    public static List<Day> between(String code, LocalDate from, LocalDate to) {
        // New Year's Day may be observed in the year before.
        return IntStream.rangeClosed(from.getYear() - 1, to.getYear() + 1)
                .boxed()
                .flatMap(year -> daysOf(code, year).stream())
                .filter(day -> !day.date.isBefore(from) && !day.date.isAfter(to))
                .sorted(Comparator.comparing(Day::date))
                .toList();
    }

    private static List<Day> daysOf(String code, int year) {
        Map<String, List<Holiday>> nearby = inLibrary(code, year - NEARBY_YEARS, year + NEARBY_YEARS)
                .collect(Collectors.groupingBy(PublicHolidays::nameOf));
        List<Holiday> holidays = inLibrary(code, year, year).toList();
        List<Day> days = new ArrayList<>();
        for (Holiday holiday : holidays) {
            List<Holiday> namesakes = nearby.getOrDefault(nameOf(holiday), List.of());
            String name = nameOf(holiday) + distinction(holiday.getActualDate(), namesakes);
            LocalDate observed = observed(code, holiday, holidays);
            LocalDate own = isMoved(holiday, namesakes) ? observed : holiday.getActualDate();
            days.add(new Day(own, nameOf(holiday), name));
            if (!observed.equals(own)) {
                days.add(new Day(observed, nameOf(holiday), name + OBSERVED));
            }
        }
        return days.stream().distinct().toList();
    }

    /** What tells a holiday from others of its name in the year: its date if that is fixed, and else its number. */
    private static String distinction(LocalDate date, List<Holiday> namesakes) {
        List<LocalDate> dates =
                namesakes.stream().map(Holiday::getActualDate).distinct().toList();
        List<LocalDate> others = dates.stream()
                .filter(other -> other.getYear() == date.getYear() && !other.equals(date))
                .filter(other ->
                        Math.abs(other.getDayOfYear() - date.getDayOfYear()) < NEARLY_A_YEAR || isFixed(other, dates))
                .toList();
        if (!others.isEmpty() && isFixed(date, dates)) {
            return " (" + DAY_AND_MONTH.format(date) + ")";
        }
        long earlier = others.stream()
                .filter(other -> other.isBefore(date) && !isFixed(other, dates))
                .count();
        return earlier == 0 ? "" : " (" + (earlier + 1) + ")";
    }

    private static boolean isFixed(LocalDate date, List<LocalDate> dates) {
        return dates.stream()
                        .filter(other -> MonthDay.from(other).equals(MonthDay.from(date)))
                        .count()
                > NEARBY_YEARS;
    }

    /**
     * Whether a holiday's own date is an ordinary day once it is observed on another. That is so if it leaves the
     * middle of the week in any year, or goes to a Saturday or from a Friday to a Monday, for then the other day makes
     * up for no weekend.
     */
    private static boolean isMoved(Holiday holiday, List<Holiday> namesakes) {
        Set<DayOfWeek> midweek = Set.of(DayOfWeek.TUESDAY, DayOfWeek.WEDNESDAY, DayOfWeek.THURSDAY);
        return holiday.getDate().getDayOfWeek() == DayOfWeek.SATURDAY
                || (holiday.getActualDate().getDayOfWeek() == DayOfWeek.FRIDAY
                        && holiday.getDate().getDayOfWeek() == DayOfWeek.MONDAY)
                || namesakes.stream()
                        .anyMatch(other -> !other.getDate().equals(other.getActualDate())
                                && midweek.contains(other.getActualDate().getDayOfWeek()));
    }

    /** In Japan the next free day makes up for any holiday on a Sunday. The library has that for one of them. */
    private static LocalDate observed(String code, Holiday holiday, List<Holiday> ofTheYear) {
        LocalDate date = holiday.getDate();
        if (!parts(code).get(0).equals("jp") || date.getDayOfWeek() != DayOfWeek.SUNDAY) {
            return date;
        }
        return Stream.iterate(date, day -> day.plusDays(1))
                .filter(day -> ofTheYear.stream().map(Holiday::getDate).noneMatch(day::equals))
                .findFirst()
                .orElseThrow();
    }

    /** The entries of the holidays from one year to another. */
    static List<CalendarEntry> of(String code, int firstYear, int lastYear) {
        return between(code, LocalDate.of(firstYear, 1, 1), LocalDate.of(lastYear, 12, 31)).stream()
                .flatMap(day -> entries(day.date, day.name))
                .toList();
    }

    /** The same as the library lists them: on their observed days alone, and under names that may repeat. */
    static List<CalendarEntry> asListed(String code, int firstYear, int lastYear) {
        return inLibrary(code, firstYear, lastYear)
                .flatMap(holiday -> entries(holiday.getDate(), holiday.getDescription(Locale.ROOT)))
                .toList();
    }

    private static Stream<CalendarEntry> entries(LocalDate date, String name) {
        return Stream.of(EVENT, EVENT + ": " + name)
                .map(event -> new CalendarEntry(date, date, event, "", "", Double.NaN));
    }

    private static Stream<Holiday> inLibrary(String code, int firstYear, int lastYear) {
        HolidayManager manager = manager(code);
        String[] regions = regionParts(code).toArray(String[]::new);
        return IntStream.rangeClosed(firstYear, lastYear)
                .boxed()
                .flatMap(year -> manager.getHolidays(Year.of(year), HolidayType.PUBLIC_HOLIDAY, regions).stream())
                .sorted(Comparator.comparing(Holiday::getDate).thenComparing(Holiday::getPropertiesKey));
    }

    /** The root locale has the English names. Asked for English, the library would fall back on the machine's. */
    private static String nameOf(Holiday holiday) {
        String name = holiday.getDescription(Locale.ROOT).strip();
        String key = holiday.getPropertiesKey();
        return !name.equals("undefined")
                ? name
                : key.isEmpty() ? "unnamed" : key.toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static HolidayManager manager(String code) {
        return HolidayManager.getInstance(ManagerParameters.create(parts(code).get(0)));
    }

    private static List<String> regionParts(String code) {
        return parts(code).stream().skip(1).toList();
    }

    private static List<String> parts(String code) {
        return List.of(code.toLowerCase(Locale.ROOT).split("-", -1));
    }
}
