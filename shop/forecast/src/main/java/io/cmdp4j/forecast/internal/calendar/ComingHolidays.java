package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The public holidays of the twelve months after the sales, for a user to check, since the library has gaps.
 *
 * @param from the first day of those months
 * @param to the last
 * @param days the library's holidays, and those that the calendar adds
 * @param gaps a sentence on each holiday that seems to be missing
 */
public record ComingHolidays(LocalDate from, LocalDate to, List<PublicHolidays.Day> days, List<String> gaps) {
    /** A holiday is missed if the sales' years had it, or these many before the sales end. */
    private static final int YEARS_BACK = 5;

    /** A holiday that follows the moon may skip twelve months, but not so many. */
    private static final int LONGEST_WAIT = 14;

    /** Those of a calendar that has a region, after sales from one date to another. */
    public static ComingHolidays of(ShopCalendar calendar, LocalDate firstSale, LocalDate lastSale) {
        String code = calendar.region().orElseThrow();
        LocalDate from = lastSale.plusDays(1);
        LocalDate to = lastSale.plusYears(1);
        LocalDate latest = lastSale.plusMonths(LONGEST_WAIT);
        List<PublicHolidays.Day> known = new ArrayList<>(PublicHolidays.between(code, from, latest));
        calendar.entries().stream()
                .filter(entry -> PublicHolidays.isHoliday(entry.event()))
                .forEach(entry -> {
                    String name = entry.event().replaceFirst("^" + PublicHolidays.EVENT + ": ", "");
                    entry.from()
                            .datesUntil(entry.to().plusDays(1))
                            .filter(date -> !date.isBefore(from))
                            .forEach(date -> known.add(new PublicHolidays.Day(date, name, name)));
                });
        Set<String> names = known.stream().map(day -> Table.key(day.holiday())).collect(Collectors.toSet());
        LocalDate earliest = Collections.min(List.of(firstSale, lastSale.minusYears(YEARS_BACK)));
        return new ComingHolidays(
                from,
                to,
                known.stream()
                        .filter(day -> !day.date().isAfter(to))
                        .distinct()
                        .sorted(Comparator.comparing(PublicHolidays.Day::date))
                        .toList(),
                Stream.concat(
                                ended(PublicHolidays.between(code, earliest, lastSale), names),
                                ofMostRegions(code, from, to, known))
                        .toList());
    }

    /** The holidays that came in two years running, and do not come again. */
    private static Stream<String> ended(List<PublicHolidays.Day> past, Set<String> coming) {
        Map<String, TreeSet<LocalDate>> dates = new LinkedHashMap<>();
        past.stream()
                .filter(day -> !coming.contains(Table.key(day.holiday())))
                .forEach(day -> dates.computeIfAbsent(day.holiday(), name -> new TreeSet<>())
                        .add(day.date()));
        return dates.entrySet().stream()
                .filter(own -> own.getValue().stream()
                        .anyMatch(date -> own.getValue().last().getYear() == date.getYear() + 1))
                .map(own ->
                        own.getKey() + " is last listed on " + own.getValue().last()
                                + ". If it is still a holiday, add its days since then, and the coming ones.");
    }

    /** The holidays that most regions have, though the whole is not listed as having them. */
    private static Stream<String> ofMostRegions(
            String code, LocalDate from, LocalDate to, List<PublicHolidays.Day> known) {
        Set<LocalDate> dates = known.stream().map(PublicHolidays.Day::date).collect(Collectors.toSet());
        List<String> regions = PublicHolidays.regionsIn(code);
        Map<String, List<String>> having = new LinkedHashMap<>();
        regions.forEach(region -> PublicHolidays.between(region, from, to).stream()
                .filter(day -> !dates.contains(day.date()))
                .map(PublicHolidays.Day::holiday)
                .distinct()
                .forEach(name ->
                        having.computeIfAbsent(name, key -> new ArrayList<>()).add(region)));
        return having.entrySet().stream()
                .filter(own -> own.getValue().size() > 1 && 2 * own.getValue().size() > regions.size())
                .map(own -> own.getKey() + " is listed for " + Words.list(own.getValue(), "and") + ", but not for "
                        + code + ". Name your region in problem.holidays.");
    }
}
