package io.cmdp4j.forecast.internal.screening;

/** How often the series of a run have fallen silent for a week or more, in its own sales. */
final class Turnover {
    /** Products come and go if they do so on more than this share of their days on sale, and more than so often. */
    private static final double OFTEN = 0.002;

    private static final int FEW = 4;

    private long days;
    private int silences;

    /** Counts a day on which a series was on sale. */
    void addDay() {
        days++;
    }

    void addSilence() {
        silences++;
    }

    /** Whether products come and go all the time, so that a silence or a surge is what it seems to be. */
    boolean isHigh() {
        return silences > Math.max(FEW, OFTEN * days);
    }
}
