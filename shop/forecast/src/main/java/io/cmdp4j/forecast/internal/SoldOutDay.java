package io.cmdp4j.forecast.internal;

/**
 * The demand of a day on which it is only known to have been some units or more. It is taken to be logistic around the
 * forecast.
 *
 * @param least the units
 * @param forecast the day's forecast
 * @param deviation its standard deviation
 */
record SoldOutDay(double least, double forecast, double deviation) {
    /** The logistic's scale, for a standard deviation of 1. */
    private static final double SCALE = Math.sqrt(3) / Math.PI;

    /**
     * The same for draws. A deviation leaves outliers out, and so may the forecast; but lost units count in full. On
     * earlier days of four real sales files, demand beyond a level exceeded it by about 0.9 deviations.
     */
    private static final double SCALE_WITH_OUTLIERS = 0.7;

    /** Beyond so many scales its tail is exponential to all digits that matter. */
    private static final double FAR = 20;

    /** The mean. */
    double mean() {
        return Math.max(least, edge() + meanExcess());
    }

    /** The mean squared distance from the forecast. */
    double squaredError() {
        double excess = meanExcess();
        return Math.pow(mean() - forecast, 2) + Math.min(deviation * deviation, 0.8 * excess * excess);
    }

    /**
     * Whole units, for a uniform draw. A day that is only suspected of selling out often has not, and gets no outliers.
     */
    double draw(double uniform, boolean flagged) {
        double widening = flagged ? SCALE_WITH_OUTLIERS / SCALE : 1;
        double scale = widening * scale();
        double place = place() / widening;
        double tail = (1 - uniform) / (1 + Math.exp(place));
        return Math.max(least, Math.rint(edge() + scale * (Math.log((1 - tail) / tail) - place)));
    }

    private double meanExcess() {
        return scale() * Math.log1p(Math.exp(-place())) * (1 + Math.exp(place()));
    }

    /** Whole units from so many on are those that are rounded from here on. */
    private double edge() {
        return least - 0.5;
    }

    private double place() {
        return Math.max(-FAR, Math.min(FAR, (edge() - forecast) / scale()));
    }

    private double scale() {
        return SCALE * Math.max(deviation, 1e-9);
    }
}
