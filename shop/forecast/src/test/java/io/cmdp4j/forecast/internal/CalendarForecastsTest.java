package io.cmdp4j.forecast.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.forecast.internal.calendar.CalendarEntry;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.forecast.internal.calendar.PublicHolidays;
import io.cmdp4j.forecast.internal.calendar.ShopCalendar;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.RecordedSales;
import io.cmdp4j.sales.internal.SeriesName;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** North's bread sells 50 on a plain day. The forecasts are those of the week from 23 December 2026. */
class CalendarForecastsTest {
    private static final LocalDate MORNING = LocalDate.of(2026, 12, 23);
    private static final int CHRISTMAS = 2;

    /** The day of the first sale. */
    private LocalDate first = LocalDate.of(2024, 11, 1);

    /** Each entry is {@code from,to,event,store,product,factor}. */
    private double[] week(Forecaster forecaster, ToDoubleFunction<LocalDate> sold, String region, String... entries) {
        int days = (int) ChronoUnit.DAYS.between(first, MORNING);
        DailySales sales = new DailySales(
                first,
                Period.DAY,
                List.of(new SeriesName("north", "bread")),
                List.of(Vectors.of(days, day -> sold.applyAsDouble(first.plusDays(day)))),
                List.of(new BitSet()),
                RecordedSales.ZeroDays.CLOSED);
        ShopCalendar calendar = new ShopCalendar(
                Arrays.stream(entries).map(CalendarForecastsTest::entry).toList(),
                Optional.of(region).filter(code -> !code.isEmpty()));
        return forecaster
                .forecast(sales, new KnownAhead(calendar, Drivers.NONE, List.of(ProductLife.UNKNOWN)), series -> 7, 1)
                .means(0, days, 7);
    }

    private double[] week(ToDoubleFunction<LocalDate> sold, String region, String... entries) {
        return week(SmoothingForecaster.SMOOTHING_2, sold, region, entries);
    }

    private static CalendarEntry entry(String row) {
        String[] cells = row.split(",", -1);
        return new CalendarEntry(
                LocalDate.parse(cells[0]),
                LocalDate.parse(cells[1]),
                cells[2],
                cells[3],
                cells[4],
                cells[5].isEmpty() ? Double.NaN : Double.parseDouble(cells[5]));
    }

    private static String rounded(double[] means) {
        return Arrays.stream(means).mapToObj(mean -> "" + Math.round(mean)).collect(Collectors.joining(" "));
    }

    private static ToDoubleFunction<LocalDate> inDecember(double units, Integer... days) {
        return date -> date.getMonthValue() == 12 && List.of(days).contains(date.getDayOfMonth()) ? units : 50;
    }

    private static String[] everyYear(String row) {
        return Stream.of("2024", "2025", "2026")
                .map(year -> row.replace("@", year))
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @24,@24,fair,,,2      | @24,@24,fair,,,2            | 50 100 50 50 50 50 50
            @24,@25,fair,,,2      | @25,@26,fair,,,2            | 50 100 100 100 50 50 50
            @24,@25,fair,,,2      | @25,@25,fair,north,,1.2     | 50 100 60 50 50 50 50
            @24,@24,fair,north,,2 | @24,@24,fair,,bread,0.5     | 50 25 50 50 50 50 50
            @24,@24,fair,,bread,2 | @24,@24,fair,north,bread,1  | 50 50 50 50 50 50 50
            @24,@24,fair,,,2      | @24,@24,fair,south,,3       | 50 100 50 50 50 50 50
            @24,@25,fair,,,2      | @25,@25,offer,,,1.5         | 50 100 150 50 50 50 50
            """)
    void anEventCountsOnceByItsNarrowestRow(String one, String other, String expected) {
        first = MORNING.minusWeeks(4);
        String[] rows = {one.replace("@", "2026-12-"), other.replace("@", "2026-12-")};

        for (Forecaster forecaster : SmoothingForecaster.values()) {
            assertThat(rounded(week(forecaster, date -> 50, "", rows))).isEqualTo(expected);
        }
    }

    @Test
    void aStatedEffectStandsInPlaceOfTheSameEventsLearnedOne() {
        first = MORNING.minusWeeks(10);
        String[] learned = {"2026-12-05,2026-12-05,fair,,,", "2026-12-24,2026-12-24,fair,,,"};
        ToDoubleFunction<LocalDate> sold = date -> date.equals(LocalDate.of(2026, 12, 5)) ? 100 : 50;

        assertThat(week(sold, "", learned)[1]).isGreaterThan(65);
        assertThat(week(sold, "", learned[0], learned[1], "2026-12-24,2026-12-24,fair,,,1.1")[1])
                .isCloseTo(55, withinPercentage(4));
    }

    @Test
    void aStoreClosesOnAHolidaysOwnDayAndNotOnItsSubstitute() {
        assertThat(rounded(week(inDecember(0, 25, 26), "GB-ENG"))).isEqualTo("50 50 0 0 50 50 50");
    }

    @Test
    void aStoreThatClosesOnAllHolidaysClosesOnASubstituteToo() {
        Set<LocalDate> closed = PublicHolidays.between("GB-ENG", first, MORNING).stream()
                .map(PublicHolidays.Day::date)
                .collect(Collectors.toSet());

        assertThat(rounded(week(date -> closed.contains(date) ? 0 : 50, "GB-ENG")))
                .isEqualTo("50 50 0 0 50 0 50");
    }

    @Test
    void aStoreMayCloseOnOneOfTwoHolidaysOfAName() {
        assertThat(rounded(week(inDecember(0, 25), "RO"))).isEqualTo("50 50 0 50 50 50 50");
    }

    @Test
    void aDateOnWhichAStoreClosesStaysClosedWhenAHolidayFallsOnIt() {
        assertThat(rounded(week(inDecember(0, 28), "GB-ENG"))).isEqualTo("50 50 50 50 50 0 50");
    }

    @Test
    void theFirstForecasterKeepsAHolidayOnItsObservedDay() {
        assertThat(rounded(week(SmoothingForecaster.SMOOTHING_1, inDecember(0, 25, 26), "GB-ENG")))
                .isEqualTo("50 50 0 50 50 0 50");
    }

    @Test
    void aStatedEffectOnAHolidayIsItsWholeEffectUnlessItLastsLonger() {
        ToDoubleFunction<LocalDate> sold = inDecember(100, 25);

        assertThat(week(sold, "IT", "2026-12-25,2026-12-25,feast,,,2")[CHRISTMAS])
                .isCloseTo(100, withinPercentage(5));
        assertThat(week(sold, "IT", "2026-12-23,2026-12-31,sale,,,1.2")[CHRISTMAS])
                .isCloseTo(1.2 * week(sold, "IT")[CHRISTMAS], withinPercentage(1));
    }

    @Test
    void anEventThatIsOnlyASecondNameChangesNothing() {
        ToDoubleFunction<LocalDate> sold = inDecember(100, 25, 26);
        String[] feast = everyYear("@-12-25,@-12-26,feast,,,");
        String[] both = Stream.of(feast, everyYear("@-12-25,@-12-26,market,,,"))
                .flatMap(Arrays::stream)
                .toArray(String[]::new);

        assertThat(week(sold, "IT", feast)).isEqualTo(week(sold, "IT"));
        assertThat(week(sold, "", both)).isEqualTo(week(sold, "", feast)).isNotEqualTo(week(sold, ""));
    }

    @Test
    void anAddedDayOfAHolidayFollowsItsEarlierDays() {
        first = LocalDate.of(2023, 5, 1);
        Set<LocalDate> closed = Set.of(LocalDate.of(2023, 6, 2), LocalDate.of(2024, 5, 22));

        assertThat(rounded(week(
                        date -> closed.contains(date) ? 0 : 50, "SG", "2026-12-27,2026-12-27,holiday: vesak day,,,")))
                .isEqualTo("50 50 50 50 0 50 50");
    }
}
