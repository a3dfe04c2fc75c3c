package io.cmdp4j.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.console.internal.TextTable;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.forecast.internal.SmoothingForecaster;
import io.cmdp4j.forecast.internal.calendar.ComingHolidays;
import io.cmdp4j.forecast.internal.calendar.PublicHolidays;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The coming public holidays of a job that names a region, as {@code check} shows them. */
final class HolidaysView {
    private static final String HOW_TO_ADD =
            "Check them, since the list may have gaps. To add one, give problem.calendar"
                    + " a row for each of its past and coming days, with the event \"" + PublicHolidays.EVENT
                    + ": NAME\".";

    private final String region;
    private final ComingHolidays holidays;
    private final List<String> gaps;

    HolidaysView(ForecastInput input) {
        DailySales sales = input.sales();
        region = input.known().calendar().region().orElseThrow();
        holidays = ComingHolidays.of(
                input.known().calendar(),
                sales.firstDay(),
                sales.date(sales.days()).minusDays(1));
        gaps = new ArrayList<>(holidays.gaps());
        if (input.forecaster() == SmoothingForecaster.SMOOTHING_1
                && holidays.days().stream().anyMatch(day -> !day.name().equals(day.holiday()))) {
            gaps.add("The forecaster " + input.forecaster().id() + " ignores what stands in brackets, and has a holiday"
                    + " on its observed day alone. Train a new run without problem.forecaster.");
        }
    }

    String text() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("date", "weekday", "holiday")));
        holidays.days()
                .forEach(day -> rows.add(List.of(
                        day.date().toString(),
                        Weekdays.name(day.date().getDayOfWeek().getValue() - 1),
                        day.name())));
        return "The public holidays of " + region + " from " + holidays.from() + " to " + holidays.to() + ":\n\n"
                + TextTable.of(rows) + "\n" + HOW_TO_ADD + "\n"
                + gaps.stream().map(gap -> gap + "\n").collect(Collectors.joining());
    }

    ObjectNode json() {
        ObjectNode document = Json.object()
                .put("region", region)
                .put("from", holidays.from().toString())
                .put("to", holidays.to().toString());
        ArrayNode days = document.putArray("days");
        holidays.days()
                .forEach(day ->
                        days.addObject().put("date", day.date().toString()).put("name", day.name()));
        document.set("gaps", Json.tree(gaps));
        return document.put("advice", HOW_TO_ADD);
    }
}
