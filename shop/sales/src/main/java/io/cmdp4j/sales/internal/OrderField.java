package io.cmdp4j.sales.internal;

import io.cmdp4j.sales.internal.table.Table;

/**
 * A column that a web shop may fill only in the first line of each order, which the first column numbers. It takes the
 * rows in their order.
 */
final class OrderField {
    final int column;

    private String order = "";
    private String value = "";

    OrderField(int column) {
        this.column = column;
    }

    String text(Table.Row row) {
        // An order's further lines lack its other fields too, which a row that merely has no remark does not.
        boolean continues = row.text(column).isEmpty()
                && row.text(0).equals(order)
                && !Dates.isDate(order)
                && row.filled() < row.cells().size() - 1;
        value = continues ? value : row.text(column);
        order = row.text(0);
        return value;
    }
}
