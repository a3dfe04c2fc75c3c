package io.cmdp4j.trainers.internal.lp;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The columns of which one must be chosen, or several mixed, for a product or for products that share their choice. */
public final class ColumnSet implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int[] limits;
    private final List<Column> columns;

    /** A column set whose columns use the limits with these indices. */
    public ColumnSet(int[] limits, List<Column> columns) {
        this.limits = limits;
        this.columns = columns;
    }

    int[] limits() {
        return limits;
    }

    List<Column> columns() {
        return columns;
    }

    public int size() {
        return columns.size();
    }

    /** costWeight·cost + Σ price·usage of a column. */
    public double priced(int column, double costWeight, double[] prices) {
        return costWeight * columns.get(column).cost() + columns.get(column).charge(limits, prices);
    }

    /** Adds a mixture's usage to the totals of all limits, and returns its cost. */
    public double addUsage(double[] weights, double[] totals) {
        double cost = 0;
        for (int column = 0; column < weights.length; column++) {
            cost += weights[column] * columns.get(column).cost();
            for (int place = 0; place < limits.length; place++) {
                totals[limits[place]] += weights[column] * columns.get(column).usage(place);
            }
        }
        return cost;
    }

    /** The indices of the columns that no other beats or equals in every respect. */
    public List<Integer> front() {
        List<Integer> front = new ArrayList<>();
        for (int column = 0; column < size(); column++) {
            Column entrant = columns.get(column);
            if (front.stream().noneMatch(kept -> columns.get(kept).isNoWorseThan(entrant))) {
                front.removeIf(kept -> entrant.isNoWorseThan(columns.get(kept)));
                front.add(column);
            }
        }
        return front;
    }

    ColumnSet only(List<Integer> kept) {
        return new ColumnSet(limits, kept.stream().map(columns::get).toList());
    }
}
