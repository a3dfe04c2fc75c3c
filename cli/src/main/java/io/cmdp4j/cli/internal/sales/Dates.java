package io.cmdp4j.cli.internal.sales;

import io.cmdp4j.cli.internal.table.Table;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a column of dates. Whether 03/04/2025 has the day or the month first is settled by the column as a whole. */
public final class Dates {
    /** What comes first in a date that ends with its year. */
    public enum Order {
        /** 31/12/2025. */
        DAY_FIRST,
        /** 12/31/2025. */
        MONTH_FIRST
    }

    /** Job key {@code problem.date_order}. */
    public static final Key<Order> ORDER =
            Key.choice("date_order", "How to read dates such as 03/04/2025.", Order.class);

    private static final String TIME = "(?:[T ,]+\\d{1,2}:\\d\\d.*)?";
    private static final Pattern YEAR_FIRST =
            Pattern.compile("(\\d{4})(?:[-/.](\\d{1,2})[-/.](\\d{1,2})|(\\d\\d)(\\d\\d))" + TIME);
    private static final Pattern YEAR_LAST =
            Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)" + TIME);
    private static final Pattern MONTH_NAME = Pattern.compile(
            "(?:\\p{L}+, )?(?:(\\d{1,2})[-. ]+(\\p{L}{3})\\p{L}*|(\\p{L}{3})\\p{L}*\\.? (\\d{1,2}))[-., ]+(\\d{4}|\\d\\d)"
                    + TIME);
    private static final List<String> MONTHS =
            List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" ", -1));
    private static final int MONTHS_IN_YEAR = 12;

    private final Order order;

    private Dates(Order order) {
        this.order = order;
    }

    /** The reader for a table's column. With points the day comes first; otherwise some day above 12 must tell. */
    static Dates of(Table table, int column, Optional<Order> stated) {
        Set<Order> evidence = EnumSet.noneOf(Order.class);
        List<String> ambiguous = new ArrayList<>();
        table.forEach(row -> {
            Matcher date = YEAR_LAST.matcher(row.text(column));
            if (date.matches()) {
                if (number(date, 3) > MONTHS_IN_YEAR) {
                    evidence.add(Order.MONTH_FIRST);
                } else if (number(date, 1) > MONTHS_IN_YEAR || date.group(2).equals(".")) {
                    evidence.add(Order.DAY_FIRST);
                } else if (ambiguous.isEmpty()) {
                    ambiguous.add(row.place() + ": the date " + row.text(column));
                }
            }
        });
        if (stated.isEmpty() && evidence.isEmpty() && !ambiguous.isEmpty()) {
            throw new InvalidInputException(
                    ambiguous.get(0) + " could have the day or the month first, and no date in the"
                            + " file tells which. Set problem.date_order to day_first or month_first.");
        }
        return new Dates(stated.or(() -> evidence.stream().findFirst()).orElse(Order.DAY_FIRST));
    }

    LocalDate read(String text) {
        try {
            Matcher date = YEAR_FIRST.matcher(text);
            if (date.matches()) {
                int month = date.group(2) != null ? 2 : 4;
                return LocalDate.of(number(date, 1), number(date, month), number(date, month + 1));
            }
            date = YEAR_LAST.matcher(text);
            if (date.matches()) {
                int day = order == Order.DAY_FIRST ? 1 : 3;
                return LocalDate.of(year(date, 4), number(date, 4 - day), number(date, day));
            }
            date = MONTH_NAME.matcher(text.toLowerCase(Locale.ROOT));
            if (date.matches()) {
                boolean dayFirst = date.group(1) != null;
                return LocalDate.of(
                        year(date, 5),
                        MONTHS.indexOf(date.group(dayFirst ? 2 : 3)) + 1,
                        number(date, dayFirst ? 1 : 4));
            }
        } catch (DateTimeException e) {
            throw new InvalidInputException(
                    "the date is " + text + ", but the calendar has no such day. Correct it.", e);
        }
        throw new InvalidInputException(
                "the date is " + Words.shortened(text) + ", but must be a day such as 2025-12-31.");
    }

    private static int year(Matcher date, int group) {
        int year = number(date, group);
        return year < 100 ? 2000 + year : year;
    }

    private static int number(Matcher date, int group) {
        return Integer.parseInt(date.group(group));
    }
}
