package io.cmdp4j.sales.internal.table;

import io.cmdp4j.core.InvalidInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How one table writes its numbers: with decimal points or commas, and with or without thousands separators. */
final class Numerals {
    private static final Pattern GROUPED = Pattern.compile(
            "-?[1-9]\\d{0,2}(?:([ \\h'’])\\d{3}(?:\\1\\d{3})*(?:[.,]\\d+)?|([.,])\\d{3}(?:(?:\\2\\d{3})+|(?:\\2\\d{3})*(?!\\2)[.,]\\d+))");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<=\\d),(?=\\d)");
    private static final Pattern GROUPED_OR_DECIMAL = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");

    private final char separator;
    private final char grouping;
    private final Supplier<List<List<String>>> sampledColumns;
    private final Map<Character, Boolean> thousandsBySign = new HashMap<>();

    /** For a table with this sign between its cells, in which {@code grouping} may separate thousands. */
    Numerals(char separator, char grouping, Supplier<List<List<String>>> sampledColumns) {
        this.separator = separator;
        this.grouping = grouping;
        this.sampledColumns = sampledColumns;
    }

    /** A cell of the named column, without thousands separators and with a decimal point. */
    String plain(String text, String column) {
        if (text.length() < 3) {
            return text;
        }
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches()) {
            return text.replace(grouped.group(grouped.group(1) != null ? 1 : 2), "")
                    .replace(',', '.');
        }
        char sign = text.charAt(Math.max(0, text.length() - 4));
        boolean unclear = GROUPED_OR_DECIMAL.matcher(text).matches() && (sign == ',' || separator != ',');
        if (unclear && thousandsBySign.computeIfAbsent(sign, this::groupsThousands)) {
            return text.replace(String.valueOf(sign), "");
        }
        if (unclear && sign == grouping) {
            throw new InvalidInputException(column + " is " + text
                    + ", which could have a thousands separator or decimals. Write it without a thousands separator,"
                    + " or with two or four decimals.");
        }
        return text.indexOf(',') < 0 ? text : DECIMAL_COMMA.matcher(text).replaceAll(".");
    }

    /**
     * Whether 1,200 is over a thousand: it does beside 800 in its column, if that sign never stands before decimals.
     */
    private boolean groupsThousands(char sign) {
        List<List<String>> columns = sampledColumns.get();
        Predicate<String> signed = Pattern.compile("-?\\d+[" + sign + "]\\d+").asMatchPredicate();
        Predicate<String> grouped = signed.and(GROUPED_OR_DECIMAL.asMatchPredicate());
        return columns.stream().flatMap(List::stream).filter(signed).allMatch(grouped)
                && columns.stream()
                        .anyMatch(cells -> cells.stream().anyMatch(grouped)
                                && cells.stream().anyMatch(cell -> cell.matches("\\d{3}")));
    }
}
