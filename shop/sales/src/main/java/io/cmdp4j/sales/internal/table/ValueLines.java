package io.cmdp4j.sales.internal.table;

import java.util.List;

/**
 * Rows that a program gave as values.
 *
 * @param header the columns' names
 * @param rows the cells of each row
 */
record ValueLines(List<String> header, List<List<String>> rows) implements Lines {
    @Override
    public void read(Visitor visitor) {
        boolean goesOn = visitor.visit(1, header);
        for (int row = 0; goesOn && row < rows.size(); row++) {
            goesOn = visitor.visit(row + 2L, rows.get(row));
        }
    }

    @Override
    public char grouping() {
        return ' ';
    }
}
