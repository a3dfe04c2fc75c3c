package io.cmdp4j.forecast.internal;

/** How the days around a date sold in earlier years, against the whole year around them. */
final class YearlySeason {

    /** The season that is given counts as so many units. */
    private static final double PRIOR_UNITS = 60;

    /** Up to each day: the units sold, and the open days by their weekday's factor. */
    private final double[] units;

    private final double[] days;
    private final Pace pace;
    private final int halfYear;
    private int known;

    YearlySeason(int length, Pace pace) {
        this.pace = pace;
        halfYear = pace.years(1) / 2;
        units = new double[length + 1];
        days = new double[length + 1];
    }

    /** Takes the next day. One that teaches nothing has the factor 0. */
    void observe(double sold, double factor) {
        units[known + 1] = units[known] + sold;
        days[known + 1] = days[known] + factor;
        known++;
    }

    /** What was sold within so many days of a day's anniversaries, and what an even year would have sold there. */
    double[] around(int day, int reach) {
        double[] soldAndEven = new double[2];
        for (int years = 1; ; years++) {
            int centre = day - pace.years(years);
            if (centre < -reach) {
                return soldAndEven;
            }
            double open = sum(days, centre, halfYear);
            if (open > 0) {
                soldAndEven[0] += sum(units, centre, reach);
                soldAndEven[1] += sum(days, centre, reach) * sum(units, centre, halfYear) / open;
            }
        }
    }

    /** The logarithm of sold over even, drawn toward a given ratio where the units are few. */
    static double logRatio(double[] soldAndEven, double prior) {
        return Math.log((soldAndEven[0] + PRIOR_UNITS * prior) / (soldAndEven[1] + PRIOR_UNITS));
    }

    private double sum(double[] upTo, int centre, int reach) {
        return upTo[Math.max(0, Math.min(known, centre + reach + 1))]
                - upTo[Math.max(0, Math.min(known, centre - reach))];
    }
}
