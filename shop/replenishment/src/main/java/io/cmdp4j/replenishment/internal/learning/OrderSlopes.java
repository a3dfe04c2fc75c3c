package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A stretch of days as a policy played it, and what a unit more in each of its orders would have cost. The days are
 * played again with a little more and a little less, while later orders make up for what is then left.
 */
final class OrderSlopes {
    /** An order is changed by this share of the series' unit, or by half a pack if that is more. */
    private static final double CHANGE = 0.1;

    private final List<Day> days = new ArrayList<>();
    private final double[] costs;
    private final OrderState shelf;
    private final double[] tally = new double[Quantities.COUNT];

    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    private record Day(
            Outlook outlook,
            double unit,
            double[] units,
            double left,
            double order,
            double demand,
            long luck,
            double cost) {}

    /** For a walk that is yet to be played. Its orders must have no cost of their own. */
    OrderSlopes(SeriesPool.Walk walk) {
        costs = walk.costs;
        shelf = new OrderState(walk.days.model, walk.shelf.outlook());
    }

    /** Plays and notes the walk's next day. */
    void play(SeriesPool.Walk walk, double order, double demand, long luck) {
        double[] units = walk.shelf.units().clone();
        Arrays.fill(tally, 0);
        walk.shelf.play(order, demand, luck, tally);
        days.add(new Day(
                walk.shelf.outlook(),
                walk.unit(),
                units,
                walk.shelf.leftTotal(),
                order,
                demand,
                luck,
                Vectors.dot(costs, tally)));
    }

    /** How many days were played. */
    int size() {
        return days.size();
    }

    /** The cost of a unit more on one of them. */
    double slope(int day) {
        Day first = days.get(day);
        double change = Math.max(shelf.model().pack() / 2.0, CHANGE * first.unit);
        double less = Math.min(change, first.order);
        return (extraCost(day, change) - (less > 0 ? extraCost(day, -less) : 0)) / (change + less);
    }

    private double extraCost(int from, double change) {
        shelf.setUnits(days.get(from).units, 0);
        Arrays.fill(tally, 0);
        double before = 0;
        double apart = 0;
        for (int index = from; index < days.size(); index++) {
            Day day = days.get(index);
            double order = day.order + change;
            shelf.setOutlook(day.outlook);
            if (index > from) {
                apart = Arrays.stream(shelf.units()).sum()
                        - Arrays.stream(day.units).sum();
                if (isAs(day, 1e-6 * Math.abs(change)) || index == days.size() - 1) {
                    break;
                }
                order = day.order > 0 ? Math.max(0, day.order + day.left - shelf.leftUnder(day.outlook)) : 0;
            }
            shelf.play(order, day.demand, day.luck, tally);
            before += day.cost;
        }
        // Units that are still there in the end are worth what they cost.
        return Vectors.dot(costs, tally) - before - costs[Quantities.ORDERED] * apart;
    }

    private boolean isAs(Day day, double tolerance) {
        for (int slot = 0; slot < day.units.length; slot++) {
            if (Math.abs(shelf.units()[slot] - day.units[slot]) > tolerance) {
                return false;
            }
        }
        return true;
    }
}
