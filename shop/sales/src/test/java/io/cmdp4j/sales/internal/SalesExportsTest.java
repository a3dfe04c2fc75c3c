package io.cmdp4j.sales.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports in the shapes that tills, web shops and spreadsheets give them. */
class SalesExportsTest {
    private static final Path CASES = Path.of(System.getProperty("cmdp4j.root"), "shop/sales/src/test/cases");
    private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
    private static final String PAIR = "Plum bun=69, Rye twist=133";

    @TempDir
    Path folder;

    private static ReadSales read(Path file, String... keys) {
        return read(List.of(file), keys);
    }

    /** A reading without doubts, whose keys must give the same again. */
    private static ReadSales read(List<Path> files, String... keys) {
        ReadSales sales = ReadSales.of(files, ReadSales.settings(keys));
        assertThat(sales.summary().doubts()).isEmpty();
        assertThat(ReadSales.of(files, sales.summary().keys()).summary().series())
                .isEqualTo(sales.summary().series());
        return sales;
    }

    /**
     * In the rows of a day, an at sign stands for its date, and {@code <B>} and {@code <R>} for the units of the pair.
     */
    private static String rows(int from, int to, String ofDay) {
        return IntStream.range(from, to)
                .mapToObj(day -> ofDay.replace("@", MONDAY.plusDays(day).toString())
                        .replace("<B>", String.valueOf(4 + day % 3))
                        .replace("<R>", String.valueOf(9 + day % 2)))
                .collect(Collectors.joining());
    }

    private Path file(String name, String header, int from, int to, String ofDay) throws IOException {
        return Files.writeString(folder.resolve(name), header + "\n" + rows(from, to, ofDay));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            long-read-as-wide.csv      | 2025-03-16 | Plum bun=69, Rye twist=133                  | unique_id
            member-number-as-units.csv | 2025-03-14 | Plum bun=24, Rye twist=12                   | one unit sold in each row
            sap-movements.csv          | 2025-03-16 | Plum bun=69, Rye twist=133                  | negative
            shopify-orders.csv         | 2025-03-16 | Plum bun=69, Rye twist=133                  | Lineitem name
            square-variations.csv      | 2025-03-16 | Goat milk (Pint)=69, Goat milk (Gallon)=133 | Price Point Name
            toast-voids.csv            | 2025-03-24 | Plum bun=60, Rye twist=114                  | 12 rows void
            revenue-as-units.csv       | 2025-03-16 | Plum bun=69, Rye twist=133                  | divided by unit_price
            blank-description.csv      | 2025-03-16 | Plum bun=69, Rye twist=133                  | Description
            pivot-two-headers.csv      | 2025-03-16 | Plum bun=69, Rye twist=133                  | Grand Total
            pivot-date-once.csv        | 2025-03-16 | Plum bun=69, Rye twist=133                  | that of the row above
            overlapping-exports.csv    | 2025-03-23 | Plum bun=105, Rye twist=199                 | 7 rows repeated
            codes-differ-in-case.csv   | 2025-01-19 | aB1=770                                     | Ab1 as aB1
            sheet-per-period.xlsx      | 2025-03-30 | Plum bun=279, Rye twist=532                 | Weeks 10-11 and Weeks 12-13
            numbered-days-weekday.csv  | d_84       | Plum bun=780, Rye twist=378                 | first_date
            store-item-sales.csv       | 2025-03-11 | 1=90, 2=170                                 | 2 stores in store (1 and 2) are added up
            """)
    void aCaseIsReadRightlyAndSaysHow(String name, String last, String totals, String note) {
        ReadSales sales = read(CASES.resolve(name));

        assertThat(sales.totals()).isEqualTo(totals);
        assertThat(sales.summary().to()).isEqualTo(last);
        assertThat(sales.notes()).contains(note);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dates-1904", "iso-date-cells", "rows-without-numbers"})
    void aWorkbooksPeakStaysOnItsSaturdays(String name) {
        ReadSales sales = read(CASES.resolve(name + ".xlsx"));

        assertThat(sales.summary().from()).isEqualTo("2025-01-06");
        assertThat(sales.weekdays(0)).containsExactly(5.0, 5.0, 5.0, 5.0, 5.0, 50.0, 5.0);
    }

    @ParameterizedTest
    @CsvSource({
        "open-quote.csv, line 16: the quote",
        "formulas-without-values.xlsx, line 2: cake is a formula without a stored value"
    })
    void aFileThatHasLostFiguresIsRefused(String name, String error) {
        assertThat(ReadSales.objection(CASES.resolve(name))).contains(error);
    }

    @Test
    void keysSettleStoresAndNumberedDays() {
        ReadSales numbered = read(CASES.resolve("numbered-days-weekday.csv"), "first_date=2025-03-01");

        assertThat(read(CASES.resolve("store-item-sales.csv"), "store_column=store")
                        .totals())
                .isEqualTo("1/1=45, 1/2=85, 2/1=45, 2/2=85");
        assertThat(numbered.weekdays(0)).containsExactly(5.0, 5.0, 5.0, 5.0, 5.0, 20.0, 20.0);
        assertThat(numbered.summary().keys().get(ReadingKeys.FIRST_DATE)).isEqualTo("d_1 = 2025-03-01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Datum;Artikel;Menge\\n;;Stk                       | @;Plum bun;<B>\\n@;Rye twist;<R> Stk\\n
            ,Plum bun,,Rye twist,\\nDate,Qty,Revenue,Qty,Revenue | @,<B>,$9.50,<R>,$30.10\\n
            product,Plum bun,Rye twist\\ndate,,               | @,<B>,<R>\\n
            Date,Item,Qty                                     | @,Plum bun,<B>\\n,Rye twist,<R>\\n@ Total,,99\\n
            Date,Item,Type,Qty                                | @,Plum bun,Sale,<B>\\n@,Plum bun,Purchase,40\\n@,Rye twist,Sale,<R>\\n@,Rye twist,Sale,2\\n@,Rye twist,Refund,2\\n
            Name,Status,Created at,Tax,Qty,Lineitem name      | #1@,paid,@,1,<B>,Plum bun\\n#1@,,,,<R>,Rye twist\\n#2@,voided,@,1,3,Plum bun\\n#2@,,,,3,Rye twist\\n
            Date,Item,Unit price,Total                        | @,Plum bun,€1.00,€<B>.00\\n@,Rye twist,€10.00,€<R>0.00\\n
            Order date,Ship date,Item,Qty                     | @,2025-06-01,Plum bun,<B>\\n@,2025-06-02,Rye twist,<R>\\n
            """)
    void otherShapesGiveThePair(String header, String ofDay) throws IOException {
        assertThat(read(file("sales.csv", header.replace("\\n", "\n"), 0, 14, ofDay.replace("\\n", "\n")))
                        .totals())
                .isEqualTo(PAIR);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,item,ordered,delivered | @,Plum bun,7,<B>\\n@,Rye twist,1<R>,<R>\\n                                         | problem.quantity_column=delivered
            date,item,quantity          | @,Plum bun,-<B>\\n@,Rye twist,-<R>\\n@,Plum bun,20\\n                              | problem.quantity_sign=negative
            date,item,measure,value     | @,Plum bun,pieces,<B>\\n@,Plum bun,euro,20\\n@,Rye twist,pieces,<R>\\n@,Rye twist,euro,30\\n | problem.row_filter=measure = pieces
            date,Plum bun,Rye twist,tx  | @,<B>,<R>,-<B>.3\\n                                                                | problem.ignore_columns=tx
            """)
    void aQuestionOffersTheKeyThatGivesThePair(String header, String ofDay, String key) throws IOException {
        Path sales = file("sales.csv", header, 0, 14, ofDay.replace("\\n", "\n"));

        assertThat(ReadSales.objection(sales)).contains(key);
        assertThat(read(sales, key.replace("problem.", "")).totals()).isEqualTo(PAIR);
    }

    @Test
    void aFigureThatIsNotKnownOrARowWithoutAProductIsCountedAndNamed() throws IOException {
        Path sales = Files.writeString(
                folder.resolve("sales.csv"),
                "date,item,qty\n" + rows(0, 14, "@,Plum bun,<B>\n@,Rye twist,<R>\n")
                        + "2025-03-17,Plum bun,n/a\n2025-03-16,,1\nExported by the till\n");

        assertThat(read(sales).totals()).isEqualTo(PAIR);
        assertThat(read(sales).notes())
                .contains("1 row without a product (from line 31)", "1 figure marked as not known");
    }

    @ParameterizedTest
    @ValueSource(strings = {"uuuu-MM-dd", "dd/MM/uuuu", "uuuu-MM", "MMM uuuu"})
    void monthlyTotalsAreNotTakenForDays(String format) throws IOException {
        String months = IntStream.range(0, 20)
                .mapToObj(month -> DateTimeFormatter.ofPattern(format, Locale.ENGLISH)
                                .format(LocalDate.of(2023, 1, 1).plusMonths(month))
                        + ",300\n")
                .collect(Collectors.joining());

        assertThat(ReadSales.objection(Files.writeString(folder.resolve("sales.csv"), "date,tea\n" + months)))
                .contains("month", "by day or by week");
    }

    @Test
    void filesThatOverlapCountEachDayOnce() throws IOException {
        Path first = file("a.csv", "date,item,qty", 0, 9, "@,Plum bun,<B>\n@,Rye twist,<R>\n");
        Path second = file("b.csv", "qty,date,item", 6, 14, "<R>,@,Rye twist\n<B>,@,Plum bun\n");
        Path otherTill = file("c.csv", "date,item,qty", 0, 14, "@,Plum bun,1\n");

        assertThat(read(List.of(first, second)).totals()).isEqualTo(PAIR);
        assertThat(ReadSales.objection(first, otherTill)).contains("repeated_rows=add");
    }

    @Test
    void aSummarySheetIsPassedOverAndAnotherCanBeNamed() throws IOException {
        Path file = folder.resolve("sales.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook workbook = new Workbook(out, "test", "1.0")) {
            workbook.newWorksheet("Summary").value(0, 0, "March was good");
            for (String name : List.of("Sold", "Waste")) {
                Worksheet sheet = workbook.newWorksheet(name);
                sheet.value(0, 0, "date");
                sheet.value(0, 1, "tea");
                for (int day = 0; day < 14; day++) {
                    sheet.value(1 + day, 0, MONDAY.plusDays(day).toString());
                    sheet.value(1 + day, 1, name.equals("Sold") ? 5 : 1);
                }
            }
        }

        assertThat(ReadSales.objection(file)).contains("problem.sheet=Sold", "problem.sheet=Waste");
        assertThat(read(file, "sheet=waste").totals()).isEqualTo("tea=14");
        assertThat(ReadSales.of(file).totals()).isEqualTo("tea=70");
    }

    @Test
    void tomorrowsFileIsReadInTheSameWayOrRefused() throws IOException {
        Path sales = file("sales.csv", "date,item,qty", 0, 14, "@,Plum bun,<B>\n@,Rye twist,<R>\n");
        Settings keys = read(sales).summary().keys();
        file("sales.csv", "date,item,units", 0, 14, "@,Plum bun,<B>\n@,Rye twist,<R>\n");

        assertThatThrownBy(() -> ReadSales.of(List.of(sales), keys))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("no column qty");
    }
}
