package io.cmdp4j.forecast.internal.calendar;

import io.cmdp4j.sales.internal.SeriesName;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Numbers that are known ahead and may move demand, such as a price or a temperature.
 *
 * @param values by driver, by scope and by the sales' day; NaN where none is stated. A <em>scope</em> is a name whose
 *     store or product may be empty, for all. Nobody may change them
 */
public record Drivers(NavigableMap<String, Map<SeriesName, float[]>> values) {
    /** Those of a job without any. */
    public static final Drivers NONE = new Drivers(new TreeMap<>());

    /** The driver that is the user's own forecast, in units. */
    public static final String FORECAST = "forecast";

    private static final Pattern PRICE = Pattern.compile("price|preis|prix|precio|prezzo|prijs");
    private static final Pattern REDUCTION = Pattern.compile("discount|cut|off(?![a-z])|reduc|change|promo");

    /** Their names, in alphabetical order. */
    public List<String> names() {
        return List.copyOf(values.keySet());
    }

    /** Whether a driver holds until its next value. Any other goes back to its usual one. */
    public static boolean isPrice(String driver) {
        return PRICE.matcher(driver).find() && !REDUCTION.matcher(driver).find();
    }

    /** What is done on a day without a value, as the end of a sentence. */
    public static String inItsAbsence(String driver) {
        return driver.equals(FORECAST)
                ? "our own forecast stands alone"
                : isPrice(driver) ? "it stays as it last was" : "it is taken to have its usual value";
    }

    /** The scopes that a series is in, the narrowest first. */
    static Stream<SeriesName> scopesOf(SeriesName series) {
        return Stream.of(
                        series,
                        new SeriesName("", series.product()),
                        new SeriesName(series.store(), ""),
                        new SeriesName("", ""))
                .distinct();
    }

    /** By scope: the indices of those of some series that are in it. */
    public static Map<SeriesName, List<Integer>> byScope(List<SeriesName> series) {
        return IntStream.range(0, series.size())
                .boxed()
                .flatMap(index -> scopesOf(series.get(index)).map(scope -> Map.entry(scope, index)))
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }

    /** The arrays that speak of a series, that of the narrowest scope first. */
    public List<float[]> of(String driver, SeriesName series) {
        Map<SeriesName, float[]> scopes = values.getOrDefault(driver, Map.of());
        return scopesOf(series)
                .flatMap(scope -> Stream.ofNullable(scopes.get(scope)))
                .toList();
    }

    /** A series' values on so many days. */
    public float[] stated(String driver, SeriesName series, int days) {
        return merged(of(driver, series), days);
    }

    /** For each of so many days, the first value that any of some arrays has. */
    public static float[] merged(List<float[]> arrays, int days) {
        float[] merged = new float[days];
        Arrays.fill(merged, Float.NaN);
        for (float[] array : arrays) {
            for (int day = 0; day < Math.min(days, array.length); day++) {
                merged[day] = Float.isNaN(merged[day]) ? array[day] : merged[day];
            }
        }
        return merged;
    }

    /** The values that an array has. */
    public static DoubleStream known(float[] array) {
        return IntStream.range(0, array.length).mapToDouble(day -> array[day]).filter(value -> !Double.isNaN(value));
    }

    /** The same with newer values, which replace these on their days. Drivers that these lack are left out. */
    public Drivers updated(Drivers newer) {
        NavigableMap<String, Map<SeriesName, float[]>> all = new TreeMap<>();
        values.forEach((driver, scopes) -> {
            Map<SeriesName, float[]> both = new LinkedHashMap<>(newer.values.getOrDefault(driver, Map.of()));
            scopes.forEach((scope, older) -> {
                List<float[]> arrays = Stream.concat(newer.of(driver, scope).stream(), Stream.of(older))
                        .toList();
                int days = arrays.stream().mapToInt(array -> array.length).max().orElseThrow();
                both.put(scope, merged(arrays, days));
            });
            all.put(driver, both);
        });
        return new Drivers(all);
    }

    /** The same without some of them. */
    public Drivers without(List<String> drivers) {
        NavigableMap<String, Map<SeriesName, float[]>> rest = new TreeMap<>(values);
        drivers.forEach(rest::remove);
        return new Drivers(rest);
    }

    /** Whether other values of these drivers say the same of some series on the first so many days. */
    public boolean agreesWith(Drivers other, List<SeriesName> series, int days) {
        return names().stream()
                .allMatch(driver -> series.stream()
                        .allMatch(name -> Arrays.equals(stated(driver, name, days), other.stated(driver, name, days))));
    }
}
