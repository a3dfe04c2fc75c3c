package io.cmdp4j.forecast.internal.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2025-02-01,2025-02-02,sale,,bum   | line 2.*bum.*bun
            2025-02-01,2025-02-02,sale,north, | line 2.*north.*no stores
            2025-02-03,2025-02-01,sale,,      | line 2.*backwards. Swap
            """)
    void aBadEntryIsNamed(String row, String error, @TempDir Path folder) throws IOException {
        Path calendar = Files.writeString(folder.resolve("bad.csv"), "from,to,event,store,product\n" + row + "\n");
        CalendarTable table = new CalendarTable(
                Table.of(calendar, Optional.empty()), Optional.empty(), Optional.empty(), "date_order", note -> {});

        assertThatThrownBy(() ->
                        table.entries(List.of(new SeriesName("", "bun"), new SeriesName("", "tart")), entry -> {}))
                .isInstanceOf(InvalidInputException.class)
                .message()
                .containsPattern("bad.csv " + error);
    }

    /** Epiphany is one in Baden-Württemberg, and not in Berlin. */
    @Test
    void aRegionHasItsOwnPublicHolidays() {
        assertThat(holidays("DE-BW")).contains("Epiphany", "Easter Monday");
        assertThat(holidays("DE-BE")).contains("Easter Monday").doesNotContain("Epiphany");
    }

    private static String holidays(String region) {
        return new ShopCalendar(List.of(), Optional.of(PublicHolidays.checked(region)))
                .withHolidays(LocalDate.of(2025, 1, 1), LocalDate.of(2025, 12, 31)).stream()
                        .map(CalendarEntry::event)
                        .collect(Collectors.joining("\n"));
    }
}
