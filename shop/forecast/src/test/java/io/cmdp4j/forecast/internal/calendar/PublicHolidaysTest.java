package io.cmdp4j.forecast.internal.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import de.focus_shift.jollyday.core.HolidayManager;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicHolidaysTest {
    private static final LocalDate LAST_SALE = LocalDate.of(2026, 12, 22);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            DE-BW  | 2025-01-06 | 1 | 6 Epiphany
            DE-BE  | 2025-01-01 | 7 | 1 New Year's Day
            GB-ENG | 2026-12-25 | 4 | 25 Christmas, 26 Boxing Day, 28 Boxing Day (observed)
            AU-NSW | 2026-12-25 | 4 | 25 Christmas, 26 Boxing Day, 28 Boxing Day (observed)
            US     | 2027-12-31 | 2 | 31 New Year's Day (observed), 1 New Year's Day
            JP     | 2026-05-03 | 4 | 3 Constitution Day, 4 Greenery Day, 5 Children's Day, 6 Constitution Day (observed)
            CO     | 2027-01-06 | 6 | 11 Epiphany
            CO     | 2024-01-06 | 3 | 8 Epiphany
            CO     | 2027-06-04 | 4 | 7 Sacred Heart
            NL     | 2025-04-26 | 2 | 26 Kings' Birthday
            RO     | 2026-12-25 | 2 | 25 Christmas (25 December), 26 Christmas (26 December)
            SG     | 2023-01-22 | 2 | 22 Chinese New Year, 23 Chinese New Year (2)
            """)
    void eachDayOfAHolidayHasItsOwnName(String code, LocalDate from, int days, String expected) {
        assertThat(PublicHolidays.between(code, from, from.plusDays(days - 1)).stream()
                        .map(day -> day.date().getDayOfMonth() + " " + day.name())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(expected);
    }

    @Test
    void everyRegionCanBeNamedInEitherCase() {
        List<String> codes = HolidayManager.getSupportedCalendarCodes().stream()
                .flatMap(PublicHolidaysTest::withRegions)
                .toList();

        assertThat(codes).contains("IT", "FR-2A", "TARGET").hasSizeGreaterThan(700);
        for (String code : codes) {
            for (String written : List.of(code, code.toLowerCase(Locale.ROOT))) {
                assertThat(PublicHolidays.checked(PublicHolidays.REGION.read(written)))
                        .isEqualTo(written);
            }
        }
        assertThat(PublicHolidays.asListed("fr-2a", 2025, 2025))
                .isEqualTo(PublicHolidays.asListed("FR-2A", 2025, 2025));
        assertThat(PublicHolidays.asListed("ge-ab", 2025, 2025)).isNotEmpty();
    }

    private static Stream<String> withRegions(String code) {
        return Stream.concat(
                Stream.of(code), PublicHolidays.regionsIn(code).stream().flatMap(PublicHolidaysTest::withRegions));
    }

    @Test
    void namesDoNotFollowTheMachinesLocale() {
        Locale usual = Locale.getDefault();
        try {
            for (String language : List.of("de", "tr", "ja")) {
                Locale.setDefault(Locale.forLanguageTag(language));
                assertThat(Stream.concat(
                                PublicHolidays.of(PublicHolidays.checked("IT"), 2025, 2025).stream(),
                                PublicHolidays.asListed("IT", 2025, 2025).stream()))
                        .filteredOn(entry -> entry.event().equals("holiday: Easter Monday"))
                        .hasSize(2);
            }
        } finally {
            Locale.setDefault(usual);
        }
    }

    private static ComingHolidays coming(String code, CalendarEntry... entries) {
        return ComingHolidays.of(
                new ShopCalendar(List.of(entries), Optional.of(code)), LAST_SALE.minusYears(1), LAST_SALE);
    }

    @Test
    void aHolidayThatEndsInTheLibraryIsMissedUntilItIsAdded() {
        LocalDate date = LocalDate.of(2027, 10, 28);
        ComingHolidays added = coming("SG", new CalendarEntry(date, date, "holiday: deepavali", "", "", Double.NaN));

        assertThat(coming("SG").gaps()).anyMatch(gap -> gap.startsWith("Deepavali is last listed on 2024-10-31"));
        assertThat(added.gaps()).isNotEmpty().noneMatch(gap -> gap.contains("Deepavali"));
        assertThat(added.days()).extracting(PublicHolidays.Day::date).contains(date);
    }

    /** England had a coronation once, in 2023. */
    @Test
    void aHolidayOfMostRegionsIsMissedInTheirCountry() {
        assertThat(coming("GB").gaps()).anyMatch(gap -> gap.matches("Easter Monday .*GB-ENG.*Name your region.*"));
        assertThat(coming("GB-ENG").gaps()).isEmpty();
    }
}
