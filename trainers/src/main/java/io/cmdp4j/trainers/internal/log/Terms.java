package io.cmdp4j.trainers.internal.log;

/** Weighted terms of some {@link Cell}s, and the chance that the action behind them has no evidence. */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
record Terms(int[] places, double[] values, double unsupported) {
    static final Terms NONE = new Terms(new int[0], new double[0], 0);

    double dot(double[] weights) {
        double sum = 0;
        for (int term = 0; term < places.length; term++) {
            sum += values[term] * weights[places[term]];
        }
        return sum;
    }

    void addTo(double[] sums, double factor) {
        for (int term = 0; term < places.length; term++) {
            sums[places[term]] += factor * values[term];
        }
    }
}
