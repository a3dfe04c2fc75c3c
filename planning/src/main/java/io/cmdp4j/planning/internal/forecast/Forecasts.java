package io.cmdp4j.planning.internal.forecast;

import io.cmdp4j.planning.internal.sales.DailySales;

/** For each series and each morning, what the days before that morning say about the days from it on. */
public final class Forecasts {
    private final DailySales sales;
    private final int horizon;
    private final float[][] means;
    private final float[][] spreads;

    Forecasts(DailySales sales, int horizon) {
        this.sales = sales;
        this.horizon = horizon;
        means = new float[sales.names().size()][(sales.days() + 1) * horizon];
        spreads = new float[sales.names().size()][sales.days() + 1];
    }

    /** The forecasts for every morning from the first day's to the one after the last, each for so many days. */
    public static Forecasts of(DailySales sales, int horizon) {
        return new Forecaster(sales, horizon).run();
    }

    /** The sales that they were made from. */
    public DailySales sales() {
        return sales;
    }

    /** The units that are expected so many days after a morning; 0 is that day itself. */
    public double mean(int series, int morning, int ahead) {
        return means[series][morning * horizon + ahead];
    }

    /** The mean forecast of the seven days from a morning on. */
    public double level(int series, int morning) {
        double sum = 0;
        for (int ahead = 0; ahead < 7; ahead++) {
            sum += mean(series, morning, ahead);
        }
        return sum / 7;
    }

    /** The standard deviation of the error on a day whose forecast is the {@link #level}. */
    public double spread(int series, int morning) {
        return spreads[series][morning];
    }

    /** The standard deviation of the error on a day with this forecast: spread · (forecast / level)^¾. */
    public static double spreadAt(double forecast, double level, double spread) {
        double ratio = level > 0 ? forecast / level : 0;
        return spread * Math.sqrt(ratio * Math.sqrt(ratio));
    }

    void setMean(int series, int morning, int ahead, double mean) {
        means[series][morning * horizon + ahead] = (float) mean;
    }

    void setSpread(int series, int morning, double spread) {
        spreads[series][morning] = (float) spread;
    }
}
