package io.cmdp4j.planning.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** A table in text form, whose encoding and separator are detected. */
final class TextLines implements Lines {
    private static final String SEPARATORS = ",;\t|";
    private static final int SNIFFED_ROWS = 30;

    private final Path file;
    private final Charset encoding;
    private final char separator;

    TextLines(Path file, Charset codePage) {
        this.file = file;
        encoding = TextFile.encoding(file, codePage);
        separator = (char) SEPARATORS
                .chars()
                .boxed()
                .max(Comparator.comparingLong(candidate -> regularity((char) (int) candidate)))
                .orElseThrow()
                .intValue();
    }

    @Override
    public void read(Visitor visitor) {
        read(separator, visitor);
    }

    char separator() {
        return separator;
    }

    Charset encoding() {
        return encoding;
    }

    @Override
    public char grouping() {
        return separator == ';' ? '.' : ',';
    }

    private void read(char fieldSeparator, Visitor visitor) {
        try (CsvReader<CsvRecord> csv =
                CsvReader.builder().fieldSeparator(fieldSeparator).ofCsvRecord(TextFile.open(file, encoding))) {
            for (CsvRecord row : csv) {
                // Excel's hint at the separator, or a fence that came along from a chat or a wiki.
                boolean hint =
                        (row.getStartingLineNumber() == 1 && row.getField(0).matches("sep=.?"))
                                || (row.getFieldCount() == 1 && row.getField(0).startsWith("```"));
                if (!hint && !visitor.visit(row.getStartingLineNumber(), row.getFields())) {
                    return;
                }
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        } catch (CsvParseException e) {
            throw new InvalidInputException(
                    file + " is not a table in text form (" + e.getMessage() + "). Save it as CSV.", e);
        }
    }

    /** The right separator splits the first rows into equally many cells, and more than one. */
    private long regularity(char candidate) {
        Map<Integer, Long> rowsByWidth = new HashMap<>();
        read(candidate, (line, cells) -> {
            rowsByWidth.merge(cells.size(), cells.size() > 1 ? 1L : 0L, Long::sum);
            return line < SNIFFED_ROWS;
        });
        return rowsByWidth.entrySet().stream()
                .mapToLong(width -> width.getValue() * 1_000_000 + width.getKey())
                .max()
                .orElse(0);
    }
}
