package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.trainers.internal.workers.Candidate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Keeps a log's limits by the intervals of its held-out rows, without fitting anything to those rows. The training rows
 * alone give a list of blends, from far inside the limits to a little beyond them. The held-out rows test them in that
 * order until one fails. To end on a blend that breaks a limit, the first such blend of the list must have passed,
 * which is no likelier than that one interval misleads. This is known as fixed-sequence testing.
 */
final class OrderedTests {
    /** The list's margins, in standard errors of the training rows. */
    private static final double FIRST_MARGIN = 5;

    private static final double LAST_MARGIN = -2;
    private static final double STEP = 0.2;

    private OrderedTests() {}

    /** The weights of the last blend that passed, or of the first if none did. Empty if no margin can be kept. */
    static Optional<List<Map<Integer, Double>>> last(
            ProductGroups groups,
            List<List<Candidate>> options,
            Precision precision,
            DoubleFunction<LimitAdjustment.Result> atMargin) {
        Optional<List<Map<Integer, Double>>> last = Optional.empty();
        for (double margin = FIRST_MARGIN; margin >= LAST_MARGIN; margin -= STEP) {
            LimitAdjustment.Result result = atMargin.apply(margin);
            if (result.miss() == 0 && !last.equals(Optional.of(result.weights()))) {
                if (!passes(groups, options, precision, result.weights())) {
                    return last.or(() -> Optional.of(result.weights()));
                }
                last = Optional.of(result.weights());
            }
        }
        return last;
    }

    private static boolean passes(
            ProductGroups groups,
            List<List<Candidate>> options,
            Precision precision,
            List<Map<Integer, Double>> weights) {
        List<List<Candidate>> blends =
                groups.map(group -> List.of(MixtureWeights.shares(weights.get(group), options.get(group), true)
                        .get(0)
                        .candidate()));
        double[][] usage = groups.usage(groups.measure(precision.spec("evaluation", 1), blends).stream()
                .map(columns -> columns.get(0))
                .toList());
        double[] bounds = groups.lagrangian().bounds();
        return IntStream.range(0, bounds.length).allMatch(limit -> {
            Estimate used = Sample.estimate(usage[limit]);
            return used.mean() + used.ci95() <= bounds[limit] + 1e-9 * Math.abs(bounds[limit]);
        });
    }
}
