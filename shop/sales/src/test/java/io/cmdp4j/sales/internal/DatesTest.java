package io.cmdp4j.sales.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
    private static List<LocalDate> read(String... days) {
        return Dates.read(List.of(days), Collections.nCopies(days.length, "line 2"), Optional.empty(), "date_order");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2025-03-17",
                "2025/3/17",
                "20250317",
                "2025-03-17T23:59:00",
                "17.03.25",
                "17/03/2025",
                "3/17/2025 7:00 PM",
                "Mon, 17 Mar 2025",
                "March 17th, 2025",
                "17. März 2025",
                "17 de marzo de 2025",
                "2025-W12",
                "45733"
            })
    void everyFormGivesTheSameDay(String text) {
        assertThat(read(text)).containsExactly(LocalDate.of(2025, 3, 17));
    }

    @ParameterizedTest
    @CsvSource({"13/04/2025, 2025-04-03", "04/13/2025, 2025-03-04"})
    void oneDateSettlesTheOrderOfItsColumn(String telling, LocalDate first) {
        assertThat(read("03/04/2025", telling)).containsExactly(first, LocalDate.of(2025, 4, 13));
    }

    @ParameterizedTest
    @CsvSource({"03/04/2025, could have the day or the month first", "2025-02-29, the calendar has no such day"})
    void aDateThatIsUnclearOrImpossibleIsRefused(String text, String told) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("line 2", text, told);
    }
}
