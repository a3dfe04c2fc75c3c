package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Table;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An event's effect as a user writes it: a change such as +30%, or a factor such as x1.3. */
final class StatedEffect {
    private static final Pattern FORM =
            Pattern.compile("(?<times>[x×*])?(?<sign>[-+])?(?<number>[.,]?\\d[-\\d.,e]*)(?<unit>[%x×])?");
    private static final double LARGEST = 100;

    /** A number without a unit is a factor if it is below this. From here on it is as likely a percentage. */
    private static final double LEAST_PERCENTAGE = 5;

    private StatedEffect() {}

    /**
     * The factor in a cell, or NaN if it is empty.
     *
     * @param numerals makes the table's numbers plain
     * @param doubts takes a remark on a number that may have been meant otherwise
     */
    static double read(String cell, UnaryOperator<String> numerals, Consumer<String> doubts) {
        if (cell.isEmpty()) {
            return Double.NaN;
        }
        Matcher form = FORM.matcher(Table.plain(cell).replaceAll("[\\s\\h]", "").replaceAll("[−–]", "-"));
        if (!form.matches()) {
            throw invalid(cell);
        }
        double number = Words.parseNumber(numerals.apply(form.group("number")).replace(',', '.'))
                .orElseThrow(() -> invalid(cell));
        boolean signed = form.group("sign") != null;
        boolean falls = "-".equals(form.group("sign"));
        boolean percent = "%".equals(form.group("unit"));
        if (form.group("times") == null && form.group("unit") == null && number > 0) {
            String choice = Words.rounded((falls ? -1 : 1) * number * (number < 1 ? 100 : 1), 9) + "% for a change"
                    + (falls || number > LARGEST ? "." : ", or x" + Words.number(number) + " for a factor.");
            if (signed || number >= LEAST_PERCENTAGE) {
                throw new InvalidInputException(
                        "effect is " + Words.shortened(cell) + ". Is that a percentage or a factor? Write " + choice);
            }
            if (number < 1 || number > 2) {
                doubts.accept("effect is " + cell + ", which is read as a factor, so as " + change(number)
                        + ". To leave no doubt, write " + choice);
            }
        }
        double factor = percent ? 1 + (falls ? -number : number) / 100 : number;
        if (!(factor > 0 && factor <= LARGEST) || (percent ? form.group("times") != null : signed)) {
            throw invalid(cell);
        }
        return factor;
    }

    /** A factor as a change, such as +30%. */
    static String change(double factor) {
        return (factor < 1 ? "" : "+") + Words.rounded(100 * (factor - 1), 6) + "%";
    }

    private static InvalidInputException invalid(String cell) {
        return new InvalidInputException("effect is " + Words.shortened(cell)
                + ", but must be a change such as +30% or -20%, or a factor such as x1.3, up to x"
                + Words.number(LARGEST) + ". For no demand at all, use the event closed.");
    }
}
