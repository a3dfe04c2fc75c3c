package io.cmdp4j.envs.inventory.internal;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Weekdays;
import io.cmdp4j.envs.inventory.Product;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * On which weekdays a product can be ordered, and how long an order then takes. Weekdays count from 0 for Monday, and
 * may be any whole number.
 */
public final class OrderSchedule {
    private final boolean[] orderable = new boolean[7];
    private final List<Distribution> leadTimes = new ArrayList<>();
    private final int[] usualLeads = new int[7];
    private final int longest;
    private final Distribution slowest;
    private final int count;
    private final boolean hasWeekdayLeads;

    /** By today's weekday and an open order's age: the chance that it arrives today. */
    private final double[][] arrivalChances;

    /**
     * The schedule of some terms. With delivery days alone, it is ordered on the days that usually lead to them. With
     * order days too, an order waits for the first delivery day after its lead time.
     */
    public OrderSchedule(Settings terms) {
        int orders = terms.find(Product.ORDER_DAYS).map(Weekdays::bits).orElse(127);
        int deliveries = terms.find(Product.DELIVERY_DAYS).map(Weekdays::bits).orElse(127);
        List<Distribution> statedTimes =
                terms.find(Product.LEAD_TIMES).orElse(Collections.nCopies(7, terms.get(Product.LEAD_TIME)));
        boolean waits = terms.find(Product.ORDER_DAYS).isPresent();
        for (int weekday = 0; weekday < 7; weekday++) {
            Distribution stated = statedTimes.get(weekday);
            int wait = 0;
            while ((deliveries >> (weekday + stated.sample(0.5) + wait) % 7 & 1) == 0) {
                wait++;
            }
            orderable[weekday] = (orders >> weekday & 1) == 1 && (waits || wait == 0);
            leadTimes.add(orderable[weekday] && wait > 0 ? later(stated, wait) : stated);
            usualLeads[weekday] = leadTimes.get(weekday).sample(0.5);
        }
        count = (int) orderDays().count();
        hasWeekdayLeads = Collections.frequency(leadTimes, leadTimes.get(0)) < 7;
        if (count == 0) {
            throw new InvalidInputException(
                    "delivery_days is " + String.join(" ", terms.get(Product.DELIVERY_DAYS))
                            + ", but no weekday's lead time leads to one of them. Change the lead times, or state order_days too.");
        }
        slowest = leadTimes.get(
                hasWeekdayLeads
                        ? orderDays()
                                .boxed()
                                .max(Comparator.comparingInt(this::usualLead))
                                .orElseThrow()
                        : 0);
        longest = leadTimes.stream().mapToInt(Distribution::max).max().orElseThrow();
        arrivalChances = new double[7][];
        Arrays.setAll(
                arrivalChances,
                today -> today > 0 && !hasWeekdayLeads
                        ? arrivalChances[0]
                        : Vectors.of(
                                longest + 1, age -> arrivalChance(leadTimes.get(Math.floorMod(today - age, 7)), age)));
    }

    private static Distribution later(Distribution leadTime, int days) {
        return Distribution.ofWeights(
                Vectors.of(leadTime.max() + days + 1, lead -> lead < days ? 0 : leadTime.probability(lead - days)));
    }

    private static double arrivalChance(Distribution leadTime, int age) {
        double notEarlier = 0;
        for (int later = leadTime.max(); later >= age; later--) {
            notEarlier += leadTime.probability(later);
        }
        return notEarlier > 0 ? leadTime.probability(age) / notEarlier : 1;
    }

    /** Whether the weekday matters. */
    public boolean isWeekly() {
        return count < 7 || hasWeekdayLeads;
    }

    /** Whether an order can be placed on a weekday. */
    public boolean allows(int weekday) {
        return orderable[Math.floorMod(weekday, 7)];
    }

    /** The weekdays on which one can. */
    public IntStream orderDays() {
        return IntStream.range(0, 7).filter(this::allows);
    }

    /** The median lead time of an order on a weekday, by which it is planned. */
    public int usualLead(int weekday) {
        return usualLeads[Math.floorMod(weekday, 7)];
    }

    /** The lead time on the first of the order days whose usual one is longest. It stands for all where one must. */
    public Distribution slowest() {
        return slowest;
    }

    /** The most days that any order takes. */
    public int longest() {
        return longest;
    }

    /** Whether any is random. */
    public boolean isRandom() {
        return leadTimes.stream().anyMatch(own -> own.variance() > 0);
    }

    /** The fewest days that an order on a weekday takes. */
    public int shortest(int weekday) {
        return leadTimes.get(Math.floorMod(weekday, 7)).sample(0);
    }

    /** By age, from today's order on: the chance that an open order arrives today. The caller must not change it. */
    public double[] arrivalChances(int weekday) {
        return arrivalChances[weekday];
    }

    /** The days from a weekday back to the last on which a delivery is due, which may be that day itself. */
    public int sinceDelivery(int weekday) {
        return orderDays()
                .map(day -> Math.floorMod(weekday - day - usualLead(day), 7))
                .min()
                .orElseThrow();
    }

    /**
     * How many days before a weekday the order was placed that usually arrives then; the usual lead time if none does.
     */
    public int leadTo(int weekday) {
        for (int lead = 0; lead <= longest; lead++) {
            if (allows(weekday - lead) && usualLead(weekday - lead) == lead) {
                return lead;
            }
        }
        return slowest.sample(0.5);
    }

    /** The most days from one delivery to the next. */
    public int longestGap() {
        return !isWeekly()
                ? 1
                : 1 + IntStream.range(0, 7).map(this::sinceDelivery).max().orElseThrow();
    }
}
