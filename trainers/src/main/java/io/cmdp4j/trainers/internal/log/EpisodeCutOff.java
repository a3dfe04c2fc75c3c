package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Ends the sums of an {@link Estimator} at a time limit that its cells do not see. That matters for a policy whose
 * episodes last longer than the log's. A cell's terms are uncorrelated, so Σ φφᵀ is a diagonal D, and one period takes
 * the expected terms from μ to μ − AᵀD⁻¹μ, and the values from θ to θ + D⁻¹(Σ φ·measure − Aθ).
 */
final class EpisodeCutOff {
    /** The limit is of no account if the expected terms fall to this share of the start's before it. */
    private static final double NEGLIGIBLE = 1e-3;

    /** D⁻¹ times the expected terms of all periods, which stands in the place of μᵀA⁻¹. */
    final double[] influence;

    private final double[][] matrix;
    private final double[] diagonal;
    private final int periods;
    /** The periods that are left, on average over those that are played. */
    private final int usuallyLeft;

    private EpisodeCutOff(double[][] matrix, double[] diagonal, int periods, double[] influence, int usuallyLeft) {
        this.matrix = matrix;
        this.diagonal = diagonal;
        this.periods = periods;
        this.influence = influence;
        this.usuallyLeft = usuallyLeft;
    }

    /** That of so many periods from the start, unless hardly an episode lasts so long. */
    static Optional<EpisodeCutOff> of(double[][] matrix, double[] diagonal, double[] start, int periods) {
        double[] influence = new double[start.length];
        double[] terms = start.clone();
        double played = 0;
        double left = 0;
        for (int period = 0; period < periods; period++) {
            double[] now = Vectors.of(terms.length, term -> terms[term] / diagonal[term]);
            played += size(terms);
            left += size(terms) * (periods - period);
            Vectors.addScaled(influence, 1, now);
            IntStream.range(0, now.length).forEach(term -> Vectors.addScaled(terms, -now[term], matrix[term]));
            if (size(terms) <= NEGLIGIBLE * size(start)) {
                return Optional.empty();
            }
        }
        return Optional.of(new EpisodeCutOff(matrix, diagonal, periods, influence, Math.max(1, (int) (left / played))));
    }

    private static double size(double[] terms) {
        return Arrays.stream(terms).map(Math::abs).sum();
    }

    /** A measure's values, from Σ φ·measure. */
    Estimator.Values values(double[] sums) {
        double[] values = new double[sums.length];
        double[] before = values;
        double[] after = values;
        for (int left = 1; left <= periods; left++) {
            double[] later = values;
            values = Vectors.of(
                    sums.length,
                    term -> later[term] + (sums[term] - Vectors.dot(matrix[term], later)) / diagonal[term]);
            if (left == usuallyLeft) {
                before = values;
                after = later;
            }
        }
        return new Estimator.Values(values, before, after);
    }
}
