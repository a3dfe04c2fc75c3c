package io.cmdp4j.sales.internal;

import io.cmdp4j.sales.internal.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells from a column such as Status, Void or Type which rows are not sales. It takes the rows in their order. */
public final class RowKinds {
    /** What a row is. */
    enum Kind {
        SALE,
        /** It takes units back, whatever its sign. */
        RETURN,
        /** A sale that was undone. */
        VOID,
        /** A delivery, waste or the like. */
        OTHER_MOVEMENT
    }

    private static final Pattern VOID = Pattern.compile(
            "(is_)?(void(ed)?|cancell?ed(_at)?|cancel|storno|storniert|annule|anulado|annullato|cancelado|geannuleerd|failed|deleted|refunded|returned|declined|rejected)");
    private static final Pattern RETURN =
            Pattern.compile("refund|return|retoure|ruckgabe|erstattung|retour|devolucion|reso");
    private static final Pattern MOVEMENT = Pattern.compile(
            "purchase|receipt|received|goods_receipt|restock|waste|wastage|scrap|spoilage|transfer(_.*)?|adjust(ment)?|stock_?take|in|einkauf|wareneingang|verderb|achat|compra");
    private static final Pattern SALE = Pattern.compile("sales?|sold|(goods_)?issue|out|verkauf|vente|venta|vendita");

    /** Words that may mean that a row is no sale, wherever they stand in a cell. */
    private static final Pattern DOUBTFUL = Pattern.compile("(?!partial|part_|not?_)("
            + ColumnNames.anyOf(
                    "void voided cancelled canceled refunded refund returned return returning rejected failed deleted draft quotation quote"
                            + " purchase compra achat waste scrap avoir devis annulé annulée retour storno retoure gutschrift anulado anulada cancelado cancelada"
                            + " devolución devolução merma iade iptal batal dibatalkan retur возврат отменен списание hủy 退 取消 返品 キャンセル 취소 반품 환불 ยกเลิก")
            + ")");

    /** Those that say that a sale stands, or how it was made. */
    private static final Pattern STANDS = Pattern.compile(
            "|true|false|yes|no|[01]|"
                    + ColumnNames.anyOf(
                            "sale sales sold paid payment completed complete closed done confirmed approved success successful settled captured"
                                    + " authorized fulfilled unfulfilled partial partially shipped unshipped delivered invoiced invoice order pending processing ok active normal"
                                    + " cash card debit regular online pos dine takeaway takeout delivery pickup verkauf bezahlt vente facture venta factura pagado"
                                    + " completado entregado venda pago concluído entregue vendita satış selesai lunas продажа 完成 销售 完了 売上 완료 판매 정상 สำเร็จ"));

    private static final Pattern BRACKETED = Pattern.compile("\\((\\p{L}+)\\)");

    private final OrderField field;
    private final String name;
    /** Whether its name says void, and its cells yes or no. */
    private final boolean isFlag;

    private final boolean hasMovements;
    private final Map<String, Kind> kinds = new HashMap<>();
    /** Whether a void is a row of its own that takes the sale back, and so must stay. */
    private final boolean voidsReverse;

    private RowKinds(Table table, Column column, Reading reading) {
        field = new OrderField(table, column.index);
        name = column.name;
        isFlag = VOID.matcher(ColumnNames.inWords(column.name)).matches();
        hasMovements = column.values().stream().map(ColumnNames::plain).anyMatch(SALE.asMatchPredicate());
        voidsReverse = IntStream.range(0, column.cells.size())
                .noneMatch(row -> kind(column.cells.get(row)) == Kind.VOID && reading.units(row) > 0);
    }

    /** One for each column that tells, and on which the job has no condition of its own. */
    static List<RowKinds> of(Table table, List<Column> columns, Reading reading, RowFilter filter) {
        return columns.stream()
                .filter(column -> !filter.names(column.index)
                        && reading.product()
                                .filter(product -> product.index != column.index)
                                .isPresent()
                        && !reading.quantities().contains(column))
                .filter(column -> column.is(ColumnNames.Role.STATUS)
                        ? !column.isNumeric() || column.known().allMatch(number -> number == 0 || number == 1)
                        : VOID.matcher(ColumnNames.plain(column.name)).matches()
                                ? !column.isNumeric()
                                : column.is(ColumnNames.Role.UNKNOWN, ColumnNames.Role.CATEGORY)
                                        && column.groups.count() <= 8
                                        && column.values().stream()
                                                .map(ColumnNames::plain)
                                                .anyMatch(
                                                        VOID.asMatchPredicate().or(SALE.asMatchPredicate())))
                .map(column -> new RowKinds(table, column, reading))
                .toList();
    }

    /** Whether a cell says that its row was undone. */
    public static boolean saysVoid(String cell) {
        return VOID.matcher(ColumnNames.plain(cell)).matches();
    }

    /** Whether a product's name ends in such a word in brackets, as some tills mark it. */
    static boolean namesVoid(String product) {
        return product.contains("(") && BRACKETED.matcher(product).results().anyMatch(word -> saysVoid(word.group(1)));
    }

    /** Whether a cell is a word for a row that is left out. */
    static boolean isUndone(String cell) {
        return saysVoid(cell) || MOVEMENT.matcher(ColumnNames.plain(cell)).matches();
    }

    static boolean mayBeNoSale(String cell) {
        return DOUBTFUL.matcher(ColumnNames.plain(cell)).matches();
    }

    static boolean isSale(String cell) {
        String word = ColumnNames.plain(cell);
        return SALE.matcher(word).matches() || STANDS.matcher(word).matches();
    }

    /** The column's name. */
    String name() {
        return name;
    }

    /** What a row with so many units is. */
    Kind of(Table.Row row, double units) {
        Kind kind = kind(field.text(row));
        return kind == Kind.VOID && units < 0 && voidsReverse ? Kind.RETURN : kind;
    }

    private Kind kind(String cell) {
        if (isFlag && cell.length() > 7) {
            return Dates.isDate(cell) ? Kind.VOID : kindOfWord(cell);
        }
        return kinds.computeIfAbsent(cell, text -> isFlag && Availability.isYes(text) ? Kind.VOID : kindOfWord(text));
    }

    private Kind kindOfWord(String cell) {
        String word = ColumnNames.plain(cell);
        return VOID.matcher(word).matches()
                ? Kind.VOID
                : RETURN.matcher(word).matches()
                        ? Kind.RETURN
                        : hasMovements && MOVEMENT.matcher(word).matches() ? Kind.OTHER_MOVEMENT : Kind.SALE;
    }
}
