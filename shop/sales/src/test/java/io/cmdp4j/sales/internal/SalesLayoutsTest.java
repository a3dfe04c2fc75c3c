package io.cmdp4j.sales.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SalesLayoutsTest {
    private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
    private static final int DAYS = 28;

    @TempDir
    Path folder;

    /** Tea sells 1 to 7 from Monday to Sunday, and cake always 2. */
    private static int tea(int day) {
        return 1 + day % 7;
    }

    private static String rows(String header, IntFunction<String> ofDay) {
        return header + "\n"
                + IntStream.range(0, DAYS)
                        .mapToObj(day -> ofDay.apply(day)
                                .replace("@", MONDAY.plusDays(day).toString()))
                        .collect(Collectors.joining());
    }

    private static String across(IntFunction<Object> ofDay) {
        return IntStream.range(0, DAYS).mapToObj(day -> "," + ofDay.apply(day)).collect(Collectors.joining()) + "\n";
    }

    static Stream<Arguments> layouts() {
        String sideways = "tea" + across(SalesLayoutsTest::tea) + "cake" + across(day -> 2);
        return Stream.of(
                Arguments.of(
                        rows("Year,Date,Weekday,tea,cake,Total,Remarks", day -> "2025,@,x," + tea(day) + ",2,99,ok\n")
                                + ",Total,,112,56,168,\n",
                        "Left out: Year, Weekday, Total and Remarks"),
                Arguments.of(
                        rows(
                                "Receipt No.,Sale date,Item,Unit price,Qty,Revenue",
                                day -> "7,@ 09:15,tea,2.50," + (tea(day) + 1)
                                        + ",9\n8,@T18:00:00,Tea ,2.50,-1,9\n9,@ 7:00 PM,cake,3,2,6\n"),
                        "28 returns"),
                Arguments.of(
                        rows(
                                "TransactionNo,Items,DateTime,Daypart",
                                day -> "5,tea,@ 10:00,Morning\n".repeat(tea(day))
                                        + "6,cake,@ 11:00,Morning\n".repeat(2)),
                        "one unit sold in each row"),
                Arguments.of(
                        rows("wann;was;wieviel", day -> "@;tea;" + tea(day) + ",0\n@;cake;1,5\n@;cake;0,5\n"),
                        "the units sold in wieviel"),
                Arguments.of(across(MONDAY::plusDays) + sideways, "a column for each day"),
                Arguments.of("item_id" + across(day -> "d_" + (day + 1)) + sideways, "day 1 is taken to be a Monday"),
                Arguments.of(
                        rows("date,tea,cake", day -> (45719 + day) + "," + tea(day) + ",2\n"),
                        "a column for each product"));
    }

    private ReadSales read(String name, String... keys) {
        return ReadSales.of(folder.resolve(name), keys);
    }

    private AbstractThrowableAssert<?, ?> assertRefused(String text) throws IOException {
        Files.writeString(folder.resolve("sales.csv"), text);
        return assertThatThrownBy(() -> read("sales.csv")).isInstanceOf(InvalidInputException.class);
    }

    private static void assertTeaAndCake(ReadSales sales) {
        assertThat(sales.summary().series())
                .extracting(series -> series.name().id())
                .containsExactly("tea", "cake");
        assertThat(sales.weekdays(0)).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0);
        assertThat(sales.weekdays(1)).containsExactly(2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0);
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutGivesTheSameSales(String text, String note) throws IOException {
        Files.writeString(folder.resolve("sales.csv"), text);

        ReadSales sales = read("sales.csv");

        assertTeaAndCake(sales);
        assertThat(sales.notes()).contains(note);
    }

    @Test
    void aWorkbookWithATitleAndRealDatesIsRead() throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve("sales.xlsx"));
                Workbook workbook = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Sales");
            sheet.value(0, 0, "March");
            List.of("when", "tea", "cake")
                    .forEach(name ->
                            sheet.value(2, 1 + List.of("when", "tea", "cake").indexOf(name), name));
            for (int day = 0; day < DAYS; day++) {
                sheet.value(3 + day, 1, MONDAY.plusDays(day));
                sheet.style(3 + day, 1).format("dd/mm/yyyy").set();
                sheet.value(3 + day, 2, tea(day));
                sheet.value(3 + day, 3, 2.0);
            }
        }

        assertTeaAndCake(read("sales.xlsx"));
    }

    @Test
    void twoCandidatesForTheQuantityAreSettledByAKey() throws IOException {
        assertRefused(rows("date,product,ordered,delivered", day -> "@,tea,9," + tea(day) + "\n@,cake,9,2\n"))
                .hasMessageContainingAll("sales.csv line 1", "ordered or delivered", "quantity_column");
        assertTeaAndCake(read("sales.csv", "quantity_column=delivered"));
    }

    @Test
    void aFileThatWouldBeMisreadIsRefusedWithTheKeyThatSettlesIt() throws IOException {
        assertRefused(rows("date,product,total_sales", day -> "@,tea,4\n")).hasMessageContaining("quantity_column");
        assertRefused(rows("date,nummer,quantity", day -> "@,17,4\n@,18,2\n")).hasMessageContaining("product_column");
        assertRefused("date,tea\n"
                        + IntStream.rangeClosed(1, 28)
                                .mapToObj(day -> "25-02-%02d,1\n".formatted(day))
                                .collect(Collectors.joining()))
                .hasMessageContaining("four digits");
    }

    @Test
    void ambiguousDatesAndBadCellsAreNamed() throws IOException {
        assertRefused("date,tea\n01/02/2025,1\n02/02/2025,lots\n").hasMessageContaining("line 3: tea is lots");
        assertRefused("date,tea\n01/02/2025,1\n02/02/2025,2\n")
                .hasMessageContainingAll("line 2", "01/02/2025", "date_order");
        assertThat(read("sales.csv", "date_order=day_first").summary().from()).isEqualTo("2025-02-01");
    }

    @Test
    void aThousandsSeparatorIsReadWhereItsColumnTells() throws IOException {
        Files.writeString(folder.resolve("sales.csv"), "date,tea\n2025-01-01,800\n2025-01-02,\"1,200\"\n");

        assertThat(read("sales.csv").totals()).isEqualTo("tea=2000");
        assertRefused("date;tea\n2025-01-01;0.750\n2025-01-02;1.200\n").hasMessageContaining("1.200, which could have");
    }

    @Test
    void aHeaderMayBeginWithANumberSign() throws IOException {
        Files.writeString(
                folder.resolve("sales.csv"),
                rows("#,Date,Item,Total sold", day -> "1,@,tea," + tea(day) + "\n2,@,cake,2\n"));

        assertTeaAndCake(read("sales.csv"));
    }
}
