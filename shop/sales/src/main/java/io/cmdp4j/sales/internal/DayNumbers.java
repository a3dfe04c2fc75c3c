package io.cmdp4j.sales.internal;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The dates of days or weeks that are only numbered. Unless the job gives one, they lie from 1900 on. */
final class DayNumbers {
    private static final Pattern OURS = Pattern.compile("19[0-6]\\d-\\d\\d-\\d\\d");

    /** The days as written, by the dates that stand for them; empty if they have real ones. */
    private final NavigableMap<LocalDate, String> written = new TreeMap<>();

    private final long shift;

    DayNumbers(
            List<String> days,
            List<String> places,
            List<LocalDate> read,
            Optional<String> firstDate,
            Consumer<String> notes) {
        IntStream.range(0, days.size())
                .filter(day -> read.get(day).getYear() < 1970
                        && (Dates.isDayNumber(days.get(day)) || Dates.isWeek(days.get(day))))
                .forEach(day -> written.put(read.get(day), days.get(day)));
        shift = written.isEmpty() ? 0 : firstDate.map(this::shiftTo).orElse(0L);
        if (!written.isEmpty() && firstDate.isEmpty()) {
            String first = written.firstEntry().getValue();
            notes.accept(places.get(0)
                    + (Dates.isWeek(first)
                            ? ": the weeks are only numbered."
                            : ": the days are only numbered, so day 1 is taken to be a Monday.")
                    + " For real dates, set problem." + ReadingKeys.FIRST_DATE + " to that of " + first + ".");
        }
    }

    private long shiftTo(String stated) {
        int at = stated.indexOf('=');
        String label = at < 0
                ? written.firstEntry().getValue()
                : stated.substring(0, at).strip();
        Dates.check(label);
        return ChronoUnit.DAYS.between(
                Dates.read(List.of(label), List.of("problem." + ReadingKeys.FIRST_DATE), Optional.empty(), "")
                        .get(0),
                LocalDate.parse(stated.substring(at + 1).strip()));
    }

    /** The real date of one that was read. */
    LocalDate date(LocalDate read) {
        return read.plusDays(shift);
    }

    /** The key's value in the form that also holds for a file that begins later. */
    Optional<String> anchor() {
        return shift == 0
                ? Optional.empty()
                : Optional.of(written.firstEntry().getValue() + " = " + date(written.firstKey()));
    }

    /** A text with the days as the file has them, in place of dates that only stand for them. */
    String inOwnWords(String text) {
        return written.isEmpty() || shift != 0
                ? text
                : OURS.matcher(text)
                        .replaceAll(date -> Matcher.quoteReplacement(
                                Dates.isPlainDay(date.group())
                                        ? written.getOrDefault(LocalDate.parse(date.group()), date.group())
                                        : date.group()));
    }
}
