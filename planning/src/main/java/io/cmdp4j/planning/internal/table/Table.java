package io.cmdp4j.planning.internal.table;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A user's table, read row by row. It is text or a workbook. Cells are trimmed, and blank rows and a title above the
 * header are passed over.
 */
public final class Table {
    private static final long MOST_BYTES = 16L << 30;
    private static final int SNIFFED_ROWS = 30;
    private static final int SAMPLED_ROWS = 500;
    private static final int MOST_ERRORS = 8;

    private final String name;
    private final Lines lines;
    private final Row header;
    private final Numerals numerals;

    /** A row below the header. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> written) {
            this.line = line;
            cells = new ArrayList<>(written);
            cells.replaceAll(Table::trim);
        }

        /** A cell's text; empty beyond the end of a short row. */
        public String text(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** A cell that holds numbers, with any decimal comma made a point. */
        public String numeric(int column) {
            return numerals.plain(text(column), header.text(column));
        }

        /** The file and line, for messages. */
        public String place() {
            return !holdsValues() ? name + " line " + line : line == 1 ? name : name + ", row " + (line - 1);
        }

        private long filled() {
            return cells.size() - (long) Collections.frequency(cells, "");
        }
    }

    /** Finds the header. Text that is not Unicode is read in the code page, by default the Western one. */
    public Table(Path file, Optional<Charset> codePage) {
        this(file.toString(), linesOf(file, codePage));
    }

    private Table(String name, Lines lines) {
        this.name = name;
        this.lines = lines;
        numerals = new Numerals(separator(), lines.grouping(), this::sampledColumns);
        List<Row> rows = rowsAfter(0, SNIFFED_ROWS);
        long widest = rows.stream().mapToLong(Row::filled).max().orElse(0);
        header = rows.stream()
                .filter(row -> row.filled() >= Math.min(widest, Math.max(2, widest / 2))
                        && !(row.text(0).startsWith("#")
                                && (row.filled() < widest || row.text(0).matches("# \\S+ .*"))))
                .findFirst()
                .orElseThrow(
                        () -> new InvalidInputException(name + " has no rows. It needs a header and data below it."));
        Set<String> seen = new HashSet<>();
        for (String column : header.cells) {
            if (!column.isEmpty() && !seen.add(key(column))) {
                throw new InvalidInputException(
                        header.place() + ": two columns are named " + column + ". Rename or remove one.");
            }
        }
    }

    /** Rows that a program gave, under a name for messages. */
    public static Table ofValues(String name, List<String> columns, List<List<String>> rows) {
        return new Table(name, new ValueLines(columns, rows));
    }

    private static Lines linesOf(Path file, Optional<Charset> codePage) {
        if (file.toFile().length() > MOST_BYTES) {
            throw new InvalidInputException(
                    file + " has " + (file.toFile().length() >> 30) + " GB, but a table may have " + (MOST_BYTES >> 30)
                            + " GB at most. Add up its rows by day, or split it.");
        }
        return WorkbookLines.isWorkbook(file)
                ? new WorkbookLines(file)
                : new TextLines(file, codePage.orElse(TextFile.WINDOWS_WESTERN));
    }

    /**
     * A name as it is compared: in one Unicode form and lower case, with underscores for spaces and hyphens, and no
     * final stop.
     */
    public static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s\\h-]+", "_")
                .replaceAll("\\p{Cntrl}|\\.$", "");
    }

    /** Its file, or what messages call its values. */
    public String name() {
        return name;
    }

    /** Whether a program gave it, so that nothing about its layout is in doubt. */
    public boolean holdsValues() {
        return lines instanceof ValueLines;
    }

    /** What stands between its cells; a comma for a workbook. */
    public char separator() {
        return lines instanceof TextLines text ? text.separator() : ',';
    }

    /** The header's file and line, for messages. */
    public String place() {
        return header.place();
    }

    /** Whether the file is not Unicode, so that its letters beyond ASCII are a guess. */
    public boolean isGuessed() {
        return lines instanceof TextLines text && text.encoding().equals(TextFile.WINDOWS_WESTERN);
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
        lines.read((line, cells) -> {
            Row row = new Row(line, cells);
            try {
                if (line > header.line && row.filled() > 0) {
                    checkWidth(row);
                    reader.accept(row);
                }
            } catch (InvalidInputException e) {
                errors.add(row.place() + ": " + e.getMessage());
            }
            return errors.size() < MOST_ERRORS;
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

    /** The first rows below the header, from which its layout is judged. */
    public List<Row> sample() {
        return rowsAfter(header.line, SAMPLED_ROWS);
    }

    private List<List<String>> sampledColumns() {
        List<Row> sample = sample();
        return IntStream.range(0, header.cells.size())
                .mapToObj(column -> sample.stream().map(row -> row.text(column)).toList())
                .toList();
    }

    private List<Row> rowsAfter(long skipped, int count) {
        List<Row> rows = new ArrayList<>();
        lines.read((line, cells) -> {
            Row row = new Row(line, cells);
            if (line > skipped && row.filled() > 0) {
                rows.add(row);
            }
            return rows.size() < count;
        });
        return rows;
    }

    private static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (from < to && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return Csv.asTyped(cell.substring(from, to));
    }

    private static boolean isBlank(char letter) {
        return Character.isWhitespace(letter) || Character.isSpaceChar(letter);
    }
}
