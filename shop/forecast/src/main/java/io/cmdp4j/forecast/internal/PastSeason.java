package io.cmdp4j.forecast.internal;

/** A season's mean over the days that a base level remembers, and over the last few. */
final class PastSeason {
    private final SmoothedLevel remembered;
    private final SmoothedLevel lately;
    private final double[] values = {Double.NaN, Double.NaN};

    PastSeason(Pace pace) {
        remembered = new SmoothedLevel(pace.base());
        lately = new SmoothedLevel(pace.lately());
    }

    /** Takes a day's season, which is NaN where no earlier year tells. */
    void observe(double season) {
        if (!Double.isNaN(season)) {
            remembered.observe(season, 1);
            lately.observe(season, 1);
            values[0] = remembered.value();
            values[1] = lately.value();
        }
    }

    /** The two means, which are NaN until a season is known. The array is its own. */
    double[] values() {
        return values;
    }
}
