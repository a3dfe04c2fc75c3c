package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.calendar.DriverTable;
import io.cmdp4j.forecast.internal.calendar.Drivers;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.ReadingKeys;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A problem's {@code drivers}. A run folder's job lists them by driver and scope, with a value for each day from
 * {@code history_from} on: {@code 2.5*3 ? 2} is 2.5 on three days, none on the fourth, and then 2.
 */
final class DriversSection {
    static final Key<String> DRIVERS = Key.text(
            "drivers", "A table of numbers that are known ahead, such as prices, weather or your own forecast.");

    private static final Key<String> DRIVER = Key.text("driver", "");
    private static final Key<String> STORE = Key.text(SeriesName.STORE, "").orElse("");
    private static final Key<String> PRODUCT = Key.text("product", "").orElse("");
    private static final Key<String> VALUES = Key.text("values", "");
    private static final Key<Double> VALUE = Key.number(VALUES.name(), "");
    private static final Key<Integer> REPEATS = Key.integer(VALUES.name(), "", 1, 100_000);
    private static final String UNKNOWN = "?";

    /** A driver gives the sales away if it follows them on this share of so many days or more on which they moved. */
    private static final double NEARLY_ALL = 0.9;

    private static final int FEWEST_MOVES = 10;
    private static final double ROUNDING = 0.002;

    private DriversSection() {}

    /** The drivers for some sales. Their table may also speak of other series that are known. */
    static Drivers read(ProblemSection source, Settings settings, DailySales sales, List<SeriesName> others) {
        JobNode node = source.problem().get(DRIVERS.name());
        if (!node.isText()) {
            return stored(node);
        }
        Table table = source.table(DRIVERS);
        Drivers drivers = new DriverTable(
                        table,
                        sales,
                        settings.find(ReadingKeys.STORE_COLUMN),
                        settings.find(Dates.ORDER),
                        "problem." + Dates.ORDER)
                .read(Stream.concat(sales.names().stream(), others.stream()).toList(), source.notes());
        drivers.names().forEach(driver -> check(drivers, driver, sales, table.name(), source.notes()));
        return drivers;
    }

    private static void check(Drivers drivers, String driver, DailySales sales, String file, Consumer<String> notes) {
        long selling = 0;
        long stated = 0;
        long moves = 0;
        long inStep = 0;
        boolean varies = false;
        for (int series = 0; series < sales.names().size(); series++) {
            float[] values = drivers.stated(driver, sales.names().get(series), sales.days());
            double[] sold = sales.sold().get(series);
            for (int day = 0, last = -1; day < values.length; day++) {
                selling += sold[day] > 0 ? 1 : 0;
                if (sold[day] > 0 && !Float.isNaN(values[day])) {
                    stated++;
                    if (last >= 0 && Math.abs(sold[day] / sold[last] - 1) > 10 * ROUNDING) {
                        moves++;
                        inStep +=
                                Math.abs(values[day] * sold[last] / (values[last] * sold[day]) - 1) < ROUNDING ? 1 : 0;
                    }
                    last = day;
                }
            }
            varies = varies || Drivers.known(values).distinct().limit(2).count() > 1;
        }
        String subject = file + ": " + driver;
        String noun = sales.period().noun();
        if (stated == 0) {
            throw new InvalidInputException(subject + " has no value on any " + noun + " with a sale, from "
                    + sales.firstDay() + " to " + sales.date(sales.days() - 1)
                    + ", so its effect cannot be learned. Give its past values too, or remove the column.");
        }
        if (moves >= FEWEST_MOVES && inStep >= NEARLY_ALL * moves) {
            throw new InvalidInputException(subject + " equals the " + noun + "'s sales, or a multiple of them, on "
                    + "nearly every " + noun + ". So it cannot be known ahead, and the backtest would be too good. "
                    + "Remove the column, or give its values as they were known before.");
        }
        boolean isForecast = driver.equals(Drivers.FORECAST);
        String zeros =
                stated == selling || isForecast || Drivers.isPrice(driver) ? "" : " If no value means 0, write 0.";
        if (!varies && !isForecast) {
            notes.accept(subject + " never changes for any series, so its effect cannot be learned."
                    + (zeros.isEmpty() ? " Remove the column." : zeros));
        } else if (stated < selling) {
            notes.accept(subject + " has no value on " + Math.max(1, 100 * (selling - stated) / selling) + "% of the "
                    + noun + "s with a sale. There " + Drivers.inItsAbsence(driver) + "." + zeros);
        }
    }

    private static Drivers stored(JobNode node) {
        NavigableMap<String, Map<SeriesName, float[]>> values = new TreeMap<>();
        for (JobNode entry : node.elements(DRIVERS.name())) {
            if (entry.isText()) {
                throw entry.error("drivers is a list, but must name one table. Join the tables into one.");
            }
            Settings own =
                    entry.settings("an entry of the drivers", List.of(DRIVER, STORE, PRODUCT, VALUES), List.of());
            values.computeIfAbsent(entry.value(DRIVER), key -> new LinkedHashMap<>())
                    .put(
                            new SeriesName(own.get(STORE), own.get(PRODUCT)),
                            entry.located(() -> parsed(own.get(VALUES))));
        }
        return new Drivers(values);
    }

    private static float[] parsed(String text) {
        float[] values = {};
        int days = 0;
        for (String run : text.split(" ", -1)) {
            int star = run.indexOf('*');
            String value = star < 0 ? run : run.substring(0, star);
            int end = days + (star < 0 ? 1 : REPEATS.read(run.substring(star + 1)));
            values = end > values.length ? Arrays.copyOf(values, 2 * end) : values;
            Arrays.fill(
                    values,
                    days,
                    end,
                    value.equals(UNKNOWN) ? Float.NaN : VALUE.read(value).floatValue());
            days = end;
        }
        return Arrays.copyOf(values, days);
    }

    /** Adds drivers to a resolved problem, in a form that needs no other file. */
    static void write(Drivers drivers, ObjectNode problem) {
        drivers.values()
                .forEach((driver, scopes) -> scopes.forEach((scope, values) -> problem.withArrayProperty(DRIVERS.name())
                        .addObject()
                        .put(DRIVER.name(), driver)
                        .put(STORE.name(), scope.store())
                        .put(PRODUCT.name(), scope.product())
                        .put(VALUES.name(), text(values))
                        .properties()
                        .removeIf(field -> field.getValue().asText().isEmpty())));
    }

    private static String text(float[] values) {
        StringJoiner text = new StringJoiner(" ");
        for (int from = 0, to = 0; from < values.length; from = to) {
            while (to < values.length && Float.compare(values[to], values[from]) == 0) {
                to++;
            }
            String value = Float.isNaN(values[from]) ? UNKNOWN : written(values[from]);
            text.add(to - from > 1 ? value + "*" + (to - from) : value);
        }
        return text.toString();
    }

    /** Nine digits always give the same float again, and six mostly do. */
    private static String written(float value) {
        String brief = Words.rounded(value, 6);
        return (float) Double.parseDouble(brief) == value ? brief : Words.rounded(value, 9);
    }
}
