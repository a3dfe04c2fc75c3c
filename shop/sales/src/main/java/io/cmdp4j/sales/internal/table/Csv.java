package io.cmdp4j.sales.internal.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Rows of CSV in which a user's text stays text when a spreadsheet opens them. */
public final class Csv {
    /** Excel needs this in front of a file to read it as UTF-8. */
    public static final String BYTE_ORDER_MARK = "\uFEFF";

    private Csv() {}

    /** Whether a text reads the same in any code page. */
    public static boolean isAscii(String text) {
        return text.chars().allMatch(letter -> letter < 0x80);
    }

    /** One row with its line break. A cell that would be taken for a formula gets an apostrophe in front. */
    public static String line(List<String> cells) {
        return text(List.of(cells), ',');
    }

    /** A whole table. It has a byte-order mark where the text is not plain ASCII. */
    public static String forSpreadsheet(List<List<String>> rows, char separator) {
        String text = text(rows, separator);
        return isAscii(text) ? text : BYTE_ORDER_MARK + text;
    }

    /** A cell without the apostrophe that kept it from being a formula. */
    static String asTyped(String cell) {
        return cell.length() > 1 && cell.charAt(0) == '\'' && isFormula(cell.substring(1)) ? cell.substring(1) : cell;
    }

    private static String text(List<List<String>> rows, char separator) {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(text)) {
            rows.forEach(cells -> csv.writeRecord(cells.stream()
                    .map(cell -> isFormula(cell) ? "'" + cell : cell)
                    .toList()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static boolean isFormula(String cell) {
        return !cell.isEmpty()
                && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0
                && Words.parseNumber(cell).isEmpty();
    }
}
