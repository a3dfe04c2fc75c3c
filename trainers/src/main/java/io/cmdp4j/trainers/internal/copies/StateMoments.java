package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Feature;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import java.util.Arrays;

/** The mean and the spread of each number of all states so far. */
final class StateMoments {
    private static final double ADOPTED_STATES = 1e6;
    private final double[] means;
    private final double[] squares;
    private final double[] lowest;
    private final double[] highest;
    /** 1 for a number that has been something other than 0 or 1. */
    private final double[] varied;

    private double count;

    StateMoments(int width) {
        means = new double[width];
        squares = new double[width];
        lowest = Vectors.of(width, any -> Double.MAX_VALUE);
        highest = Vectors.of(width, any -> -Double.MAX_VALUE);
        varied = new double[width];
    }

    void add(double[] state) {
        count++;
        for (int at = 0; at < state.length; at++) {
            double change = state[at] - means[at];
            means[at] += change / count;
            squares[at] += change * (state[at] - means[at]);
            lowest[at] = Math.min(lowest[at], state[at]);
            highest[at] = Math.max(highest[at], state[at]);
            varied[at] = state[at] == 0 || state[at] == 1 ? varied[at] : 1;
        }
    }

    /** Takes the moments that give an earlier policy's encoder, as if from many states. */
    void adopt(Encoder encoder) {
        count = ADOPTED_STATES;
        double[] factors = encoder.factors();
        System.arraycopy(encoder.means(), 0, means, 0, means.length);
        Arrays.setAll(varied, at -> means[at] == 0 && factors[at] == 1 ? 0 : 1);
        Arrays.setAll(squares, at -> count / (factors[at] * factors[at]));
        Arrays.setAll(lowest, at -> means[at]);
        Arrays.setAll(highest, at -> means[at]);
    }

    /** Standardises each number. An indicator stays as it is, since a rare one would be blown up. */
    Encoder encoder() {
        return new Encoder(
                Feature.each(means.length),
                Vectors.of(means.length, at -> varied[at] * means[at]),
                Vectors.of(means.length, at -> {
                    double spread = Math.max(
                            Math.sqrt(squares[at] / count),
                            (highest[at] - lowest[at]) / (2 * ControlPolicy.LARGEST_INPUT));
                    return varied[at] == 0 || !(spread > 1e-9) ? 1 : 1 / spread;
                }));
    }

    void persist(CheckpointStore store) {
        store.keep("moments", new double[][] {means, squares, lowest, highest, varied});
        count = store.keep("count", count);
    }
}
