package io.cmdp4j.sales.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Cells that say whether a product was in stock. */
final class Availability {
    private static final Pattern IN_STOCK = Pattern.compile("(is_)?(in_?stock|available)");
    private static final Pattern SOLD_OUT = Pattern.compile("(is_)?(sold_?out|out_of_stock|stock_?out|oos)");
    private static final Set<String> YES =
            Set.of("true", "yes", "y", "t", "x", "wahr", "ja", "oui", "vrai", "si", "sí", "sim");
    private static final Set<String> NO =
            Set.of("false", "no", "n", "f", "falsch", "nein", "non", "faux", "nee", "não");

    private Availability() {}

    /** Whether a column of this name holds such cells. */
    static boolean isColumn(String name) {
        return IN_STOCK.matcher(ColumnNames.plain(name)).matches() || saysSoldOut(name);
    }

    /** Whether true means in it that the shelf was empty. */
    static boolean saysSoldOut(String name) {
        return SOLD_OUT.matcher(ColumnNames.plain(name)).matches();
    }

    /** Whether a cell is a word for true, or 1. */
    static boolean isYes(String cell) {
        return cell.equals("1") || YES.contains(cell.toLowerCase(Locale.ROOT));
    }

    static boolean isWord(String cell) {
        return YES.contains(cell.toLowerCase(Locale.ROOT)) || NO.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether a cell says that the shelf was empty. An empty cell does not, and a count of units is true above 0. */
    static boolean isSoldOut(String column, String cell, boolean trueIsSoldOut) {
        if (cell.isEmpty()) {
            return false;
        }
        boolean isTrue = isWord(cell)
                ? YES.contains(cell.toLowerCase(Locale.ROOT))
                : Words.parseNumber(cell)
                                .orElseThrow(() -> new InvalidInputException(column + " is " + Words.shortened(cell)
                                        + ", but must be true or false, or 1 or 0."))
                        > 0;
        return isTrue == trueIsSoldOut;
    }
}
