package io.cmdp4j.sales.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows and columns that are named like totals. Each file has ten days. */
class TotalsTest {
    @TempDir
    Path folder;

    /** In a day's rows, an at sign stands for its date, and a semicolon ends a row. */
    private Path file(String header, String ofDay, String last) throws IOException {
        String days = IntStream.range(10, 20)
                .mapToObj(day -> ofDay.replace("@", "2025-09-" + day))
                .collect(Collectors.joining(";"));
        return Files.writeString(folder.resolve("sales.csv"), (header + ";" + days + ";" + last).replace(';', '\n'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @,milk,5;@,tea,5;@,Total (0% fat),5                      | milk=50, tea=50, Total (0% fat)=50
            @,milk,5;@,Total,40                                      | milk=50, Total=400
            @,All,3;@,milk,5;@,tea,4;@,Total,12                      | All=30, milk=50, tea=40
            @,Colgate,5;@,Colgate Total,3                            | Colgate=50, Colgate Total=30
            @,milk,5;,Colgate Total,3;,tea,4                         | milk=50, Colgate Total=30, tea=40
            @,milk,5;@,tea,4;@,Total (units),9                       | milk=50, tea=40
            @,Total,9;@,milk,5;@,tea,4                               | milk=50, tea=40
            @,milk,5;@,tea,4;@,Total,10                              | milk=50, tea=40
            @,milk,5;@,milk Total,5;@,tea,4;@,tea Total,4;@,Total,9  | milk=50, tea=40
            @,milk,5;@,tea,4;@,Total (wet),9;@,bun,2;@,Total (dry),2 | milk=50, tea=40, bun=20
            @,milk,5;@,tea,4;@,Grand Total,99                        | milk=50, tea=40
            """)
    void aNameIsThatOfTotalsOnlyIfItsFiguresAreSums(String ofDay, String totals) throws IOException {
        assertThat(ReadSales.of(file("date,product,quantity", ofDay, "")).totals())
                .isEqualTo(totals);
    }

    @Test
    void aTotalOfAllDaysIsLeftOut() throws IOException {
        assertThat(ReadSales.of(file("date,product,quantity", "@,milk,5;@,tea,4", "2025-09-19,Total,90"))
                        .totals())
                .isEqualTo("milk=50, tea=40");
    }

    @Test
    void aNoteSaysHowToLeaveSuchAProductOut() throws IOException {
        Path sales = file("date,product,quantity", "@,milk,5;@,tea,4;@,Total,3", "");

        assertThat(ReadSales.of(sales).notes()).contains("Total is read as a product", "product != Total");
        assertThat(ReadSales.of(sales, "row_filter=product != Total").totals()).isEqualTo("milk=50, tea=40");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,milk,tea,Total (0% fat)  | @,5,4,3   | milk=50, tea=40, Total (0% fat)=30
            date,milk,tea,Total (units)   | @,5,4,9   | milk=50, tea=40
            date,milk,tea,Total (wet),bun | @,5,4,9,7 | milk=50, tea=40, bun=70
            """)
    void aColumnIsAProductIfItCannotBeASum(String header, String ofDay, String totals) throws IOException {
        assertThat(ReadSales.of(file(header, ofDay, "")).totals()).isEqualTo(totals);
    }
}
