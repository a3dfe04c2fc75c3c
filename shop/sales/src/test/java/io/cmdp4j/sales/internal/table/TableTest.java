package io.cmdp4j.sales.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @TempDir
    Path folder;

    private Table table(byte[] bytes) throws IOException {
        return Table.of(Files.write(folder.resolve("table.csv"), bytes), Optional.empty());
    }

    private Table table(String text) throws IOException {
        return table(text.getBytes(StandardCharsets.UTF_8));
    }

    private static List<List<String>> cells(Table table) {
        return table.sample().stream().map(Table.Row::cells).toList();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, false",
        "UTF-16LE, true",
        "UTF-16BE, false",
        "UTF-16BE, true",
        "windows-1252, false"
    })
    void theEncodingIsFound(String encoding, boolean marked) throws IOException {
        Table table = table(((marked ? Csv.BYTE_ORDER_MARK : "") + "item,price\ncrème,€2\n").getBytes(encoding));

        assertThat(table.columns()).containsExactly("item", "price");
        assertThat(cells(table)).containsExactly(List.of("crème", "€2"));
        assertThat(table.isGuessed()).isEqualTo(encoding.equals("windows-1252"));
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t", "|"})
    void theSeparatorIsFoundBelowATitle(String separator) throws IOException {
        Table table = table("Stock\n\nitem~units\n\"tea, green; loose\"~ 2 \n\ncake~3\n".replace("~", separator));

        assertThat(table.columns()).containsExactly("item", "units");
        assertThat(cells(table)).containsExactly(List.of("tea, green; loose", "2"), List.of("cake", "3"));
        assertThat(table.sample()).extracting(Table.Row::line).containsExactly(4L, 6L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1,5       | 1.5
            -0,750    | -0.750
            1.234,5   | 1234.5
            1,234.5   | 1234.5
            1 234,5   | 1234.5
            1'234     | 1234
            1.234.567 | 1234567
            """)
    void aNumberLosesItsGroupingAndGetsAPoint(String written, String plain) throws IOException {
        assertThat(table("item;units\ntea;" + written + "\n").sample().get(0).numeric(1))
                .isEqualTo(plain);
    }

    @Test
    void aWorkbookGivesItsSheetsWithDatesAndNumbersAsText() throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook workbook = new Workbook(out, "test", "1.0")) {
            workbook.newWorksheet("Cover").value(0, 0, "March");
            Worksheet sheet = workbook.newWorksheet("Sold");
            sheet.value(0, 0, "day");
            sheet.value(0, 1, "tea & milk");
            sheet.value(1, 0, LocalDate.of(2025, 3, 4));
            sheet.style(1, 0).format("mm/dd/yy").set();
            sheet.value(1, 1, 1.125);
        }

        TableFile book = TableFile.of(file, Optional.empty());
        Table.Row row = book.table("Sold").sample().get(0);

        assertThat(book.sheets()).containsExactly("Cover", "Sold");
        assertThat(book.table("Sold").columns()).containsExactly("day", "tea & milk");
        assertThat(row.text(0)).isEqualTo("2025-03-04");
        assertThat(row.numeric(1)).isEqualTo("1.125");
        assertThat(row.place()).endsWith("book.xlsx, sheet Sold, line 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.00%                 | 0.07   | 7%     | 0.07
            +0%;[Red]-0%;0%       | -0.125 | -12.5% | -0.125
            0.0 %                 | 2      | 200%   | 2
            0\\%                  | 40     | 40%    | 0.4
            0.0_%                 | 1.5    | 1.5    | 1.5
            """)
    void aWorkbooksPercentageHasItsSignAsTextAndIsAShareAsANumber(
            String format, double value, String text, String number) throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook workbook = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Offers");
            sheet.value(0, 0, "item");
            sheet.value(0, 1, "discount");
            sheet.value(1, 0, "tea");
            sheet.value(1, 1, value);
            sheet.style(1, 1).format(format).set();
        }

        Table.Row row = Table.of(file, Optional.empty()).sample().get(0);

        assertThat(row.text(1)).isEqualTo(text);
        assertThat(row.numeric(1)).isEqualTo(number);
    }

    @Test
    void aFormulaIsWrittenAsTextAndReadBackAsTyped() throws IOException {
        String text = Csv.forSpreadsheet(List.of(List.of("item", "units"), List.of("=1+1", "-2")), ',');

        assertThat(text).isEqualTo("item,units\n'=1+1,-2\n");
        assertThat(cells(table(text))).containsExactly(List.of("=1+1", "-2"));
    }
}
