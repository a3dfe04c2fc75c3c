package io.cmdp4j.planning.internal.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.cmdp4j.forecast.internal.EventEffect;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What events were found to do to demand, as it is reported. */
public final class EventTable {
    private EventTable() {}

    /** Some effects as a table, the header first. A factor is NaN where nothing has been seen. */
    public static List<List<String>> rows(List<EventEffect> effects, Period period) {
        String noun = period.noun();
        return Stream.concat(
                        Stream.of(List.of("event", noun + "s seen", noun + " before", "during", noun + " after")),
                        effects.stream()
                                .map(own -> List.of(
                                        own.event(),
                                        own.days() == 0 && !Double.isNaN(own.before())
                                                ? ""
                                                : String.valueOf(own.days()),
                                        change(own.before()),
                                        change(own.during()),
                                        change(own.after()))))
                .toList();
    }

    /** The same as JSON, without the factors that are not known. */
    public static ArrayNode json(List<EventEffect> effects) {
        ArrayNode all = Json.object().arrayNode();
        for (EventEffect own : effects) {
            all.addObject()
                    .put("event", own.event())
                    .put("days", own.days())
                    .put("before", own.before())
                    .put("during", own.during())
                    .put("after", own.after())
                    .properties()
                    .removeIf(field -> Double.isNaN(field.getValue().doubleValue()));
        }
        return all;
    }

    private static String change(double factor) {
        return Double.isNaN(factor) ? "" : String.format(Locale.ROOT, "%+d%%", Math.round(100 * (factor - 1)));
    }
}
