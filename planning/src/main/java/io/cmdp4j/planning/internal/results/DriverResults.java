package io.cmdp4j.planning.internal.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.forecast.internal.DriverGain;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Which drivers helped the forecast, as it is reported. */
public final class DriverResults {
    /** Their key in a result. */
    public static final String KEY = "drivers";

    private static final double Z_95 = 1.96;

    private DriverResults() {}

    /** Measures a job's drivers, if it has any, and adds them to a result. */
    public static ObjectNode into(ObjectNode result, ResolvedJob job) {
        for (DriverGain own : job.forecast()
                .map(input -> DriverGain.of(input.forecaster(), input.sales(), input.known()))
                .orElse(List.of())) {
            ObjectNode saved = result.withArrayProperty(KEY)
                    .addObject()
                    .put(
                            "driver",
                            own.drivers().size() > 1
                                    ? "all together"
                                    : own.drivers().get(0))
                    .put("helped", own.helped())
                    .putObject("error_saved")
                    .put("mean", own.gain());
            if (!Double.isNaN(own.error())) {
                saved.put("ci95", Z_95 * own.error());
            }
        }
        return result;
    }

    /** Those of a result as a table, the header first. */
    public static List<List<String>> rows(JsonNode result) {
        return Stream.concat(
                        Stream.of(List.of("driver", "squared error", "helped")),
                        result.path(KEY).valueStream().map(DriverResults::row))
                .toList();
    }

    private static List<String> row(JsonNode own) {
        JsonNode saved = own.required("error_saved");
        boolean told = saved.has("ci95");
        return List.of(
                own.required("driver").asText(),
                String.format(
                                Locale.ROOT,
                                "%+.1f%%",
                                0 - 100 * saved.required("mean").asDouble())
                        + (told
                                ? String.format(
                                        Locale.ROOT,
                                        " ± %.1f",
                                        100 * saved.required("ci95").asDouble())
                                : ""),
                !told ? "too early to tell" : own.required("helped").asBoolean() ? "yes" : "no");
    }
}
