package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;

/**
 * What an {@link Estimator} finds for a policy.
 *
 * @param means each measure's figure
 * @param errors by stretch of rows and measure, how far the figure would move if all rows were like those
 * @param doubts how far each may be off for want of evidence, or because slopes were held back
 * @param unseen how far it would move with as many events of the largest size as may fail to show by chance
 * @param unsupported the share of the policy's decisions that have none
 * @param weights how much each of the estimator's rows counts in the figures
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
record PolicyEstimate(
        double[] means, double[][] errors, double[] doubts, double[] unseen, double unsupported, double[] weights) {
    /** Replicates whose intervals are wider by these amounts than chance alone makes them. */
    Sample sample(double[] widenings, boolean withUnseen) {
        double[][] replicates = new double[errors.length][means.length];
        for (int measure = 0; measure < means.length; measure++) {
            int own = measure;
            double[] moves = Vectors.of(errors.length, stretch -> errors[stretch][own]);
            double width =
                    Math.hypot(Sample.estimate(moves).ci95(), withUnseen ? unseen[measure] : 0) + widenings[measure];
            if (Vectors.deviation(moves) <= 1e-6 * width) {
                Arrays.setAll(moves, stretch -> stretch % 2);
            }
            Estimate chance = Sample.estimate(moves);
            double factor = chance.ci95() == 0 ? 0 : width / chance.ci95();
            for (int stretch = 0; stretch < errors.length; stretch++) {
                replicates[stretch][measure] = means[measure] + factor * (moves[stretch] - chance.mean());
            }
        }
        return new Sample(replicates);
    }
}
