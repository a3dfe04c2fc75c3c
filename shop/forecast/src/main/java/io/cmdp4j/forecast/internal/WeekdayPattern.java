package io.cmdp4j.forecast.internal;

/** How much a series sells on each weekday, as a multiple of its mean day. Thin sales lean on a given pattern. */
final class WeekdayPattern {
    /** The given pattern counts as so many units sold on each weekday, and so many days. */
    private static final double PRIOR_UNITS = 15;

    private static final double PRIOR_DAYS = 0.3;

    private final double retention;
    private final double[] sold = new double[7];
    private final double[] expected = new double[7];
    private final double[] factors = {1, 1, 1, 1, 1, 1, 1};

    /** A pattern that remembers about so many weeks. */
    WeekdayPattern(double weeks) {
        retention = 1 - 1 / weeks;
    }

    /** Takes a day's units, and the mean day of the week that it ends. */
    void observe(int weekday, double units, double meanDay) {
        sold[weekday] = retention * sold[weekday] + units;
        expected[weekday] = retention * expected[weekday] + meanDay;
    }

    /** Works the factors out again, for a series at this level. */
    void refresh(double[] prior, double level) {
        double weight = PRIOR_UNITS + PRIOR_DAYS * level;
        double sum = 0;
        for (int weekday = 0; weekday < 7; weekday++) {
            factors[weekday] = (sold[weekday] + weight * prior[weekday]) / (expected[weekday] + weight);
            sum += factors[weekday];
        }
        double scale = 7 / sum;
        for (int weekday = 0; weekday < 7; weekday++) {
            factors[weekday] *= scale;
        }
    }

    /** Its own array, from Monday on. */
    double[] factors() {
        return factors;
    }

    double factor(int weekday) {
        return factors[weekday];
    }
}
