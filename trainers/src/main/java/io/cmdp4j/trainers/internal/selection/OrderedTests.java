package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.workers.Candidate;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Keeps a log's limits by the intervals of its held-out rows, which only ever pass or fail a blend. The training rows
 * alone give a blend for any margins. Those start far inside the limits and shrink step by step, and a limit's margin
 * stops shrinking for good when its test first fails. To end beyond a limit, the first step across it must have passed,
 * which is about as likely as that one interval misleads. For one limit this is known as fixed-sequence testing.
 */
final class OrderedTests {
    /** The margins, in standard errors of the training rows. */
    private static final double FIRST_MARGIN = 5;

    private static final double LAST_MARGIN = -2;
    private static final double STEP = 0.2;
    /** The chance of passing any broken limit, which is that of one end of a 95% interval. The limits share it. */
    private static final double RISK = 0.025;

    private OrderedTests() {}

    /**
     * The weights of the last blend that passed. A limit that fails at once keeps its margin and is not tested again.
     * Empty if no margins can be kept.
     */
    static Optional<List<Map<Integer, Double>>> last(
            ProductGroups groups,
            List<List<Candidate>> options,
            Precision precision,
            Function<double[], LimitAdjustment.Result> atMargins) {
        Optional<List<Map<Integer, Double>>> last = Optional.empty();
        double[] margins = Vectors.of(groups.lagrangian().bounds().length, limit -> FIRST_MARGIN);
        Set<Integer> stopped = new HashSet<>();
        Set<Integer> unshown = new HashSet<>();
        for (double margin = FIRST_MARGIN; margin >= LAST_MARGIN && stopped.size() < margins.length; margin -= STEP) {
            double now = margin;
            Arrays.setAll(margins, limit -> stopped.contains(limit) ? margins[limit] : now);
            LimitAdjustment.Result result = atMargins.apply(margins);
            if (result.miss() == 0 && !last.equals(Optional.of(result.weights()))) {
                Set<Integer> failed = failed(groups, options, precision, result.weights());
                stopped.addAll(failed);
                if (last.isEmpty()) {
                    unshown.addAll(failed);
                }
                failed.removeAll(unshown);
                failed.forEach(limit -> margins[limit] += STEP);
                last = failed.isEmpty() ? Optional.of(result.weights()) : last;
            }
        }
        return last;
    }

    private static Set<Integer> failed(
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
        double errors = Sample.quantile(1 - RISK / bounds.length);
        return IntStream.range(0, bounds.length)
                .filter(limit -> Vectors.mean(usage[limit]) + errors * Sample.standardError(usage[limit])
                        > bounds[limit] + 1e-9 * Math.abs(bounds[limit]))
                .boxed()
                .collect(Collectors.toCollection(HashSet::new));
    }
}
