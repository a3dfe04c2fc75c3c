package io.cmdp4j.sales.internal;

import io.cmdp4j.core.internal.Words;
import java.util.regex.Pattern;

/** Numbers as exports write them: with a currency or a unit, in brackets, with the sign behind, or not known. */
public final class Figures {
    private static final Pattern UNKNOWN =
            Pattern.compile("(?i)#?n[/.]?a\\.?|#nv|nan|null|none|nil|\\?+|k\\. ?a\\.|n\\.d\\.|\\\\N");
    private static final Pattern CURRENCY =
            Pattern.compile("(?:R|US|[AC])?\\p{Sc}|\\b(?:EUR|USD|GBP|CHF|SEK|DKK|NOK|PLN|CZK|kr)\\b\\.?|zł");
    private static final Pattern UNIT =
            Pattern.compile("(?i)(?<=\\d)\\h*(?:x|×|pcs?|pieces?|ea|each|units?|st(?:k|ück)?|kg)\\.?$");
    private static final Pattern DIGITS =
            Pattern.compile("[-+]?(\\d[\\d.,'’\\h]{0,24}|[.,]\\d{1,20})([eE][-+]?\\d{1,3})?");

    private Figures() {}

    /** Whether a cell says that its figure is not known. */
    public static boolean isUnknown(String cell) {
        return UNKNOWN.matcher(cell).matches();
    }

    /** Whether it is empty, or the dash that an accounting format shows for 0. */
    static boolean isNothing(String cell) {
        return cell.isEmpty() || (cell.length() == 1 && "-–—".contains(cell));
    }

    /** Whether it is a sum of money. */
    public static boolean hasCurrency(String cell) {
        return CURRENCY.matcher(cell).find();
    }

    /** A number without its currency or unit, and with any minus in front. */
    public static String bare(String cell) {
        String text = UNIT.matcher(CURRENCY.matcher(cell).replaceAll(""))
                .replaceAll("")
                .replace('−', '-')
                .replace('\u00A0', ' ')
                .strip();
        boolean bracketed = text.length() > 2 && text.startsWith("(") && text.endsWith(")");
        return bracketed
                ? "-" + text.substring(1, text.length() - 1).strip()
                : text.length() > 1 && text.endsWith("-")
                        ? "-" + text.substring(0, text.length() - 1)
                        : text.replace("- ", "-");
    }

    /** A cell's number, as nearly as it can be told without its column; NaN if it has none. */
    static double roughly(String cell) {
        if (cell.length() > 40 || cell.chars().noneMatch(Character::isDigit)) {
            return isNothing(cell) ? 0 : Double.NaN;
        }
        String text = bare(cell);
        if (!DIGITS.matcher(text).matches() || text.matches("\\d{1,2}\\.\\d{1,2}\\.\\d+")) {
            return Double.NaN;
        }
        String grouped = text.replaceAll("['’\\h]", "");
        return Words.parseNumber(
                        grouped.matches("-?[1-9]\\d{0,2}(,\\d{3})+")
                                ? grouped.replace(",", "")
                                : grouped.replaceAll("[.,](?=.*[.,])", "").replace(',', '.'))
                .orElse(Double.NaN);
    }
}
