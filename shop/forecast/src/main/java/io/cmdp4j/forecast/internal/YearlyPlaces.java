package io.cmdp4j.forecast.internal;

import io.cmdp4j.forecast.internal.calendar.PublicHolidays;
import io.cmdp4j.sales.internal.DailySales;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Each day's <em>places</em> in the year, by which it is known again in another: its holidays, and its date. */
final class YearlyPlaces {
    /** The places below this are dates. From it on they are events. */
    private static final int DATES = 13 * 32;

    /** By day, with any holidays first. */
    private final int[][] places;

    private final BitSet substitutes = new BitSet();
    private final int count;

    private YearlyPlaces(DailySales sales, List<String> events) {
        places = IntStream.range(0, sales.days() + Forecasts.LONGEST_HORIZON)
                .mapToObj(sales::date)
                .map(date -> new int[] {32 * date.getMonthValue() + date.getDayOfMonth()})
                .toArray(int[][]::new);
        count = DATES + events.size();
    }

    /** Those of a store's spans. */
    static YearlyPlaces of(DailySales sales, List<List<SeriesCalendar.Span>> spans, List<String> events) {
        YearlyPlaces yearly = new YearlyPlaces(sales, events);
        for (SeriesCalendar.Span span : spans.stream().flatMap(List::stream).toList()) {
            String event = events.get(span.event());
            int end = PublicHolidays.isParticular(event) ? Math.min(yearly.places.length, span.to() + 1) : 0;
            for (int day = Math.max(0, span.from()); day < end; day++) {
                yearly.places[day] = IntStream.concat(
                                IntStream.of(DATES + span.event()), Arrays.stream(yearly.places[day]))
                        .distinct()
                        .toArray();
                if (PublicHolidays.isSubstitute(event)) {
                    yearly.substitutes.set(day);
                }
            }
        }
        return yearly;
    }

    /** As the first forecaster has them: a day's first holiday alone, or else its date. */
    static YearlyPlaces firstOfEachDay(DailySales sales, SeriesCalendar calendar, List<String> events) {
        YearlyPlaces yearly = new YearlyPlaces(sales, events);
        for (int day = 0; day < yearly.places.length; day++) {
            yearly.places[day][0] = Arrays.stream(calendar.occasions(day))
                    .filter(occasion -> occasion % SeriesCalendar.OCCASIONS == 0
                            && PublicHolidays.isParticular(events.get(occasion / SeriesCalendar.OCCASIONS)))
                    .map(occasion -> DATES + occasion / SeriesCalendar.OCCASIONS)
                    .findFirst()
                    .orElse(yearly.places[day][0]);
        }
        return yearly;
    }

    /** How many there can be. */
    int count() {
        return count;
    }

    /** A day's places. The caller must not change them. */
    int[] all(int day) {
        return places[day];
    }

    /** Those that explain why a store was closed that day: its date only if it has no holiday. */
    int[] reasons(int day) {
        return Arrays.copyOf(places[day], Math.max(1, places[day].length - 1));
    }

    boolean isHoliday(int day) {
        return places[day][0] >= DATES;
    }

    /** Whether it is the day off for a holiday that fell on a weekend. */
    boolean isSubstitute(int day) {
        return substitutes.get(day);
    }
}
