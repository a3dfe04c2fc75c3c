package io.cmdp4j.envs.inventory;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.InvalidInputException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A product's daily demand: one distribution, or one for each weekday.
 *
 * @param days one distribution, or seven from Monday to Sunday
 */
public record Demand(List<Distribution> days) {
    /** Checks that there is one distribution or seven. */
    public Demand {
        days = List.copyOf(days);
        if (days.size() != 1 && days.size() != 7) {
            throw new InvalidInputException(
                    "demand has " + days.size() + " distributions, but must have one, or seven from Monday to Sunday.");
        }
    }

    /** The same distribution every day. */
    public static Demand of(Distribution everyDay) {
        return new Demand(List.of(everyDay));
    }

    /** Whether demand depends on the weekday. */
    public boolean hasWeekdays() {
        return days.size() > 1;
    }

    /** The expected demand of a day, over the week. */
    public double mean() {
        return days.stream().mapToDouble(Distribution::mean).average().orElseThrow();
    }

    /** The distribution of a day, counted from a Monday. */
    Distribution on(int day) {
        return days.get(day % days.size());
    }

    /** The mean plus so many standard deviations of the demand over a run of days. */
    double cover(int firstDay, int length, double deviations) {
        double mean = 0;
        double variance = 0;
        for (int day = firstDay; day < firstDay + length; day++) {
            mean += on(day).mean();
            variance += on(day).variance();
        }
        return mean + deviations * Math.sqrt(variance);
    }

    /** The largest {@link #cover} over the days on which the run may begin. */
    double peakCover(int length, double deviations) {
        return IntStream.range(0, days.size())
                .mapToDouble(day -> cover(day, length, deviations))
                .max()
                .orElseThrow();
    }
}
