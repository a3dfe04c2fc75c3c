package io.cmdp4j.cli.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A user's table, read row by row. The separator is detected, cells are trimmed, and blank rows and a title above the
 * header are passed over.
 */
public final class Table {
    private static final String SEPARATORS = ",;\t|";
    private static final int SNIFFED_ROWS = 30;
    private static final int MOST_ERRORS = 8;
    private static final Pattern BLANK_ENDS = Pattern.compile("^[\\s\\h]+|[\\s\\h]+$");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<=\\d),(?=\\d)");
    private static final Pattern GROUPED_OR_DECIMAL = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");

    private final Path file;
    private final char separator;
    private final Row header;

    /** A row below the header. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(CsvRecord source) {
            line = source.getStartingLineNumber();
            cells = source.getFields().stream().map(Table::trim).toList();
        }

        /** A cell's text; empty beyond the end of a short row. */
        public String text(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** A cell that holds numbers, with any decimal comma made a point. */
        public String numeric(int column) {
            String text = text(column);
            if (GROUPED_OR_DECIMAL.matcher(text).matches() && text.indexOf(separator == ';' ? '.' : ',') >= 0) {
                throw new InvalidInputException(columns().get(column) + " is " + text
                        + ", which could have a thousands separator or decimals. Write it without a thousands separator,"
                        + " or with two or four decimals.");
            }
            return text.indexOf(',') < 0 ? text : DECIMAL_COMMA.matcher(text).replaceAll(".");
        }

        /** The file and line, for messages. */
        public String place() {
            return file + " line " + line;
        }

        private long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    /** Finds the separator and the header. */
    public Table(Path file) {
        this.file = file;
        separator = (char) SEPARATORS
                .chars()
                .boxed()
                .max(Comparator.comparingLong(candidate -> regularity(firstRows((char) (int) candidate))))
                .orElseThrow()
                .intValue();
        List<Row> rows = firstRows(separator);
        long widest = rows.stream().mapToLong(Row::filled).max().orElse(0);
        header = rows.stream()
                .filter(row ->
                        row.filled() >= Math.min(2, widest) && !row.text(0).startsWith("#"))
                .findFirst()
                .orElseThrow(
                        () -> new InvalidInputException(file + " has no rows. It needs a header and data below it."));
        Set<String> seen = new HashSet<>();
        for (String name : header.cells) {
            if (!name.isEmpty() && !seen.add(key(name))) {
                throw new InvalidInputException(
                        header.place() + ": two columns are named " + name + ". Rename or remove one.");
            }
        }
    }

    /** A name as it is compared: in lower case, with underscores for spaces and hyphens. */
    public static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[\\s\\h-]+", "_");
    }

    /** The header's file and line, for messages. */
    public String place() {
        return header.place();
    }

    /** The columns' names as written. */
    public List<String> columns() {
        return header.cells;
    }

    /** The index of the column with this name, whatever its letter case. */
    public OptionalInt find(String name) {
        return IntStream.range(0, header.cells.size())
                .filter(column -> key(header.text(column)).equals(key(name)))
                .findFirst();
    }

    /** The index of a column that must be there. */
    public int column(String name) {
        return find(name)
                .orElseThrow(() -> new InvalidInputException(place() + ": there is no column " + name
                        + ". Add it, or rename one of " + Words.list(columns(), "and") + "."));
    }

    /** Hands over each row. Rows that the reader rejects are collected, and reported together with their lines. */
    public void forEach(Consumer<Row> reader) {
        List<String> errors = new ArrayList<>();
        read(separator, rows -> {
            for (Iterator<Row> rest = rows.filter(row -> row.line > header.line).iterator();
                    rest.hasNext() && errors.size() < MOST_ERRORS; ) {
                Row row = rest.next();
                try {
                    checkWidth(row);
                    reader.accept(row);
                } catch (InvalidInputException e) {
                    errors.add(row.place() + ": " + e.getMessage());
                }
            }
        });
        if (!errors.isEmpty()) {
            throw new InvalidInputException(String.join("\n", errors));
        }
    }

    private void checkWidth(Row row) {
        for (int column = 0; column < row.cells.size(); column++) {
            if (header.text(column).isEmpty() && !row.text(column).isEmpty() && column > 0) {
                throw new InvalidInputException(
                        "column " + (column + 1) + " holds " + Words.shortened(row.text(column))
                                + ", but has no name in the header. Name it, or put quotes around a cell that contains the separator.");
            }
        }
    }

    /** The right separator splits the first rows into equally many cells, and more than one. */
    private static long regularity(List<Row> rows) {
        return rows.stream()
                .filter(row -> row.cells.size() > 1)
                .collect(Collectors.groupingBy(row -> row.cells.size(), Collectors.counting()))
                .entrySet()
                .stream()
                .mapToLong(width -> width.getValue() * 1_000_000 + width.getKey())
                .max()
                .orElse(0);
    }

    private List<Row> firstRows(char candidate) {
        List<Row> first = new ArrayList<>();
        read(candidate, rows -> rows.limit(SNIFFED_ROWS).forEach(first::add));
        return first;
    }

    private void read(char fieldSeparator, Consumer<Stream<Row>> reader) {
        try (CsvReader<CsvRecord> csv =
                CsvReader.builder().fieldSeparator(fieldSeparator).ofCsvRecord(TextFile.open(file))) {
            reader.accept(csv.stream()
                    .map(Row::new)
                    .filter(row -> row.filled() > 0 && !row.text(0).matches("sep=.?")));
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        } catch (CsvParseException e) {
            throw new InvalidInputException(
                    file + " is not a table in text form (" + e.getMessage() + "). Save it as CSV.", e);
        }
    }

    private static String trim(String cell) {
        return BLANK_ENDS.matcher(cell).replaceAll("");
    }
}
