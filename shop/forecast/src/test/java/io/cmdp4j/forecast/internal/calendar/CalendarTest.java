package io.cmdp4j.forecast.internal.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarTest {
    private static final List<SeriesName> SERIES = List.of(new SeriesName("", "bun"), new SeriesName("", "tart"));

    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path folder;

    private CalendarTable table(Path file) {
        return new CalendarTable(
                Table.of(file, Optional.empty()), Optional.empty(), Optional.empty(), "date_order", notes::add);
    }

    /** An at sign stands for a month, and a semicolon ends a row. */
    private CalendarTable table(String rows) throws IOException {
        return table(Files.writeString(
                folder.resolve("calendar.csv"),
                ("from,to,event,store,product,effect;" + rows + ";")
                        .replace("@", "2025-02-0")
                        .replace(';', '\n')));
    }

    private List<CalendarEntry> entries(String rows) throws IOException {
        return table(rows).entries(SERIES, entry -> {});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @1,@2,sale,,bum                           | line 2.*bum.*bun
            @1,@2,sale,north,                         | line 2.*north.*no stores
            @3,@1,sale,,                              | line 2.*backwards. Swap
            @1,@1,fair,,,40                           | line 2: effect is 40.*Write 40% .*or x40
            @1,@1,fair,,,-20                          | line 2: effect is -20.*Write -20% for a change.$
            @1,@1,fair,,,+0.4                         | line 2.*Write 40% .*or x0.4
            @1,@1,fair,,,150                          | line 2.*Write 150% for a change.$
            @1,@1,fair,,,-100%                        | line 2.*use the event closed
            @1,@1,fair,,,x40%                         | line 2.*must be a change
            @1,@5,fair,,,x2;@2,@2,fair,,,x2;@4,@6,Fair,,,+50% | line 4: fair is .50% on 2025-02-04, but .100% in line 2
            @1,@3,fair,,,x3;@3,@4,offer,,bun,x2       | on 2025-02-03, fair .*line 2.*offer .*line 3.*multiply to x6
            @1,@3,rain,,,-70%;@3,@4,roadworks,,,-80%  | multiply to x0.06
            """)
    void aBadEntryIsNamed(String rows, String error) {
        assertThatThrownBy(() -> entries(rows))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("calendar.csv")
                .message()
                .containsPattern(error);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            +40%     | 1.4
            40 %     | 1.4
            "−12,5%" | 0.875
            1.4      | 1.4
            x40      | 40
            0.5X     | 0.5
            """)
    void anEffectIsAChangeOrAFactor(String cell, double factor) throws IOException {
        assertThat(entries("@1,@1,fair,,," + cell).get(0).effect()).isCloseTo(factor, within(1e-12));
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @1,@1,fair,,,0.4                     | line 2: effect is 0.4.*as -60%.*write 40% .*or x0.4
            @1,@1,fair,,,+100%;@1,@1,fair,,,x2   | line 3 repeats fair on 2025-02-01, from line 2
            @1,@1,fair,,,x6;@1,@1,offer,,,+10%   | fair .*offer .*multiply to x6.6
            """)
    void aDoubtfulEntryGetsANote(String rows, String note) throws IOException {
        entries(rows);

        assertThat(notes).singleElement().asString().containsPattern(note);
    }

    @Test
    void eventsThatNeverMeetOrThatANarrowerRowLiftsAreNotAskedAbout() throws IOException {
        entries("@1,@1,fair,,bun,x4;@1,@1,offer,,tart,x4;@2,@2,fair,,,x4;@2,@2,offer,,bun,x4;@2,@2,fair,,bun,0%");

        assertThat(notes).isEmpty();
    }

    @Test
    void aNewerCalendarIsAskedAboutIfItMultipliesWithTheRuns() throws IOException {
        ShopCalendar run = new ShopCalendar(entries("@1,@3,fair,,,x3"), Optional.empty());
        List<CalendarEntry> renamed = entries("@2,@2,street fair,,,x3");

        assertThat(run.updated(entries("@2,@2,fair,,,x4")).entries()).hasSize(3);
        assertThatThrownBy(() -> run.updated(renamed)).hasMessageContainingAll("2025-02-02", "the run's", "x9");
    }

    @Test
    void aWorkbooksPercentageIsAChange() {
        Path book = Path.of(System.getProperty("cmdp4j.root"), "shop/forecast/src/test/cases/calendar-percent.xlsx");

        assertThat(table(book).entries(SERIES, entry -> {}).get(0).effect()).isCloseTo(1.4, within(1e-12));
    }
}
