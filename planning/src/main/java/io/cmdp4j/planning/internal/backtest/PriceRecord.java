package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.replenishment.internal.steering.SteeredPrice;

/** Where one limit's price stood over the days of a replay. */
final class PriceRecord {
    /** A price that was at an end of its range on a smaller share of the days is not worth a word. */
    private static final double NOTABLE_SHARE = 0.05;

    /** At the top on this share of the days, it was held there by more than one shock. */
    private static final double LASTING_SHARE = 0.25;

    private static final int WEEK = 7;

    private int days;
    private int atTop;
    private int atBottom;
    private int lastAtTop;
    private double sum;

    void add(SteeredPrice.Standing standing, double price) {
        days++;
        sum += price;
        atBottom += standing == SteeredPrice.Standing.LOWEST ? 1 : 0;
        if (standing == SteeredPrice.Standing.HIGHEST) {
            atTop++;
            lastAtTop = days;
        }
    }

    double mean() {
        return sum / days;
    }

    /** The days at an end of the range, or 0 if they are too few to be worth a word. */
    int notableDaysAt(SteeredPrice.Standing end) {
        int count = end == SteeredPrice.Standing.HIGHEST ? atTop : atBottom;
        return count >= NOTABLE_SHARE * days ? count : 0;
    }

    /** Whether it stood at the top for long, or for a while and still in the last week. */
    boolean wasStrained() {
        return atTop >= (days - lastAtTop < WEEK ? NOTABLE_SHARE : LASTING_SHARE) * days;
    }
}
