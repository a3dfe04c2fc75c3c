package io.cmdp4j.sales.internal.table;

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
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A user's table, read row by row. It is text or a workbook. Cells are trimmed, and blank rows and a title above the
 * header are passed over.
 */
public final class Table {
    /** What stands between the upper and the lower name of a column under a header of two rows. */
    public static final String LEVELS = " / ";
    /** The text of a workbook's cell whose formula has never been worked out. */
    public static final String NO_STORED_VALUE =
            "a formula without a stored value (open the workbook in a spreadsheet and save it)";

    static final int MOST_COLUMNS = 16_384;

    private static final Pattern SPACES = Pattern.compile("[\\s\\h-]+");
    private static final Pattern UNSEEN = Pattern.compile("\\p{Cntrl}|\\.$");

    private static final int SNIFFED_ROWS = 30;
    private static final int SAMPLED_ROWS = 500;
    private static final int MOST_ERRORS = 8;

    private final String name;
    private final Lines lines;
    private final Header header;
    private final Numerals numerals;

    /** Takes the errors of a few rows, which are then passed over, if those are not to stop the reading. */
    private final Optional<Consumer<String>> passedOver;

    /** A row below the header. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> written) {
            this.line = line;
            // Most rows have nothing to trim, and need no copy.
            List<String> trimmed = written;
            boolean isCopy = false;
            for (int column = 0; column < written.size(); column++) {
                String cell = trim(written.get(column));
                if (cell.length() < written.get(column).length()) {
                    trimmed = isCopy ? trimmed : new ArrayList<>(written);
                    isCopy = true;
                    trimmed.set(column, cell);
                }
            }
            cells = trimmed;
        }

        /** A cell's text; empty beyond the end of a short row. */
        public String text(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** A cell that holds numbers, with any decimal comma made a point. */
        public String numeric(int column) {
            return Table.this.numeric(text(column), column);
        }

        /** The file and line, for messages. */
        public String place() {
            return placeOf(line);
        }

        /** Its line, from 1. */
        public long line() {
            return line;
        }

        /** Its cells, which nobody may change. */
        public List<String> cells() {
            return cells;
        }

        /** How many of them are not empty. */
        public long filled() {
            return cells.size() - (long) Collections.frequency(cells, "");
        }

        private boolean isBlank() {
            for (String cell : cells) {
                if (!cell.isEmpty()) {
                    return false;
                }
            }
            return true;
        }
    }

    /**
     * Opens a file, or a workbook's first sheet. Text that is not Unicode is read in the code page, by default the
     * Western one.
     */
    public static Table of(Path file, Optional<Charset> codePage) {
        return TableFile.of(file, codePage).first();
    }

    Table(String name, Lines lines) {
        this(name, lines, Optional.empty());
    }

    private Table(String name, Lines lines, Optional<Consumer<String>> passedOver) {
        this.passedOver = passedOver;
        this.name = name;
        this.lines = lines;
        numerals = new Numerals(
                lines instanceof TextLines text ? text.separator() : ',', lines.grouping(), this::sampledColumns);
        header = lines instanceof ValueLines values
                ? new Header(1, values.header())
                : lines instanceof ParquetLines
                        ? new Header(1, rowsAfter(0, 1).get(0).cells())
                        : Header.among(rowsAfter(0, SNIFFED_ROWS), name);
    }

    /** Several tables with the same columns as one, for a look at their first rows together. */
    public static Table joined(List<Table> tables) {
        Table first = tables.get(0);
        return tables.size() == 1
                ? first
                : new Table(first, visitor -> {
                    boolean[] goesOn = {true};
                    for (int place = 0; place < tables.size() && goesOn[0]; place++) {
                        Table table = tables.get(place);
                        table.lines.read((line, cells) -> {
                            goesOn[0] = line <= table.header.line() || visitor.visit(first.header.line() + line, cells);
                            return goesOn[0];
                        });
                    }
                });
    }

    private Table(Table like, Lines lines) {
        this.lines = lines;
        name = like.name;
        header = like.header;
        numerals = like.numerals;
        passedOver = like.passedOver;
    }

    /** The same table, in which a few rows that a reader rejects are passed over. Each is warned of once. */
    public Table skippingBadRows(Consumer<String> warnings) {
        Set<String> told = new HashSet<>();
        return new Table(name, lines, Optional.of(error -> {
            if (told.add(error)) {
                warnings.accept(error + " The row is passed over.");
            }
        }));
    }

    /** Rows that a program gave, under a name for messages. */
    public static Table ofValues(String name, List<String> columns, List<List<String>> rows) {
        return new Table(name, new ValueLines(columns, rows));
    }

    /**
     * A name as it is compared: in one Unicode form and lower case, with underscores for spaces and hyphens, and no
     * final stop.
     */
    public static String key(String name) {
        return SPACES.matcher(plain(name.replace('\t', ' ').replace('\r', ' ').replace('\n', ' ')))
                .replaceAll("_");
    }

    /** A name in lower case and one Unicode form, without control characters or a full stop at its end. */
    public static String plain(String name) {
        return UNSEEN.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }

    /** Its file, or what messages call its values. */
    public String name() {
        return name.replaceFirst(",$", "");
    }

    /** Whether a program gave it, so that nothing about its layout is in doubt. */
    public boolean holdsValues() {
        return lines instanceof ValueLines;
    }

    /** The header's file and line, for messages. */
    public String place() {
        return placeOf(Math.max(1, header.line()));
    }

    private String placeOf(long line) {
        return !holdsValues() ? name + " line " + line : line == 1 ? name : name + ", row " + (line - 1);
    }

    /** The names that it has, as a message lists them. */
    public String listedColumns() {
        return Words.list(
                columns().stream()
                        .filter(column -> !column.isEmpty())
                        .map(Words::shortened)
                        .toList(),
                "and");
    }

    /** A column's name or, if it has none, its place. */
    public String label(int column) {
        return header.name(column).isEmpty() ? Header.byPlace(column) : header.name(column);
    }

    /** Whether the file is not Unicode, so that its letters beyond ASCII are a guess. */
    public boolean isGuessed() {
        return lines instanceof TextLines text && text.isGuessed();
    }

    /** A number from a column, with any decimal comma made a point. A workbook's 40% is the 0.4 that it stores. */
    public String numeric(String text, int column) {
        if (!(lines instanceof TextLines || holdsValues()) && text.endsWith("%") && text.matches("-?\\d+(\\.\\d+)?%")) {
            return Words.rounded(Double.parseDouble(text.replace("%", "")) / 100, 15);
        }
        return numerals.plain(text, header.name(column));
    }

    /** The columns' names as written. */
    public List<String> columns() {
        return header.names();
    }

    /** The index of the column with this name, whatever its letter case. */
    public OptionalInt find(String name) {
        return IntStream.range(0, header.names().size())
                .filter(column -> key(label(column)).equals(key(name)))
                .findFirst();
    }

    /** The index of a column that must be there. */
    public int column(String name) {
        return find(name)
                .orElseThrow(() -> new InvalidInputException(place() + ": there is no column " + name
                        + "."
                        + Words.nearest(name, columns())
                                .map(near -> " Did you mean " + near + "?")
                                .orElse("")
                        + " Add it, or rename one of " + listedColumns() + "."));
    }

    /** Hands over each row. Rows that the reader rejects are collected, and reported together with their lines. */
    public void forEach(Consumer<Row> reader) {
        List<String> errors = new ArrayList<>();
        forEach(reader, (row, error) -> errors.add(error) && errors.size() < MOST_ERRORS);
        if (passedOver.isPresent() && errors.size() < MOST_ERRORS) {
            errors.forEach(passedOver.get());
        } else if (!errors.isEmpty()) {
            throw new InvalidInputException(String.join("\n", errors));
        }
    }

    /** The same, but each rejected row goes with its error to a function that says whether to go on. */
    public void forEach(Consumer<Row> reader, BiPredicate<Row, String> rejected) {
        int named = header.names().lastIndexOf("") > 0
                ? 1
                : Math.max(1, header.names().size());
        Predicate<Row> visitor = row -> {
            try {
                if (row.line > header.line() && !row.isBlank()) {
                    checkWidth(row, named);
                    reader.accept(row);
                }
                return true;
            } catch (InvalidInputException e) {
                return rejected.test(row, row.place() + ": " + e.getMessage());
            }
        };
        if (holdsValues()) {
            lines.read((line, cells) -> visitor.test(new Row(line, cells)));
        } else {
            ReadAhead.read(lines, Row::new, visitor);
        }
    }

    private void checkWidth(Row row, int from) {
        for (int column = from; column < row.cells.size(); column++) {
            if (header.name(column).isEmpty() && !row.text(column).isEmpty()) {
                throw new InvalidInputException(
                        "column " + (column + 1) + " holds " + Words.shortened(row.text(column))
                                + ", but has no name in the header. Name it, or put quotes around a cell that contains the separator.");
            }
        }
    }

    /** The first rows below the header, from which its layout is judged. */
    public List<Row> sample() {
        return sample(SAMPLED_ROWS);
    }

    /** So many of them at most. */
    public List<Row> sample(int count) {
        return rowsAfter(header.line(), count);
    }

    private List<List<String>> sampledColumns() {
        List<Row> sample = sample();
        return IntStream.range(0, header.names().size())
                .mapToObj(column -> sample.stream().map(row -> row.text(column)).toList())
                .toList();
    }

    private List<Row> rowsAfter(long skipped, int count) {
        List<Row> rows = new ArrayList<>();
        lines.read((line, cells) -> {
            Row row = new Row(line, cells);
            if (line > skipped && !row.isBlank()) {
                rows.add(row);
            }
            return rows.size() < count;
        });
        return rows;
    }

    private static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isSpace(cell.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(cell.charAt(to - 1))) {
            to--;
        }
        return Csv.asTyped(cell.substring(from, to));
    }

    private static boolean isSpace(char letter) {
        return (letter <= ' ' || letter >= 0x80) && (Character.isWhitespace(letter) || Character.isSpaceChar(letter));
    }
}
