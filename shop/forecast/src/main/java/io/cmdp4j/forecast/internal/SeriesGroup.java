package io.cmdp4j.forecast.internal;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What some series show together, morning by morning: all, or those of one product or store. That is how they have sold
 * of late, how they sold on each earlier day against its forecast, and what each occasion does to them.
 */
final class SeriesGroup implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The periods that its recent ratios remember. */
    private static final double[] MEMORIES = {1.5, 6};

    static final int RECENT = MEMORIES.length;

    /**
     * A ratio is drawn toward its prior as if so many more units had sold, and for an effect so many of its usual days.
     */
    private static final double PRIOR_UNITS = 10;

    private static final double PRIOR_DAYS = 0.5;
    private static final double PRIOR_DAYS_WITHIN = 2;

    /** By morning and memory: the logarithm of sold over usual. */
    private final float[] recent;

    /** By day: the logarithm of sold over forecast. */
    private final float[] surprises;

    /** By occasion, and from a morning on. */
    private final Map<Integer, NavigableMap<Integer, Double>> effects = new HashMap<>();

    /** The group that its effects lean on. */
    private final @Nullable SeriesGroup parent;

    // All that follows is needed only while it learns.
    private final transient Map<Integer, EffectSums> sums = new HashMap<>();
    private final transient Set<Integer> touched = new TreeSet<>();
    private final transient double[][] faded = new double[RECENT][2];
    private transient double sold;
    private transient double usual;
    private transient double uncapped;
    private transient double forecast;

    SeriesGroup(int days, @Nullable SeriesGroup parent) {
        this.parent = parent;
        recent = new float[(days + 1) * RECENT];
        surprises = new float[days];
    }

    /**
     * Adds a member's day: its units as they count for a level and as they count for an event, and its share in the
     * group.
     */
    void add(double capped, double units, OpenForecast made, double share) {
        sold += share * capped;
        usual += share * made.usual;
        uncapped += share * units;
        forecast += share * made.mean / Math.exp(made.ofEarlierYears);
    }

    /** Adds the same for one of the day's occasions, given the units that were expected without it. */
    void addOccasion(int occasion, double units, double withoutIt, double share) {
        sums.computeIfAbsent(occasion, key -> new EffectSums()).add(share * units, share * withoutIt);
        touched.add(occasion);
    }

    /** Ends a day. A group's parent must have ended it first. */
    void endDay(int day) {
        for (int memory = 0; memory < RECENT; memory++) {
            double retention = usual > 0 ? 1 - 1 / MEMORIES[memory] : 1;
            faded[memory][0] = retention * faded[memory][0] + sold;
            faded[memory][1] = retention * faded[memory][1] + usual;
            recent[(day + 1) * RECENT + memory] =
                    (float) Math.log((faded[memory][0] + PRIOR_UNITS) / (faded[memory][1] + PRIOR_UNITS));
        }
        surprises[day] = (float) Math.log((uncapped + PRIOR_UNITS) / (forecast + PRIOR_UNITS));
        for (int occasion : touched) {
            double prior = parent == null ? 1 : parent.effect(occasion, day + 1);
            effects.computeIfAbsent(occasion, key -> new TreeMap<>())
                    .put(
                            day + 1,
                            Objects.requireNonNull(sums.get(occasion))
                                    .factor(
                                            prior,
                                            PRIOR_UNITS + usual * (parent == null ? PRIOR_DAYS : PRIOR_DAYS_WITHIN)));
        }
        touched.clear();
        sold = 0;
        usual = 0;
        uncapped = 0;
        forecast = 0;
    }

    double recent(int morning, int memory) {
        return recent[morning * RECENT + memory];
    }

    double surprise(int day) {
        return surprises[day];
    }

    /** The factor on an occasion's demand, as it was known on a morning. */
    double effect(int occasion, int morning) {
        NavigableMap<Integer, Double> history = effects.get(occasion);
        Map.Entry<Integer, Double> latest = history == null ? null : history.floorEntry(morning);
        return latest != null ? latest.getValue() : parent != null ? parent.effect(occasion, morning) : 1;
    }

    /** On how many days it has seen an occasion. */
    int days(int occasion) {
        return effects.getOrDefault(occasion, Collections.emptyNavigableMap()).size();
    }
}
