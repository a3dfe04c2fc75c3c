package io.cmdp4j.trainers.internal.lagrangian;

/** A learner's estimate of one product's measures under its current policy. */
public final class MeasureEstimate {
    private final double[] means;
    private final double[] spreads;

    /** Takes over the arrays, which have an entry for each measure. */
    public MeasureEstimate(double[] means, double[] spreads) {
        this.means = means;
        this.spreads = spreads;
    }

    /** Each measure per period. */
    public double[] means() {
        return means;
    }

    /** How much each varies from period to period, which gives scaled steps their unit. */
    public double[] spreads() {
        return spreads;
    }
}
