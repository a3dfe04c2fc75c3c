package io.cmdp4j.cli.internal.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Rows of CSV in which a user's text stays text when a spreadsheet opens them. */
public final class Csv {
    private Csv() {}

    /** One row with its line break. A cell that would be taken for a formula gets an apostrophe in front. */
    public static String line(List<String> cells) {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(text)) {
            csv.writeRecord(cells.stream().map(Csv::inert).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static String inert(String cell) {
        boolean formula = !cell.isEmpty()
                && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0
                && Words.parseNumber(cell).isEmpty();
        return formula ? "'" + cell : cell;
    }
}
