package io.cmdp4j.console.internal;

import java.util.Arrays;
import java.util.List;

/** Rows of text in aligned columns. */
public final class TextTable {
    private static final int GAP = 3;

    private TextTable() {}

    public static String of(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                // Control characters in a user's text could move the cursor or recolour the terminal.
                line.append(row.get(column).replaceAll("\\p{Cntrl}", " "));
                line.append(" ".repeat(widths[column] + GAP - row.get(column).length()));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
